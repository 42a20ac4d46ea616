from ..options import CaseFile, Json, NoReport, Out, Settings
from ..running import overrides, run_job


def command(
    case: CaseFile, settings: Settings = None, out: Out = None, as_json: Json = False, no_report: NoReport = False
) -> None:
    """Dimensions, velocity triangles and drawings of a wheel for a duty.

    Example: romashka size thesis.toml --set "duty.mass_flow=180 kg/s"
    """
    from ...studies.size.study import size

    run_job("size", lambda: size(case, overrides=overrides(settings)), case, out, as_json, no_report)
