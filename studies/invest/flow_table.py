"""A user's table of cash flows: by year, month or date; net, or as income, cost and investment."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from ...economics.cash_flows import CashFlows
from ...economics.finance import MAX_AMOUNT, MAX_YEARS
from ...economics.ledger import Budget, budget_of_net_flows
from ...inputs.tables.columns import Column
from ...inputs.tables.headers import fold, time_unit, vocabulary
from ...inputs.tables.reader import DataTable
from .flow_columns import amount_columns, spelt_out, time_column

MAX_FLOWS = 20_000
DAYS_IN_YEAR = 365
FIRST_CALENDAR_YEAR = 1900
QUARTER_NAMES = vocabulary("quarter, квартал")
PERIODS_IN_YEAR = {"year": 1, "quarter": 4, "month": 12, "day": DAYS_IN_YEAR}


@dataclass(frozen=True)
class FlowTable:
    """`first_day` is set for dated flows, whose times are days since then over 365."""

    budget: Budget
    first_day: np.datetime64 | None
    currency: str
    timing: str
    warnings: tuple[str, ...]


def read_flows(table: DataTable) -> FlowTable:
    if len(table) > MAX_FLOWS:
        raise RomashkaError(f"{table.source}: {len(table)} rows, and the limit is {MAX_FLOWS}. Add them up by month.")
    table = spelt_out(table)
    clock = time_column(table)
    parts = amount_columns(table, clock)
    times, first_day, timing = _times(clock)
    grid = np.unique(times)
    if first_day is None and np.all(grid == grid.round()):
        grid = np.arange(grid[0], grid[-1] + 1)
    rows = np.searchsorted(grid, times)
    sums = {part: np.bincount(rows, _amounts(column, part), len(grid)).astype(float) for part, column in parts.items()}
    if "net" in sums:
        budget = budget_of_net_flows(CashFlows(grid, sums["net"]))
    else:
        none = np.zeros(len(grid))
        budget = Budget(grid, sums.get("investment", none), sums["income"], sums.get("cost", none), none)
    warnings = [*table.warnings, *_doubts(table, clock, list(parts.values()))]
    if first_day is None and len(set(times)) < len(times):
        warnings.append(f"{table.source}: several rows share a period; their amounts are added.")
    return FlowTable(budget, first_day, _currency(table, list(parts.values())), timing, tuple(warnings))


def _times(clock: Column) -> tuple[Floats, np.datetime64 | None, str]:
    """Years from the start, the first day of dated flows, and the convention in words."""
    first_day = None
    if clock.holds_dates:
        days = clock.dates().astype("datetime64[D]")
        first_day = days.min()
        times = (days - first_day).astype(float) / DAYS_IN_YEAR
        timing = f"Flows are discounted to {first_day} by their days over {DAYS_IN_YEAR}, as in a spreadsheet's XNPV."
    else:
        period = _period(clock) or "year"
        if period not in PERIODS_IN_YEAR:
            raise RomashkaError(f"{clock.place(0)}: give the time in years, quarters, months or days, or as dates.")
        counts = clock.numbers()
        start = counts.min() if period == "year" and counts.min() >= FIRST_CALENDAR_YEAR else 0
        times = (counts - start) / PERIODS_IN_YEAR[period]
        timing = (
            f"Flows are discounted to {period} {start:g}, whose own flow is not discounted "
            "(a spreadsheet's NPV() discounts its first value)."
        )
    outside = np.flatnonzero((times < 0) | (times > MAX_YEARS))
    if outside.size:
        raise RomashkaError(
            f"{clock.place(outside[0])}: '{clock.cells[outside[0]]}' is not within {MAX_YEARS} years after the "
            "start. Count periods from 0, or give calendar years or dates throughout."
        )
    return times, first_day, timing


def _period(clock: Column) -> str | None:
    if clock.name in QUARTER_NAMES:
        return "quarter"
    return time_unit(clock.unit) or time_unit(clock.name) or clock.unit


def _amounts(column: Column, part: str) -> Floats:
    amounts = column.numbers(allow_empty=part != "net")
    # A blank or a dash means none; "n/a" means unknown.
    for row in np.flatnonzero(np.isnan(amounts)).tolist():
        if column.cells[row].strip("-–—− "):
            raise RomashkaError(f"{column.place(row)}: '{column.cells[row]}' is no amount. Give one, or 0 for none.")
    amounts = np.nan_to_num(amounts)
    if np.abs(amounts).max() > MAX_AMOUNT:
        raise RomashkaError(f"{column.place(int(np.abs(amounts).argmax()))}: the amount is too large. Correct it.")
    if part in ("net", "income"):
        return amounts
    if amounts.min() < 0 < amounts.max():
        raise RomashkaError(
            f"{column.place(int(amounts.argmin()))}: this column holds both signs, so it is unclear which one is "
            "spending. Write spending with one sign, and money that comes back as income."
        )
    return np.abs(amounts)


def _currency(table: DataTable, columns: list[Column]) -> str:
    units = {fold(column.unit) or column.unit: column.unit for column in columns if column.unit}
    if len(units) > 1:
        raise RomashkaError(f"{table.source}: the amounts are in {' and '.join(units.values())}. Use one unit.")
    return next(iter(units.values()), "")


def _doubts(table: DataTable, clock: Column, used: list[Column]) -> list[str]:
    doubts = [f"{table.source}: the column '{column.header}' is empty." for column in used if column.is_empty]
    unused = [f"'{one.header}'" for one in table.columns if one.holds_numbers and one not in (clock, *used)]
    if unused:
        read = ", ".join(f"'{column.header}'" for column in used)
        doubts.append(f"{table.source}: the flows come from {read} alone; not used: {', '.join(unused)}.")
    if not clock.holds_dates and _period(clock) is None:
        doubts.append(f"{table.source}: '{clock.header}' is read as years. Name it 'year' or 'month' to settle this.")
    return doubts
