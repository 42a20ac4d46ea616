"""The flags of every command that reads a CSV or xlsx table."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from ..inputs.tables.options import DayOrder, DecimalName, TableOptions


def _flag(kind: Any, name: str, text: str) -> inspect.Parameter:
    option = typer.Option(help=text, rich_help_panel="Reading the table")
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind, option])


_FLAGS = (
    _flag(DecimalName | None, "decimal", "The decimal mark, where 1,234 could be read two ways."),
    _flag(DayOrder | None, "date_order", "How to read a date such as 03/04/2020."),
    _flag(str | None, "sheet", "The workbook's sheet, by name or by number from 1."),
    _flag(str | None, "encoding", "If not UTF-8, UTF-16 or cp1251; for example cp866."),
)


def reads_tables(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command these flags in place of its argument `table_options`, which then holds their values."""

    def with_flags(**arguments: Any) -> None:
        options = TableOptions(**{flag.name: arguments.pop(flag.name) for flag in _FLAGS})
        command(**arguments, table_options=options)

    own = inspect.signature(command)
    parameters = [*(one for one in own.parameters.values() if one.name != "table_options"), *_FLAGS]
    with_flags.__doc__ = command.__doc__
    with_flags.__annotations__ = {one.name: one.annotation for one in parameters}
    with_flags.__dict__["__signature__"] = own.replace(parameters=parameters)
    return with_flags
