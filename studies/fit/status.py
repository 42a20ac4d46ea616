"""The words that say whether a row is a failure. A word that is not known is refused, never taken as a failure."""

from enum import IntEnum

import numpy as np

from ...core.arrays import Integers
from ...core.errors import RomashkaError
from ...inputs.tables.columns import Column
from ...inputs.tables.headers import fold, stems, vocabulary, words
from .case import FitCase


class Status(IntEnum):
    FAILED = 0
    RUNNING = 1
    REMOVED = 2  # taken out unfailed; in a log, the next life starts here
    FAILED_BEFORE = 3
    FAILED_BETWEEN = 4
    STARTED = 5


_WORDS = {
    Status.FAILED: "f, fail, failed, failure, fault, broken, broke, breakdown, dead, trip, exact, uncensored, отказ, "
    "отказал, отказала, отказало, отказавший, авария, аварийный останов, вынужденный останов, поломка, неисправен, "
    "вышел из строя",
    Status.RUNNING: "running, still running, working, operating, in service, in operation, ok, alive, survived, "
    "survivor, not failed, no failure, unfailed, right, right censored, censored, c, "
    "в работе, работает, в эксплуатации, исправен, исправна, исправный, работоспособен, без отказа, нет отказа, "
    "не отказал, цензурировано, цензурирование",
    Status.REMOVED: "s, suspended, suspension, removed, withdrawn, retired, end, end of observation, приостановка, "
    "приостановлен, снят, списан, конец наблюдения",
    Status.FAILED_BEFORE: "left, left censored, failed before",
    Status.FAILED_BETWEEN: "interval, interval censored, интервал",
    Status.STARTED: "start, started, restart, installed, commissioned, restored, repaired, пуск, запуск, ввод, "
    "ввод в эксплуатацию, начало, начало наблюдения, восстановлен",
}
_STATUS_OF = {word: status for status, listing in _WORDS.items() for word in vocabulary(listing)}

_YES = vocabulary("1, 1.0, yes, y, true, x, да, истина")
_NO = vocabulary("0, 0.0, no, n, false, нет, ложь")
_YES_IS_FAILED = words("failed, failure, is failed, event, observed, delta, отказ, отказал, признак отказа, событие")
_YES_IS_RUNNING = words(
    "censored, is censored, right censored, suspended, suspension, running, still running, survived, in service, "
    "в работе, работает, цензурировано, приостановка"
)
_ONE_IS_FAILED = words("status, статус")
_PLAINLY_STATUS = (
    *_ONE_IS_FAILED,
    *words("state, состояние, censoring, censor, cens, цензурирование, f or s, state f or s, f/s"),
    *_YES_IS_RUNNING,
    *_YES_IS_FAILED,
)
STATUS_NAMES = (*_PLAINLY_STATUS, *words("kind, type, event type, outcome, result, тип, вид, исход, результат"))

_SUSPECT_HEADER = stems("stat, cens, susp, surviv, flag, outcome, event, состоян, статус, ценз, признак, исход")
_HARMLESS_HEADER = stems(
    "shop, station, site, model, maker, system, part, cause, mode, note, remark, comment, down, repair, "
    "цех, станци, модел, систем, узел, причин, примечан, просто, ремонт"
)
_FAILURE_HEADER = stems("fail, fault, cause, mode, отказ, причин")
_SUSPECT_CELL = stems(
    "running, censor, suspen, surviv, in service, no fail, not fail, still, planned, scheduled, "
    "preventive, в работе, работает, без отказ, не отказ, нет отказ, ценз, приостан, планов, в резерве"
)


def is_status_column(column: Column) -> bool:
    """By its header, or else because its cells are all known words of which some say "not failed"."""
    if not column.names.isdisjoint(map(fold, _PLAINLY_STATUS)):
        return True
    found = {_STATUS_OF.get(fold(cell)) for cell in set(column.cells)}
    if column.names.isdisjoint(map(fold, STATUS_NAMES)):
        return None not in found and Status.FAILED in found and len(found) > 1
    return found != {None}


def might_mean_running(column: Column) -> bool:
    """Whether a column of no known role looks as if it told failures from survivors."""
    cells = set(column.cells)
    forms = {fold(cell) for cell in cells}
    if any(_SUSPECT_CELL.search(form) or (len(form) > 1 and _STATUS_OF.get(form, 0)) for form in forms):
        return True
    if len(cells) < 2:
        return False
    # Words of a language that we do not know may still be "failed" and "running".
    few_words = 2 <= len(forms) <= (2 if column.holds_numbers else 3) and len(forms) < len(column.cells)
    if few_words and not column.holds_dates and not _HARMLESS_HEADER.search(column.name):
        return True
    is_flag = forms <= _YES | _NO | {"", "2", *_STATUS_OF}
    blank_cause = _FAILURE_HEADER.search(column.name) and not forms.isdisjoint({"", "none", *_NO})
    suspect_header = _SUSPECT_HEADER.search(column.name.replace("station", "")) and not column.holds_dates
    return bool(is_flag or blank_cause or suspect_header)


def read_status(column: Column, case: FitCase) -> tuple[Integers, list[str]]:
    """The status of each row, and a warning if a convention was assumed."""
    told = {_key(word): Status.FAILED for word in case.failed}
    if both := [word for word in case.running if _key(word) in told]:
        raise RomashkaError(f"'{both[0]}' is given with both --failed and --running; keep one.")
    told |= {_key(word): Status.RUNNING for word in case.running}
    flags = {} if told.keys() & (_YES | _NO) else _flags(column)
    meanings = _STATUS_OF | flags | told
    statuses = {cell: meanings.get(_key(cell)) for cell in dict.fromkeys(column.cells)}
    for cell, status in statuses.items():
        if status is None:
            cell_text = f"the status '{cell[:60]}' is not known" if cell else "the status is empty"
            raise RomashkaError(
                f"{column.place(column.cells.index(cell))}: {cell_text}. Write 'failed' or 'running', or say what it "
                f"means with --failed '{cell[:60]}' or --running '{cell[:60]}'."
            )
    assumed = column.name in map(fold, _ONE_IS_FAILED) and any(_key(cell) in flags for cell in statuses)
    warning = f"In '{column.header}', 1 is read as failed and 0 as running. If not, give --failed 0 --running 1."
    return np.array([statuses[cell] for cell in column.cells], dtype=np.int64), [warning] * assumed


def _key(cell: str) -> str:
    """Signs count here: "+" is not "-", and -1 is not 1."""
    return cell.strip() if not fold(cell) or cell.startswith("-") else fold(cell)


def _flags(column: Column) -> dict[str, Status]:
    """What yes and no mean under this header. Under "censor" or "state" programs differ, so they mean nothing."""
    for names, yes, no in (
        (_YES_IS_FAILED, Status.FAILED, Status.RUNNING),
        (_YES_IS_RUNNING, Status.RUNNING, Status.FAILED),
    ):
        if column.name in map(fold, names) and column.unit is None:
            return dict.fromkeys(_YES, yes) | dict.fromkeys(_NO, no)
    if column.name in map(fold, _ONE_IS_FAILED) and column.unit is None:
        return {"1": Status.FAILED, "1 0": Status.FAILED, "0": Status.RUNNING, "0 0": Status.RUNNING}
    return {}
