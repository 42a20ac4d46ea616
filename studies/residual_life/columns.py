"""Finding which column of a table of readings is which."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Flags, Floats
from ...core.errors import RomashkaError, suggest
from ...inputs.tables.columns import Column
from ...inputs.tables.headers import DATE_NAMES, UNIT_NAMES, fold, split_header, time_unit, vocabulary, words
from ...inputs.tables.reader import DataTable
from .case import ResidualLifeCase

TIME_NAMES = words(
    "running hours, operating hours, running time, operating time, run time, hours run, hours, наработка, "
    "наработка с начала эксплуатации, наработка после ремонта, напрацювання, моточасы, часы, age, cycle, cycles, "
    "megacycles, циклы, цикл, time, время, время работы"
)
REGIME_NAMES = words("regime, mode, режим, режим работы")
EFFICIENCY_NAMES = words("efficiency, eta, КПД, ККД, эффективный КПД")
ROW_NUMBER_NAMES = vocabulary("№, № п/п, #, no, row, index")


@dataclass(frozen=True, eq=False)
class Layout:
    """`others` are the columns of numbers that are left for the readings."""

    unit: Column | None
    time: Column
    regime: Column | None
    others: list[Column]
    warnings: list[str]


def find_layout(table: DataTable, case: ResidualLifeCase) -> Layout:
    named, warnings = case.columns, []
    regime = table.column(named.regime) if named.regime else table.find(*REGIME_NAMES)
    if case.regimes and regime is None:
        table.require("the regime", REGIME_NAMES, "columns.regime")
    if regime and not case.regimes:
        warnings.append(f"The column '{regime.header}' is not used. Give a [regimes] table to count equivalent hours.")
    claimed = [regime, *(table.column(header) for header in named.reading)]
    free = [
        one for one in table.columns if one not in claimed and not one.is_empty and one.name not in ROW_NUMBER_NAMES
    ]
    unit = None if named.one_per_unit else table.column(named.unit) if named.unit else _unit_column(table, free)
    if unit and not named.unit and not unit.names & set(map(fold, UNIT_NAMES)):
        warnings.append(f"The column '{unit.header}' is taken for the units' names; --unit-column names another.")
    free = [column for column in free if column is not unit]
    time = table.column(named.time) if named.time else _time_column(table, free)
    if time.holds_dates:
        warnings.append(
            f"Time is counted in calendar days from each unit's first date in '{time.header}', stops included. "
            "A column of running hours is the better measure."
        )
    others = [column for column in free if column is not time and column.holds_numbers]
    return Layout(unit, time, regime if case.regimes else None, others, warnings)


def times_of(column: Column) -> tuple[Floats, str]:
    """The times, NaN where a cell is empty, and their unit. Dates become days."""
    if column.holds_dates:
        return (column.dates(allow_empty=True) - np.datetime64("1900-01-01")) / np.timedelta64(1, "D"), "day"
    times, name = column.numbers(allow_empty=True), split_header(column.header)[0]
    if (times < 0).any():
        index = int((times < 0).argmax())
        raise RomashkaError(f"{column.place(index)}: the time {times[index]:g} is negative. Correct it.")
    counted = "cycles" if fold(name) in vocabulary("cycle, cycles, цикл, циклы") else None
    in_words = next(filter(None, map(time_unit, column.name.split())), None) if " " in column.name else time_unit(name)
    return times, time_unit(column.unit) or column.unit or counted or in_words or ""


def severities_of(column: Column, regimes: dict[str, float], used: Flags) -> Floats:
    """For each row, how many reference hours an hour of its regime is worth. Only the `used` rows are looked at."""
    known, texts = {fold(name): severity for name, severity in regimes.items()}, column.texts()
    severities = np.array([known.get(fold(text), np.nan) for text in texts])
    for index in np.flatnonzero(np.isnan(severities) & used)[:1]:
        text = texts[index]
        raise RomashkaError(f"{column.place(index)}: the regime '{text}' is not in [regimes]. {suggest(text, regimes)}")
    return severities


def _unit_column(table: DataTable, free: list[Column]) -> Column | None:
    """By its name; or else the first column, if it is text or the same few values over and over."""
    if (named := table.find(*UNIT_NAMES)) or not free:
        return named
    first = free[0]
    is_time = first.holds_dates or first.names & set(map(fold, TIME_NAMES)) or time_unit(first.unit)
    return first if not is_time and (not first.holds_numbers or 2 * len(set(first.cells)) <= len(table)) else None


def _time_column(table: DataTable, free: list[Column]) -> Column:
    numeric = [column for column in free if column.holds_numbers]
    for name in map(fold, TIME_NAMES):
        if any(name in column.names for column in numeric):
            return table.column(name)
    in_time_units = [column for column in numeric if time_unit(column.unit) or time_unit(column.header)]
    dated = [column for column in free if column.holds_dates]
    for found in (in_time_units, dated):
        if len(found) == 1:
            return found[0]
    if not table.has_header and len(numeric) == 2:
        return numeric[0]
    return table.require("the running time", ("hours", *DATE_NAMES), "--time-column")
