from ..options import CaseFile, Json, NoReport, Out, Settings
from ..running import overrides, run_job


def command(
    case: CaseFile, settings: Settings = None, out: Out = None, as_json: Json = False, no_report: NoReport = False
) -> None:
    """Gas vented at a unit's stops: rate, yearly mass, CO2 equivalent and value.

    Example: romashka emissions blowdown.toml --set blowdown.stops_per_year=12
    """
    from ...studies.emissions.study import emissions

    run_job("emissions", lambda: emissions(case, overrides=overrides(settings)), case, out, as_json, no_report)
