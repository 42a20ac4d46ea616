from pathlib import Path
from typing import Annotated

import typer

from ..options import Json, NoReport, Out, Settings
from ..running import overrides, run_job
from ..table_options import DateOrder, Decimal, Encoding, Sheet


def command(
    source: Annotated[Path, typer.Argument(metavar="FILE", help="A project (TOML) or cash flows (CSV, xlsx).")],
    rate: Annotated[str | None, typer.Option(help="The yearly discount rate, as 15% or 0.15.")] = None,
    settings: Settings = None,
    out: Out = None,
    as_json: Json = False,
    no_report: NoReport = False,
    decimal: Decimal = None,
    date_order: DateOrder = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
) -> None:
    """NPV, every IRR and the payback of a project or a table of cash flows.

    For a table too, --set takes inflation, tax_rate, depreciation_years and currency.

    Example: romashka invest data/cash-flows.csv --rate 15% --set tax_rate=25% --set depreciation_years=5
    """
    from ...inputs.table_options import TableOptions
    from ...studies.invest.study import invest

    options = TableOptions(decimal=decimal, date_order=date_order, sheet=sheet, encoding=encoding)
    run_job(
        "invest",
        lambda: invest(source, rate=rate, overrides=overrides(settings), table_options=options),
        source,
        out,
        as_json,
        no_report,
    )
