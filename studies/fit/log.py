"""Records from a log of dates by unit. Lives are in calendar hours."""

import math
from dataclasses import dataclass, field

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.errors import RomashkaError, located
from ...inputs.tables.columns import Column
from ...inputs.tables.dates import parse_date
from ...inputs.unit_names import HOUR
from ...reliability.life.sample import Sample
from ...reliability.life.trend import History
from .case import FitCase
from .records import Records, read_counts, refuse_first, rows_by_unit
from .roles import Roles
from .status import Status

_NO_END = "the date is missing. Fill it in; or, if the unit still runs, give --until with the log's last day."


@dataclass
class _Clock:
    """One unit's lives, gathered event by event."""

    lives: list[float] = field(default_factory=list)
    failed: list[bool] = field(default_factory=list)
    since: float | None = None
    seen: float | None = None
    opened_by_failure: bool = False

    def note(self, moment: float, status: int, restarts_itself: bool) -> None:
        if status == Status.RUNNING:
            self.since, self.seen = moment if self.since is None else self.since, moment
            return
        if status == Status.STARTED:
            self.stop()
        elif self.since is not None:
            self.lives.append(moment - self.since)
            self.failed.append(status == Status.FAILED)
        elif status == Status.FAILED:
            self.opened_by_failure = True
        self.since, self.seen = moment if status == Status.STARTED or restarts_itself else None, None

    def stop(self) -> None:
        if self.since is not None and self.seen is not None:
            self.lives.append(self.seen - self.since)
            self.failed.append(False)


def records_from_log(roles: Roles, case: FitCase, status: Integers | None) -> Records:
    """Rows are events, or spans from a start date to an end date."""
    assert roles.date
    ends = _hours(roles.date, allow_empty=roles.start is not None)
    status = np.zeros(len(ends), dtype=np.int64) if status is None else status
    if roles.status:
        between = np.isin(status, (Status.FAILED_BEFORE, Status.FAILED_BETWEEN))
        refuse_first(roles.status, between, "'{}' needs a table of times, with the columns 'lower' and 'upper'.")
    until = _until(case, roles.date, ends)
    starts = _hours(roles.start, allow_empty=True) if roles.start else np.full(len(ends), np.nan)
    if roles.start and until is not None:
        refuse_first(roles.start, starts > until, "{} is after --until. Give a later date.")
    if (starts < ends).any() and not (starts > ends).any() and not _repeats_a_start(roles, starts):
        return _spans(roles, starts, ends, status, until)
    if counts := roles.count or roles.failures:
        refuse_first(counts, read_counts(counts) != 1, "in a log of dates a row is one event, not {}.")
    if roles.start and (starts > ends).any():
        refuse_first(
            roles.start, starts < ends, "{} is before the failure, while other rows have it after. Correct it."
        )
    # A row with a start alone is a unit that has not failed yet.
    unfailed = ~np.isnan(starts) & (until is not None) & ((status != Status.FAILED) | (roles.status is None))
    refuse_first(roles.date, np.isnan(ends) & ~unfailed, _NO_END)
    return _events(roles, starts, ends, status, until)


def _hours(column: Column, allow_empty: bool) -> Floats:
    return (column.dates(allow_empty) - np.datetime64(0, "s")) / np.timedelta64(1, "s") / HOUR


def _until(case: FitCase, column: Column, ends: Floats) -> float | None:
    if case.until is None:
        return None
    with located("--until"):
        moment = np.datetime64(parse_date(case.until, case.table.date_order), "s")
    until = float(moment.astype(np.int64)) / HOUR
    refuse_first(column, ends > until, f"{{}} is after --until {case.until}. Give a later date.")
    return until


def _repeats_a_start(roles: Roles, starts: Floats) -> bool:
    """Whether the start is a unit's commissioning, given once or copied into each of its rows."""
    units = rows_by_unit(roles.unit, len(starts)).values() if roles.unit else ()
    repeated = [starts[rows] for rows in units if len(rows) > 1]
    return bool(repeated) and all(len(np.unique(own[~np.isnan(own)])) == 1 for own in repeated)


def _spans(roles: Roles, starts: Floats, ends: Floats, status: Integers, until: float | None) -> Records:
    assert roles.date and roles.start
    refuse_first(roles.start, np.isnan(starts), "the date is missing. Fill in the cell or delete the row.")
    open_ended = np.isnan(ends)
    if roles.status:
        refuse_first(roles.date, open_ended & (status == Status.FAILED), "the failure has no date. Fill it in.")
    if until is None:
        refuse_first(roles.date, open_ended, _NO_END)
    lives = np.where(open_ended, until or 0.0, ends) - starts
    failed = (status == Status.FAILED) & ~open_ended
    counts = roles.count or roles.failures
    histories = []
    for name, rows in rows_by_unit(roles.unit, len(lives)).items() if roles.unit and not counts else ():
        order = rows[np.argsort(starts[rows], kind="stable")]
        ages = np.cumsum(lives[order])
        histories.append(History(name, ages[failed[order]], float(ages[-1])))
    sample = Sample.of(lives, np.where(failed, lives, np.inf), read_counts(counts) if counts else 1.0)
    reading = f"Each row is read as a life from '{roles.start.header}' to '{roles.date.header}', not as an outage."
    return Records(sample, "h", tuple(histories), (reading,))


def _events(roles: Roles, starts: Floats, ends: Floats, status: Integers, until: float | None) -> Records:
    assert roles.date
    clocks: dict[str, _Clock] = {}
    warnings = []
    for name, rows in rows_by_unit(roles.unit, len(ends)).items():
        events = list(zip(ends[rows].tolist(), status[rows].tolist(), strict=True))
        events += [(start, int(Status.STARTED)) for start in set(starts[rows].tolist())]
        events = [event for event in events if not math.isnan(event[0])]
        clocks[name] = _run_clock(sorted(events), until)
        twice = np.flatnonzero(np.diff(np.sort(ends[rows][status[rows] == Status.FAILED])) == 0)
        if twice.size and not warnings:
            moment = np.sort(ends[rows][status[rows] == Status.FAILED])[twice[0]]
            warnings.append(f"{roles.date.place(int(rows[ends[rows] == moment][-1]))}: a second failure at one moment.")
    lives = np.array([life for clock in clocks.values() for life in clock.lives])
    failed = np.array([flag for clock in clocks.values() for flag in clock.failed], dtype=bool)
    if not lives.size:
        raise RomashkaError(
            f"{roles.date.context.source}: no unit has two dates, so no life can be measured. Add each unit's start, "
            "as a row with the status 'start' or in a column 'start date'."
        )
    histories = tuple(
        History(name, np.cumsum(clock.lives)[clock.failed], float(np.cumsum(clock.lives)[-1]))
        for name, clock in clocks.items()
        if clock.lives
    )
    if any(clock.opened_by_failure for clock in clocks.values()):
        warnings.append("A failure with no start before it only starts that unit's clock.")
    if until is None and not np.isin(status, (Status.RUNNING, Status.REMOVED)).any():
        warnings.append("The time run since each unit's last failure is not counted. Give --until with the log's end.")
    return Records(Sample.of(lives, np.where(failed, lives, np.inf)), "h", histories, tuple(warnings))


def _run_clock(events: list[tuple[float, int]], until: float | None) -> _Clock:
    clock = _Clock()
    # Where a log records restarts, a unit that failed last is still under repair.
    logs_restarts = any(status == Status.STARTED for _, status in events[1:])
    for index, (moment, status) in enumerate(events):
        is_last = index == len(events) - 1
        clock.note(moment, status, restarts_itself=not is_last or (status == Status.FAILED and not logs_restarts))
    if until is not None:
        clock.note(until, Status.RUNNING, restarts_itself=False)
    clock.stop()
    return clock
