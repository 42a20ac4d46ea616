from pathlib import Path
from typing import Annotated

import typer

from ..options import Json, NoReport, Out, Settings
from ..running import overrides, run_job

TreeFile = Annotated[Path, typer.Argument(metavar="TREE", help="TOML or Open-PSA XML.", show_default=False)]


def command(
    case: TreeFile, settings: Settings = None, out: Out = None, as_json: Json = False, no_report: NoReport = False
) -> None:
    """Exact probability, minimal cuts and importances of a fault tree.

    Example: romashka tree unit-trip.toml --set "mission_time=4000 h"
    """
    from ...studies.systems.study import tree

    run_job("tree", lambda: tree(case, overrides=overrides(settings)), case, out, as_json, no_report)
