"""The flags of every command that reads a CSV or xlsx table."""

from typing import Annotated

import typer

from ..inputs.table_options import DayOrder, DecimalName

_PANEL = "Reading the table"

Decimal = Annotated[
    DecimalName | None,
    typer.Option("--decimal", help="The decimal mark, where 1,234 could be read two ways.", rich_help_panel=_PANEL),
]
DateOrder = Annotated[
    DayOrder | None,
    typer.Option("--date-order", help="How to read a date such as 03/04/2020.", rich_help_panel=_PANEL),
]
Sheet = Annotated[
    str | None,
    typer.Option("--sheet", help="The workbook's sheet, by name or by number from 1.", rich_help_panel=_PANEL),
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", help="If not UTF-8, UTF-16 or cp1251; for example cp866.", rich_help_panel=_PANEL),
]
