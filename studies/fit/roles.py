"""Which column of a table of failures holds what."""

from dataclasses import dataclass, fields

from ...core.errors import RomashkaError
from ...inputs.tables.columns import Column
from ...inputs.tables.headers import DATE_NAMES, UNIT_NAMES, fold, stems, time_unit, vocabulary, words
from ...inputs.tables.reader import DataTable
from .case import FitCase
from .status import STATUS_NAMES, is_status_column, might_mean_running

_TIME = words(
    "time to failure, time between failures, ttf, tbf, наработка до отказа, наработка на отказ, "
    "наработка между отказами, время до отказа, время между отказами, failure time, life, lifetime, наработка, "
    "operating hours, running hours, run hours, operating time, running time, run time, runtime, время работы, hours, "
    "time, age, t, время, часы, ресурс, срок службы, cycles, days, months, years, mileage, distance, пробег"
)
_LOWER = words(
    "lower, lower bound, from, left, start, start time, last inspection, от, начало интервала, нижняя граница"
)
_UPPER = words("upper, upper bound, to, right, end, end time, до, конец интервала, верхняя граница")
_COUNT = words(
    "count, quantity, qty, frequency, freq, number in state, number of units, количество, кол-во, число, "
    "частота, число агрегатов, количество агрегатов"
)
_COUNT_OR_ROW_NUMBER = words("n, number, num, units, weight")
_FAILURES = words(
    "failures, number of failures, number failed, failure count, число отказов, количество отказов, кол-во отказов, "
    "отказов, отказы, отказало"
)
_SURVIVORS = words("survivors, suspensions, withdrawn, number running, number censored, приостановок, снято, исправных")
_START = words(
    "start, start date, started, installed, install date, installation date, commissioned, in service, restart, "
    "restarted, restored, repaired, from, дата пуска, дата ввода, дата ввода в эксплуатацию, дата установки, "
    "дата начала, дата восстановления, пуск, начало"
)
_EVENT_DATE = words(
    "failure date, date of failure, failed, failed on, failure, end, end date, removed, to, дата отказа, "
    "дата и время отказа, дата останова, дата окончания, дата снятия, отказ, конец"
)
_ROW_NUMBERS = vocabulary("no, nr, n, #, №, № п/п, п/п, row, index, number, num, номер")
_OPERATING_TIME = stems("наработк, to failure, between failures, hours, hour meter")
_STOPPED_TIME = stems("down, repair, outage, просто, ремонт, восстанов")
_MACHINE = vocabulary("unit, machine, ГПА, агрегат, агрегата")
_SINCE = stems("наработк, since, after, после")


@dataclass(frozen=True)
class Roles:
    """The columns found. Exactly one of `time`, the pair `lower` and `upper`, and `date` gives the lives."""

    time: Column | None = None
    lower: Column | None = None
    upper: Column | None = None
    date: Column | None = None
    start: Column | None = None
    status: Column | None = None
    count: Column | None = None
    failures: Column | None = None
    survivors: Column | None = None
    unit: Column | None = None

    def named(self) -> dict[str, Column]:
        return {field.name: column for field in fields(self) if (column := getattr(self, field.name))}


def find_roles(table: DataTable, case: FitCase) -> tuple[Roles, list[str]]:
    """The role of each column, and warnings about the columns left unused."""
    _refuse_mixed_units(table)
    found: dict[str, Column] = {}
    if case.status_column:
        found["status"] = table.column(case.status_column)
    if case.time_column:
        column = table.column(case.time_column)
        found["date" if column.holds_dates else "time"] = column
    else:
        _find_times(table, found)
    _find_others(table, case, found)
    if not found.keys() & {"time", "upper", "date"}:
        _guess_times(table, found)
    if "date" in found:
        _claim(found, "start", _pick(table, found, _START, dates=True))
        _claim(found, "unit", next(filter(_numbers_machines, _free(table, found)), None))
    unused = [column for column in _free(table, found) if not column.is_empty and not _is_row_number(column)]
    if not case.all_failed and not found.keys() & {"status", "survivors"}:
        _find_unnamed_status(unused, found)
    unused = [column for column in unused if column not in found.values()]
    return Roles(**found), _doubts(found, unused)


def _doubts(found: dict[str, Column], unused: list[Column]) -> list[str]:
    doubts = []
    if unused:
        source = found.get("time") or found.get("date") or found["upper"]
        listed = ", ".join(f"'{column.header[:60]}'" for column in unused[:20])
        unmarked = (
            "" if found.keys() & {"status", "survivors", "upper", "start"} else " Every row is taken as a failure."
        )
        doubts.append(f"Lives are read from '{source.header}'. Columns not used: {listed}.{unmarked}")
    if "count" in found and found["count"].name in _COUNT_OR_ROW_NUMBER:
        doubts.append(f"'{found['count'].header}' is read as the number of units in each row. If it is not, rename it.")
    if "lower" in found and found["lower"].name.startswith("start") and "failures" not in found:
        doubts.append(
            f"Each failure is taken to lie somewhere between '{found['lower'].header}' and '{found['upper'].header}'. "
            "If these are an hour meter's readings when a life began and ended, give their difference as 'hours'."
        )
    return doubts


def _refuse_mixed_units(table: DataTable) -> None:
    for column in table.columns:
        if time_unit(column.cells[0]):
            units = set(map(time_unit, set(column.cells)))
            if len(units) > 1 and None not in units:
                raise RomashkaError(
                    f"{table.source}: the column '{column.header}' gives several units of time. Use one."
                )


def _free(table: DataTable, found: dict[str, Column]) -> list[Column]:
    return [column for column in table.columns if column not in found.values()]


def _claim(found: dict[str, Column], role: str, column: Column | None) -> None:
    if column is not None:
        found.setdefault(role, column)


def _pick(table: DataTable, found: dict[str, Column], names: tuple[str, ...], dates: bool = False) -> Column | None:
    """The first free column of these names that holds dates, or that does not."""
    columns = (table.find(name) for name in names)
    return next((one for one in columns if one and one not in found.values() and one.holds_dates == dates), None)


def _find_times(table: DataTable, found: dict[str, Column]) -> None:
    lower, upper = _pick(table, found, _LOWER), _pick(table, found, _UPPER)
    if lower and upper and (lower.holds_numbers or upper.holds_numbers):
        found.update(lower=lower, upper=upper)
        return
    time = _pick(table, found, _TIME)
    # Beside a date, a column "time" of 14:30 is the time of day.
    if time and (time.holds_numbers or not any(column.holds_dates for column in table.columns)):
        found["time"] = time


def _find_others(table: DataTable, case: FitCase, found: dict[str, Column]) -> None:
    _claim(found, "unit", _pick(table, found, UNIT_NAMES))
    failures = _pick(table, found, (*_FAILURES, "failed"))
    survivors = _pick(table, found, (*_SURVIVORS, "running", "suspended", "censored", "в работе"))
    if failures and failures.holds_numbers and "status" not in found:
        if survivors and survivors.holds_numbers:
            found.update(failures=failures, survivors=survivors)
        elif "upper" in found or failures.name != "failed":
            found["failures"] = failures
    if not case.all_failed and "survivors" not in found:
        _claim(found, "status", _status(table, found))
    count = _pick(table, found, _COUNT) or _pick(table, found, _COUNT_OR_ROW_NUMBER)
    if count and not count.is_empty and not _is_row_number(count):
        found["count"] = count


def _status(table: DataTable, found: dict[str, Column]) -> Column | None:
    free = [column for column in _free(table, found) if not column.is_empty and not column.holds_dates]
    named = [column for name in map(fold, STATUS_NAMES) for column in free if name in column.names]
    # "Kind" and "type" may as well be the kind of fault or of machine.
    column = next((column for column in named if is_status_column(column)), None)
    blank = (column for column in _free(table, found) if column.is_empty and is_status_column(column))
    if column is None and "upper" not in found and (empty := next(blank, None)):
        raise RomashkaError(
            f"{table.source}: the column '{empty.header}' is empty. Fill it in with 'failed' and 'running', "
            "or give --all-failed."
        )
    return column


def _guess_times(table: DataTable, found: dict[str, Column]) -> None:
    """With no known header: a column that speaks of operating time, else the dates, else the only numbers."""
    free = _free(table, found)
    numeric = [column for column in free if column.holds_numbers and not _is_row_number(column)]
    numeric = [column for column in numeric if _SINCE.search(column.name) or not _STOPPED_TIME.search(column.name)]
    operating = [column for column in numeric if _OPERATING_TIME.search(column.name)]
    dated = [column for column in free if column.holds_dates]
    if dated and not operating:
        started = _pick(table, found, _START, dates=True)
        others = [column for column in dated if column is not started]
        only = others[0] if len(others) == 1 else None
        _claim(found, "date", _pick(table, found, (*_EVENT_DATE, *DATE_NAMES), dates=True) or only)
    else:
        timed = operating or [column for column in numeric if time_unit(column.unit or column.name)] or numeric
        _claim(found, "time", timed[0] if len(timed) == 1 else None)
    if not found.keys() & {"time", "date"}:
        headers = ", ".join(f"'{column.header[:60]}'" for column in table.columns[:30])
        raise RomashkaError(
            f"{table.source}: it is not clear which column holds the times or dates of failure; the columns are "
            f"{headers}. Name it 'time' or 'date', or give --time-column."
        )


def _find_unnamed_status(unused: list[Column], found: dict[str, Column]) -> None:
    for column in unused:
        if is_status_column(column):
            found["status"] = column
            return
    for column in unused:
        if might_mean_running(column):
            raise RomashkaError(
                f"{column.context.source}: the column '{column.header}' may mark units that have not failed. "
                f"If it does, give --status-column '{column.header}'; if every row is a failure, give --all-failed."
            )


def _numbers_machines(column: Column) -> bool:
    """A header such as "ГПА №" or "Ст. номер агрегата", but not "unit type"."""
    parts = set(column.name.split())
    return bool(parts & _MACHINE and parts & _ROW_NUMBERS)


def _is_row_number(column: Column) -> bool:
    if column.name not in _ROW_NUMBERS and column.name != "column 1":
        return False
    if column.name not in ("n", "number", "num", "column 1"):
        return True
    cells = column.texts()
    return len(cells) > 2 and any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))
