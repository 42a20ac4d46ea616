"""Records from a table of times: single, grouped or known only within intervals."""

import math
import re
from dataclasses import replace

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.errors import RomashkaError
from ...inputs.tables.columns import Column
from ...inputs.tables.headers import fold, is_unit, stems, time_unit, vocabulary
from ...reliability.life.sample import Sample
from ...reliability.life.trend import History
from .case import FitCase
from .records import Records, read_counts, refuse_first, rows_by_unit
from .roles import Roles
from .status import Status

TIME_RANGE = (1e-30, 1e30)
_INFINITE = vocabulary("inf, infinity") | {"∞"}
_BETWEEN = stems("between, tbf, между")
_CUMULATIVE = stems("cumulative, meter, since new, с начала, суммарн, накоплен, счетчик")
_SUSPECT_ORDER = 0.05


def records_from_times(roles: Roles, case: FitCase, status: Integers | None) -> Records:
    """`status` is None for a table that has no such column."""
    if status is not None and roles.status:
        refuse_first(
            roles.status, status == Status.STARTED, "'{}' has a meaning only in a log of dates. Delete the row."
        )
    if roles.lower and roles.upper:
        lower, upper = _interval_ends(roles.lower, roles.upper, status)
        units = {_unit_of(column) for column in (roles.lower, roles.upper)} - {None}
        if len(units) > 1:
            raise RomashkaError(f"{roles.upper.context.source}: the two ends are in different units. Use one.")
        return Records(_counted(roles, lower, upper), units.pop() if units else None)
    assert roles.time
    times = _times(roles.time)
    status = np.zeros(len(times), dtype=np.int64) if status is None else status
    refuse_first(roles.time, status == Status.FAILED_BETWEEN, "an interval needs the columns 'lower' and 'upper'.")
    times, histories, warnings = _repaired_units(roles, case, times, status == Status.FAILED)
    lower = np.where(status == Status.FAILED_BEFORE, 0.0, times)
    upper = np.where(np.isin(status, (Status.RUNNING, Status.REMOVED)), np.inf, times)
    if (upper == 0).any():
        warnings.append(f"{roles.time.place(int((upper == 0).argmax()))}: a failure at time 0.")
    return Records(_counted(roles, lower, upper), _unit_of(roles.time), tuple(histories), tuple(warnings))


def _unit_of(column: Column) -> str | None:
    """The unit in the header, or the header itself if it is one, as "hours" and "operating hours" are."""
    if column.unit:
        return time_unit(column.unit) or (column.unit if is_unit(column.unit) else None)
    if re.search(r"\d|thousand|тыс", column.header.casefold()):
        return None
    named = {
        time_unit(word) for word in column.header.replace("_", " ").split() if len(word) > 3 and word != "second"
    } - {None}
    return named.pop() if len(named) == 1 else "cycles" if column.name == "cycles" else None


def _times(column: Column, allow_empty: bool = False) -> Floats:
    times = column.numbers(allow_empty)
    refuse_first(column, times < 0, "the time {} is negative. Correct it or delete the row.")
    outside = (times > TIME_RANGE[1]) | ((times > 0) & (times < TIME_RANGE[0]))
    refuse_first(column, outside, f"the time {{}} is outside {TIME_RANGE[0]:g} to {TIME_RANGE[1]:g}. Correct it.")
    return times


def _interval_ends(first: Column, second: Column, status: Integers | None) -> tuple[Floats, Floats]:
    finite = ["" if cell[:1] in "iI+∞" and (fold(cell) or cell) in _INFINITE else cell for cell in second.cells]
    lower, upper = _times(first, allow_empty=True), _times(replace(second, cells=finite), allow_empty=True)
    refuse_first(first, np.isnan(lower) & np.isnan(upper), "both ends are missing. Fill one in or delete the row.")
    refuse_first(second, upper < lower, "the upper end {} is below the lower one. Correct it.")
    if status is None:
        return np.nan_to_num(lower), np.nan_to_num(upper, nan=np.inf)
    running = np.isin(status, (Status.RUNNING, Status.REMOVED))
    before = status == Status.FAILED_BEFORE
    two_times = (lower > 0) & (upper > lower)
    refuse_first(second, (running | before) & two_times, "this status takes one time, not two. Empty one of the cells.")
    refuse_first(second, (status == Status.FAILED_BETWEEN) & np.isnan(upper), "the upper end is missing. Fill it in.")
    refuse_first(first, (status == Status.FAILED) & np.isnan(lower), "the time is missing. Fill it in, or write 0.")
    last = np.fmax(lower, upper)
    return np.where(running, last, np.where(before, 0.0, np.nan_to_num(lower))), np.where(running, np.inf, last)


def _counted(roles: Roles, lower: Floats, upper: Floats) -> Sample:
    if roles.failures is None:
        return Sample.of(lower, upper, read_counts(roles.count) if roles.count else 1.0)
    failures = read_counts(roles.failures, empty=0.0 if roles.survivors else None)
    if roles.survivors:
        survivors = read_counts(roles.survivors, empty=0.0)
    elif roles.count:
        raise RomashkaError(
            f"{roles.count.context.source}: '{roles.count.header}' beside '{roles.failures.header}' may be the units "
            "at risk or those inspected. Give 'failures' and 'survivors' (those last seen running in that row)."
        )
    else:
        survivors = np.zeros(len(lower))
        if roles.time:
            refuse_first(
                roles.failures,
                failures == 0,
                "0 failures may mean a unit still running. If so, name the column 'failed'; else delete the row.",
            )
    refuse_first(
        roles.failures, np.isinf(upper) & (failures > 0), "{} failures in a row that has no upper end or is running."
    )
    last_seen = np.where(np.isinf(upper), lower, upper)
    return Sample.of(np.r_[lower, last_seen], np.r_[upper, np.full(len(upper), np.inf)], np.r_[failures, survivors])


def _repaired_units(
    roles: Roles, case: FitCase, times: Floats, failed: Flags
) -> tuple[Floats, list[History], list[str]]:
    """The times between failures and each unit's history, where a unit has several rows."""
    assert roles.time
    header = fold(roles.time.header)
    kind = case.times or ("between" if _BETWEEN.search(header) else None)
    if kind is None and _CUMULATIVE.search(header) and (roles.unit is None or len(set(roles.unit.cells)) < len(times)):
        raise _which_times(roles.time, "the header speaks of a running total")
    if (roles.unit is None and kind is None) or (roles.unit and kind != "cumulative" and not all(roles.unit.cells)):
        return times, [], []
    units = rows_by_unit(roles.unit, len(times))
    if kind == "cumulative":
        times = _differences(roles, times, failed, units)
        return times, _histories(times, failed, units), []
    repeated = [rows for rows in units.values() if len(rows) > 1]
    if not repeated or roles.count or roles.failures:
        return times, [], []
    if not all((np.diff(times[rows]) >= 0).all() for rows in repeated):
        return times, _histories(times, failed, units), []
    by_chance = math.exp(-sum(math.lgamma(len(rows) + 1) for rows in repeated))
    if kind is None and by_chance < _SUSPECT_ORDER:
        raise _which_times(roles.time, "each unit's times only rise")
    doubt = "Each unit's times only rise. If they are readings of an hour meter, give --times cumulative."
    return times, [], [doubt if kind is None else "The times look sorted, so their order is not tested for a trend."]


def _which_times(column: Column, reason: str) -> RomashkaError:
    return RomashkaError(
        f"{column.context.source}: in the column '{column.header}' {reason}. Give --times cumulative if they are "
        "readings of a unit's hour meter, or --times between if each is a life of its own."
    )


def _differences(roles: Roles, readings: Floats, failed: Flags, units: dict[str, Integers]) -> Floats:
    assert roles.time
    if counts := roles.count or roles.failures:
        refuse_first(counts, read_counts(counts) != 1, "with --times cumulative a row is one event, not {}.")
    gaps, falling, early = readings.copy(), np.zeros(len(readings), dtype=bool), np.zeros(len(readings), dtype=bool)
    for rows in units.values():
        gaps[rows[1:]] = np.diff(readings[rows])
        falling[rows], early[rows[:-1]] = gaps[rows] < 0, ~failed[rows[:-1]]
    refuse_first(roles.time, falling, "the reading {} is below the unit's previous one. Put the rows in order.")
    refuse_first(roles.time, early, "only a unit's last reading can be other than a failure. Delete this row.")
    return gaps


def _histories(gaps: Floats, failed: Flags, units: dict[str, Integers]) -> list[History]:
    ages = {name: np.cumsum(gaps[rows]) for name, rows in units.items()}
    return [History(name, ages[name][failed[rows]], float(ages[name][-1])) for name, rows in units.items()]
