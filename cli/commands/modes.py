from ..options import CaseFile, Json, NoReport, Out, Settings
from ..running import overrides, run_job


def command(
    case: CaseFile, settings: Settings = None, out: Out = None, as_json: Json = False, no_report: NoReport = False
) -> None:
    """Natural frequencies, resonances, fatigue and balance of a wheel.

    Example: romashka modes resonance.toml --set "modes.vanes=[16, 19]"
    """
    from ...studies.modes.study import modes

    run_job("modes", lambda: modes(case, overrides=overrides(settings)), case, out, as_json, no_report)
