"""A table of cases: one point in each row, a case key over each column."""

import math
from pathlib import Path
from typing import Any

from ...core.errors import RomashkaError, located
from ...inputs.case.section import folded
from ...inputs.case.toml import parse_value
from ...inputs.tables.cells import is_missing, split_number
from ...inputs.tables.columns import Column
from ...inputs.tables.headers import fold, split_header, vocabulary
from ...inputs.tables.options import TableOptions
from ...inputs.tables.reader import read_table
from .case import check_key

REMARKS = vocabulary(
    "point, case, name, id, label, no, number, note, notes, comment, comments, remark, remarks, description, "
    "номер, вариант, название, примечание, комментарий, описание"
)
MATERIALS = vocabulary("material, materials, материал, материалы")
FLAGS = {"true": True, "false": False, "истина": True, "ложь": False}


def table_points(path: Path, options: TableOptions | None) -> tuple[list[dict[str, Any]], tuple[str, ...]]:
    """The values of each row, and warnings. An empty cell leaves the case's own value."""
    table, columns = read_table(path, options), {}
    for column in table.columns:
        if column.is_empty or column.name in REMARKS or column.header.strip() in ("#", "№"):
            continue
        name = split_header(column.header)[0]
        key = "materials" if fold(name) in MATERIALS else name
        with located(f"{table.source}, column '{column.header[:60]}'"):
            check_key(key)
            if folded(key) in map(folded, columns):
                raise RomashkaError("this key has two columns; delete one.")
        columns[key] = _values(column, is_text=key == "materials")
    if not columns:
        raise RomashkaError(f"{table.source}: no column is headed by a case key, such as 'load.speed, rpm'.")
    rows = [
        {key: values[index] for key, values in columns.items() if values[index] is not None}
        for index in range(len(table))
    ]
    bare = [f"{table.place(i)} sets no key, so its point is the case itself." for i, row in enumerate(rows) if not row]
    return rows, (*table.warnings, *bare[:1])


def _values(column: Column, is_text: bool) -> list[Any]:
    texts = column.texts()
    units = {number.unit for number in map(split_number, texts) if number and number.unit}
    # Cells in several units are quantities as a case file writes them, and the case reads each.
    if is_text or not column.holds_numbers or len(units) > 1:
        return [None if is_missing(text) else _text_value(text) for text in texts]
    return [_number_value(number, column.unit) for number in column.numbers(allow_empty=True).tolist()]


def _text_value(text: str) -> Any:
    return parse_value(text) if text.startswith('["') else FLAGS.get(text.casefold(), text)


def _number_value(number: float, unit: str | None) -> Any:
    if math.isnan(number):
        return None
    if unit and unit != "-":
        return f"{number:.15g} {unit}"
    return int(number) if number.is_integer() else number
