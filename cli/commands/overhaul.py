from ..options import CaseFile, Json, NoReport, Out, Settings
from ..running import overrides, run_job


def command(
    case: CaseFile, settings: Settings = None, out: Out = None, as_json: Json = False, no_report: NoReport = False
) -> None:
    """The best overhaul interval; run on, overhaul or replace.

    Example: romashka overhaul overhaul.toml --set fuel.price_per_1000_m3=9000
    """
    from ...studies.overhaul.study import overhaul

    run_job("overhaul", lambda: overhaul(case, overrides=overrides(settings)), case, out, as_json, no_report)
