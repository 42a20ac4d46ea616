from ..options import CaseFile, Json, NoReport, Out, Settings
from ..running import overrides, run_job


def command(
    case: CaseFile, settings: Settings = None, out: Out = None, as_json: Json = False, no_report: NoReport = False
) -> None:
    """Stresses and safety factors of a wheel, with their error.

    Example: romashka run thesis.toml --set "load.speed=6000 rpm"
    """
    from ...studies.stress.study import run

    run_job("run", lambda: run(case, overrides=overrides(settings)), case, out, as_json, no_report)
