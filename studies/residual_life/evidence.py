"""From the tables to a fleet whose one reading rises with wear towards a limit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.errors import RomashkaError, located
from ...inputs.case.document import Document
from ...inputs.tables.headers import fold, seconds_in
from ...inputs.units import in_unit, parse_quantity, split_quantity
from ...reliability.residual.back_test import Round, rounds_on_failures, rounds_on_records
from ...reliability.residual.fusion import learn_health_index
from ...reliability.residual.paths import MIN_READINGS, Fleet, UnitPath
from ...reliability.residual.screening import improving_units, wear_sign
from .case import ResidualLifeCase
from .columns import EFFICIENCY_NAMES
from .readings import Readings, Sensor, listed, read_readings

HEALTH_INDEX = Sensor("", "health index", "")


@dataclass(frozen=True, eq=False)
class Evidence:
    """`paths` are all units of the table, times `sign`; `fleet` holds those that a model may learn from."""

    paths: list[UnitPath]
    fleet: Fleet
    improving: set[str]
    rounds: list[Round]
    sign: int
    reading: Sensor
    time_unit: str
    sensor_shares: dict[str, float]
    warnings: list[str]


def gather_evidence(document: Document, case: ResidualLifeCase) -> Evidence:
    if case.history is None:
        return _against_limit(read_readings(document.path(case.readings), case), case)
    history = read_readings(document.path(case.history), case)
    return _against_history(read_readings(document.path(case.readings), case, history.sensors), history)


def in_column_unit(value: float | str, unit: str) -> float:
    """A bare number as it is; one with a unit, in the unit of its column."""
    number, written = split_quantity(value) if isinstance(value, str) else (value, "")
    if not np.isfinite(number):
        raise RomashkaError("this is too large a number. Correct it.")
    if not written or (fold(written) == fold(unit) and unit):
        return number
    if not unit:
        raise RomashkaError(f"the column has no unit to turn '{value}' into. Give a bare number, as the column has it.")
    if (given := seconds_in(written)) and (wanted := seconds_in(unit)):
        return number * given / wanted
    return in_unit(parse_quantity(value, unit), unit)


def _against_limit(readings: Readings, case: ResidualLifeCase) -> Evidence:
    if len(readings.sensors) > 1:
        raise RomashkaError(
            "several readings are fused by what failures looked like; give --history, or name just one."
        )
    plain = [replace(path, values=path.values[:, 0]) for path in readings.paths]
    known = [path for path in plain if len(path.times)]
    if not known:
        raise RomashkaError(f"{readings.source}: there is not one whole reading. Check the columns.")
    with located("limit"):
        limit = _limit(case.limit or 0.0, readings.sensors[0], float(np.median([path.values[0] for path in known])))
    direction = case.direction or ("falling" if _is_efficiency(readings.sensors[0]) else None)
    sign = {"rising": 1, "falling": -1, None: 0}[direction] or wear_sign(known, limit)
    paths = [replace(path, values=sign * path.values) for path in plain]
    fleet, improving = _screened(paths, (), sign * limit)
    rounds = rounds_on_records(fleet)
    return Evidence(
        paths, fleet, improving, rounds, sign, readings.sensors[0], readings.time_unit, {}, readings.warnings
    )


def _limit(written: float | str, sensor: Sensor, typical: float) -> float:
    """An efficiency is a fraction or a percentage, and its size tells which."""
    if not _is_efficiency(sensor):
        return in_column_unit(written, sensor.unit)
    is_bare = not isinstance(written, str) or not split_quantity(written)[1]
    percent = in_column_unit(written, "%")
    percent *= 100 if is_bare and percent <= 1 else 1
    return percent if typical > 1 else percent / 100


def _is_efficiency(sensor: Sensor) -> bool:
    return fold(sensor.name) in map(fold, EFFICIENCY_NAMES)


def _against_history(readings: Readings, history: Readings) -> Evidence:
    measures = [(readings.time_unit, history.time_unit)]
    measures += [(own.unit, other.unit) for own, other in zip(readings.sensors, history.sensors, strict=True)]
    for own, other in measures:
        if fold(own) != fold(other):
            raise RomashkaError(
                f"{readings.source} has a column in '{own}' that {history.source} has in '{other}'. Use the same units."
            )
    failed = [path for path in history.paths if len(path.times) >= MIN_READINGS]
    if len(failed) < 2:
        raise RomashkaError(f"{history.source}: a history needs at least 2 units of {MIN_READINGS} readings each.")
    warnings = list(dict.fromkeys([*readings.warnings, *history.warnings]))
    if short := [path.name for path in history.paths if len(path.times) < MIN_READINGS]:
        warnings.append(f"{history.source}: left out for too few readings: {listed(short)}.")
    with located(history.source):
        index, limit = _learn(failed)
        rounds = rounds_on_failures(failed, _learn)
    paths = [index(path) for path in readings.paths]
    fleet, improving = _screened(paths, [index(path) for path in failed], limit)
    learnt = learn_health_index(failed)
    if len(history.sensors) == 1:
        sign, reading, shares = int(np.sign(learnt.weights[0])), history.sensors[0], {}
    else:
        sign, reading = 1, HEALTH_INDEX
        shares = {sensor.header: float(share) for sensor, share in zip(history.sensors, learnt.shares, strict=True)}
    return Evidence(paths, fleet, improving, rounds, sign, reading, readings.time_unit, shares, warnings)


def _learn(failed: Sequence[UnitPath]) -> tuple[Callable[[UnitPath], UnitPath], float]:
    """How to get one rising reading, and its mean at failure. A lone sensor keeps its own scale."""
    index = learn_health_index(failed)
    if len(index.weights) == 1:
        index = replace(index, weights=np.sign(index.weights), offset=0.0)
    return index.of, float(np.mean([index.of(path).values[-1] for path in failed]))


def _screened(paths: list[UnitPath], failed: Sequence[UnitPath], limit: float) -> tuple[Fleet, set[str]]:
    long_enough = [path for path in paths if len(path.times) >= MIN_READINGS]
    improving = improving_units(long_enough)
    return Fleet([path for path in long_enough if path.name not in improving], failed, limit), improving
