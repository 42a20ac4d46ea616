from pathlib import Path
from typing import Annotated

import typer

from ..options import Json, NoReport, Out, Settings
from ..running import overrides, run_job
from ..table_options import Decimal, Encoding, Sheet


def command(
    source: Annotated[Path, typer.Argument(metavar="FILE", help="The units (TOML, CSV or xlsx).")],
    settings: Settings = None,
    out: Out = None,
    as_json: Json = False,
    no_report: NoReport = False,
    decimal: Decimal = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
) -> None:
    """A repair queue, by the risk of explosion, the chance of failure and the damage found.

    Example: romashka risk repair-queue.toml --set "period=4000 h"
    """
    from ...inputs.table_options import TableOptions
    from ...studies.risk.study import risk

    options = TableOptions(decimal=decimal, sheet=sheet, encoding=encoding)
    run_job(
        "risk",
        lambda: risk(source, overrides=overrides(settings), table_options=options),
        source,
        out,
        as_json,
        no_report,
    )
