"""From a user's table to life records."""

from dataclasses import replace

from ...core.errors import RomashkaError
from ...inputs.tables.headers import is_unit, time_unit
from ...inputs.tables.reader import DataTable
from .case import FitCase
from .layouts import spelt_out
from .log import records_from_log
from .records import Records
from .roles import Roles, find_roles
from .status import read_status
from .times import records_from_times


def read_records(table: DataTable, case: FitCase) -> tuple[Records, Roles]:
    """The records with every warning about their reading, and the columns they came from."""
    table = table if case.time_column or case.all_failed else spelt_out(table)
    roles, unused = find_roles(table, case)
    _check_options(table, case, roles)
    status, assumed = read_status(roles.status, case) if roles.status else (None, [])
    records = (records_from_log if roles.date else records_from_times)(roles, case, status)
    warnings = (*table.warnings, *unused, *assumed, *records.warnings)
    return replace(records, time_unit=_time_unit(table, records.time_unit, case.time_unit), warnings=warnings), roles


def _check_options(table: DataTable, case: FitCase, roles: Roles) -> None:
    """An option that would change nothing shows that the table is not read as the user thinks."""
    for is_wrong, fault in (
        (case.all_failed and case.status_column, "--all-failed and --status-column contradict each other; keep one."),
        ((case.failed or case.running) and not roles.status, "no column holds a status. Give --status-column."),
        (case.until and not roles.date, "--until is for a log of dates. Leave it out, or give --time-column."),
        (case.times and not roles.time, "--times is for a single column of times. Leave it out."),
        (roles.date and roles.survivors, "a log of dates takes a status in each row, not a number of survivors."),
    ):
        if is_wrong:
            raise RomashkaError(f"{table.source}: {fault}")


def _time_unit(table: DataTable, found: str | None, given: str | None) -> str | None:
    if given is None:
        return found
    if not is_unit(given):
        raise RomashkaError(f"--time-unit: '{given}' is not a unit. Give one such as h, day, km or cycles.")
    unit = time_unit(given) or given
    if found not in (None, unit):
        raise RomashkaError(f"{table.source}: the times are in '{found}', not '{given}'. Leave out --time-unit.")
    return unit
