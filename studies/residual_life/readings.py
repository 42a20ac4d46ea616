"""A table of readings as one path for each unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.errors import RomashkaError
from ...inputs.tables.columns import Column
from ...inputs.tables.headers import fold, split_header, split_unit_suffix
from ...inputs.tables.reader import DataTable, read_table
from ...reliability.residual.paths import UnitPath
from ...reliability.residual.regimes import equivalent_times
from .case import ResidualLifeCase
from .columns import EFFICIENCY_NAMES, Layout, find_layout, severities_of, times_of
from .efficiency import logged_efficiency

MAX_UNITS = 20_000
MAX_SENSORS = 200
MAX_NUMBER = 1e30  # squares of anything beyond would overflow
MAX_NAMED = 5


@dataclass(frozen=True)
class Sensor:
    header: str
    name: str
    unit: str


@dataclass(frozen=True, eq=False)
class Readings:
    """Units in the order of the file. Each path's values have a column for each sensor."""

    source: str
    paths: list[UnitPath]
    sensors: list[Sensor]
    time_unit: str
    warnings: list[str]


def read_readings(path: Path, case: ResidualLifeCase, sensors: Sequence[Sensor] = ()) -> Readings:
    """`sensors` are those of another table that this one must match."""
    table = read_table(path, case.table)
    layout = find_layout(table, case)
    warnings = [*table.warnings, *layout.warnings]
    times, time_unit = times_of(layout.time)
    found, values = _values(table, layout, case, sensors, warnings)
    if (huge := np.abs(np.column_stack([times, values])) > MAX_NUMBER).any():
        raise RomashkaError(f"{table.place(int(huge.any(axis=1).argmax()))}: a number is absurdly large. Correct it.")
    for index in np.flatnonzero(np.isnan(times) & ~np.isnan(values).all(axis=1))[:1]:
        raise RomashkaError(f"{layout.time.place(index)}: the time is missing. Fill in the cell or delete the row.")
    severities = layout.regime and severities_of(layout.regime, case.regimes, ~np.isnan(times))
    if case.columns.one_per_unit:
        units = [(one.header, np.arange(len(table)), values[:, [number]]) for number, one in enumerate(found)]
        found = [Sensor("", "reading", found[0].unit)]
    else:
        units = [(name, rows, values) for name, rows in _rows_by_unit(table, layout.unit, warnings).items()]
        if incomplete := np.count_nonzero(np.isnan(values).any(axis=1) & ~np.isnan(times)):
            warnings.append(f"{table.source}: rows without a whole reading are left out: {incomplete}.")
    if len(units) > MAX_UNITS:
        raise RomashkaError(f"{table.source}: {len(units)} units, and the limit is {MAX_UNITS}. Split the table.")
    warnings += _order_warnings(table.source, {name: times[rows] for name, rows, _ in units}, layout.time)
    paths = [_path(name, rows, times, own, severities, layout.time.holds_dates) for name, rows, own in units]
    return Readings(table.source, paths, found, time_unit, warnings)


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - MAX_NAMED} more" if len(names) > MAX_NAMED else ""
    return ", ".join(names[:MAX_NAMED]) + more


def _values(
    table: DataTable, layout: Layout, case: ResidualLifeCase, wanted: Sequence[Sensor], warnings: list[str]
) -> tuple[list[Sensor], Floats]:
    if case.efficiency:
        values, notes = logged_efficiency(table, case.efficiency)
        warnings += notes
        return [Sensor("", "efficiency", "%")], values[:, None]
    headers = case.columns.reading or [sensor.header for sensor in wanted if sensor.header]
    columns = [table.column(header) for header in headers] or _default_readings(table, layout, case)
    if case.columns.one_per_unit and len({column.unit for column in columns}) > 1:
        raise RomashkaError(f"{table.source}: the units' columns are not all in one unit of measure. Make them so.")
    if len(columns) > MAX_SENSORS and not case.columns.one_per_unit:
        raise RomashkaError(f"{table.source}: {len(columns)} sensors, and the limit is {MAX_SENSORS}. Name fewer.")
    return [_sensor(column) for column in columns], np.column_stack([one.numbers(allow_empty=True) for one in columns])


def _default_readings(table: DataTable, layout: Layout, case: ResidualLifeCase) -> list[Column]:
    if not layout.others:
        raise RomashkaError(
            f"{table.source}: no column of numbers is left for the readings. Add one, or use --reading-column."
        )
    if len(layout.others) == 1 or case.history or case.columns.one_per_unit:
        return layout.others
    if efficiency := table.find(*EFFICIENCY_NAMES):
        return [efficiency]
    headers = listed([f"'{column.header}'" for column in layout.others])
    cure = "--set columns.one_per_unit=true if each is a unit" if layout.unit is None else "--history to fuse them"
    raise RomashkaError(
        f"{table.source}: {headers} could each be the reading. Choose one with --reading-column; or give {cure}; or, "
        'to work out efficiency from power and fuel, give --set "efficiency.heating_value=49 MJ/kg".'
    )


def _sensor(column: Column) -> Sensor:
    name = split_unit_suffix(split_header(column.header)[0])[0].replace("_", " ")
    return Sensor(column.header, name, "%" if column.unit in ("pct", "percent") else column.unit or "")


def _rows_by_unit(table: DataTable, column: Column | None, warnings: list[str]) -> dict[str, Integers]:
    """An empty name continues the unit above, as merged cells do. Names that differ only in spelling are one unit."""
    if column is None:
        warnings.append(f"{table.source}: no column names the units, so it is read as one; else give --unit-column.")
        return {"unit": np.arange(len(table))}
    names, spellings = column.texts(), {}
    if not names[0]:
        raise RomashkaError(f"{column.place(0)}: the unit's name is missing. Fill in the cell.")
    if not all(names):
        warnings.append(f"{table.source}: rows with an empty '{column.header}' are given to the unit above them.")
    first_spelling = {name: spellings.setdefault(fold(name) or name, name) for name in dict.fromkeys(names) if name}
    if merged := [f"'{name}' as '{first}'" for name, first in first_spelling.items() if name != first]:
        warnings.append(f"{table.source}: read {listed(merged)}. Rename them if they are different units.")
    rows: dict[str, list[int]] = {}
    current = ""
    for index, name in enumerate(names):
        current = first_spelling.get(name, current)
        rows.setdefault(current, []).append(index)
    return {name: np.array(own) for name, own in rows.items()}


def _order_warnings(source: str, times: dict[str, Floats], column: Column) -> list[str]:
    mixed = [name for name, own in times.items() if (np.diff(own) < 0).any() and (np.diff(own) > 0).any()]
    if not mixed or column.holds_dates:
        return []
    return [
        f"{source}: the rows of {listed(mixed)} are not in order of time, and were sorted. If the counter was reset at "
        "an overhaul, give each run between overhauls a name of its own."
    ]


def _path(name: str, rows: Integers, times: Floats, values: Floats, severities: Floats | None, dated: bool) -> UnitPath:
    """Readings at one time are averaged."""
    rows = rows[~np.isnan(times[rows])]
    rows = rows[np.argsort(times[rows], kind="stable")]
    own = times[rows] - times[rows[:1]] if dated else times[rows]
    own = own if severities is None else equivalent_times(own, severities[rows])
    whole = ~np.isnan(values[rows]).any(axis=1)
    distinct, starts, counts = np.unique(own[whole], return_index=True, return_counts=True)
    return UnitPath(name, distinct, np.add.reduceat(values[rows[whole]], starts) / counts[:, None])
