from ..options import CaseFile, Json, NoReport, Out, Settings
from ..running import overrides, run_job


def command(
    case: CaseFile, settings: Settings = None, out: Out = None, as_json: Json = False, no_report: NoReport = False
) -> None:
    """Reliability and availability of a block diagram, and its weakest link.

    Example: romashka blocks station.toml --set parts.nitrogen-station.reliability=0.95
    """
    from ...studies.systems.study import blocks

    run_job("blocks", lambda: blocks(case, overrides=overrides(settings)), case, out, as_json, no_report)
