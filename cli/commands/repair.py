from ..options import CaseFile, Json, NoReport, Out, Settings
from ..running import overrides, run_job


def command(
    case: CaseFile, settings: Settings = None, out: Out = None, as_json: Json = False, no_report: NoReport = False
) -> None:
    """The daisy cut that removes a crack at the rim, and the wheel before and after it.

    Example: romashka repair repair.toml --set "damage.depth=30 mm"
    """
    from ...studies.repair.study import repair

    run_job("repair", lambda: repair(case, overrides=overrides(settings)), case, out, as_json, no_report)
