from ..options import CaseFile, Json, NoReport, Out, Settings
from ..running import overrides, run_job


def command(
    case: CaseFile, settings: Settings = None, out: Out = None, as_json: Json = False, no_report: NoReport = False
) -> None:
    """Whether a change to the wheel or the station pays, link by link.

    Example: romashka upgrade upgrade.toml --set alternatives.daisy.price=2000000
    """
    from ...studies.upgrade.study import upgrade

    run_job("upgrade", lambda: upgrade(case, overrides=overrides(settings)), case, out, as_json, no_report)
