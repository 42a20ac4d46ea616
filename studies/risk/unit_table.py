"""A list of units in a spreadsheet, as the [units] of a case."""

from pathlib import Path
from typing import Any, NamedTuple

from ...core.errors import RomashkaError
from ...inputs.tables.headers import UNIT_NAMES
from ...inputs.tables.options import TableOptions
from ...inputs.tables.reader import read_table

_COLUMNS = {
    "explosion_probability": ("explosion probability", "q", "вероятность взрыва"),
    "severity": ("severity", "c", "тяжесть", "тяжесть последствий"),
    "failure": ("failure probability", "probability of failure", "p", "вероятность отказа"),
    "damage_index": ("damage index", "damage", "d", "dσ", "повреждённость", "параметр повреждённости"),
}


class UnitRows(NamedTuple):
    units: dict[str, dict[str, Any]]
    problems: dict[str, str]
    warnings: tuple[str, ...]


def read_units(path: Path, options: TableOptions | None) -> UnitRows:
    """A column may be absent, or a cell empty, if the defaults or a diagnosis fill it."""
    table = read_table(path, options)
    units: dict[str, dict[str, Any]] = {}
    names = table.require("the unit's name", UNIT_NAMES)
    for row, name in enumerate(names.texts()):
        if not name or name in units:
            fault = f"'{name}' is listed twice" if name else "the name is empty"
            raise RomashkaError(f"{names.place(row)}: {fault}; give each unit one row and a name of its own.")
        units[name] = {}
    problems, read = {}, {names.header}
    for key, words in _COLUMNS.items():
        if (column := table.find(*words)) is None:
            continue
        read.add(column.header)
        shares = column.numbers(allow_empty=True) / (100 if column.unit == "%" else 1)
        for row, (name, share) in enumerate(zip(units, shares.tolist(), strict=True)):
            if share < 0 or share > 1:
                problems[name] = (
                    f"{column.place(row)}: {share:g} is not from 0 to 1; correct it, or put % in the header."
                )
            elif share >= 0:
                units[name][key] = {"probability": share} if key == "failure" else share
    unread = [f"'{column.header}'" for column in table.columns if column.header not in read and column.holds_numbers]
    known = ", ".join(words[0] for words in _COLUMNS.values())
    notes = [f"The columns {', '.join(unread)} are not used; the ranking reads {known}."] if unread else []
    return UnitRows(units, problems, (*table.warnings, *notes))
