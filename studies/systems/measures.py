"""Single measures of a solved system, as records."""

import math

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from ...reliability.systems.draws import MEANS, Draws
from ...reliability.systems.lives import Ageing
from ...reliability.systems.minimal_sets import MinimalSets
from ...reliability.systems.model import Part
from ...reliability.systems.repair import LongRun, part_long_run
from ...reliability.systems.system import System
from .case import Sampling
from .records import Bounds, Curve, Importance, MinimalSet, PartFigures, Repair

HOUR = 3600.0
MAX_DRAWN_VALUES = 50_000_000
_CURVE_POINTS = 61
_TIE = 1e-9


def ratio(numerator: float, denominator: float) -> float | None:
    quotient = float(numerator) / float(denominator) if denominator else math.inf
    return quotient if math.isfinite(quotient) else None


def importances(system: System, chances: Floats, failure: float) -> tuple[Importance, ...]:
    """The event whose removal gains most comes first."""
    rows = [
        Importance(
            name=event.name,
            probability=probability,
            birnbaum=birnbaum,
            gain_if_perfect=probability * birnbaum,
            fussell_vesely=ratio(probability * birnbaum, failure),
            risk_achievement_worth=ratio(if_failed, failure),
            risk_reduction_worth=ratio(failure, if_sound) if failure else None,
            risk_reduction_is_infinite=bool(failure) and ratio(failure, if_sound) is None,
        )
        for event, probability, if_sound, if_failed, birnbaum in zip(
            system.events, chances[:, 1], *system.diagram.sensitivity(chances), strict=True
        )
    ]
    return tuple(sorted(rows, key=lambda row: (-float(f"{row.gain_if_perfect:.10e}"), row.name)))


def weakest_links(rows: tuple[Importance, ...]) -> tuple[str, ...]:
    most = max((row.gain_if_perfect for row in rows), default=0.0)
    return tuple(row.name for row in rows if row.gain_if_perfect > most * (1 - _TIE) > 0)


def likeliest_sets(system: System, sets: MinimalSets | None, chances: Floats, most: int) -> tuple[MinimalSet, ...]:
    found = [
        MinimalSet(
            members=tuple(sorted(system.events[level].name for level in levels)), probability=chances[levels].prod()
        )
        for levels in (sets.likeliest(chances, most) if sets else ())
    ]
    return tuple(sorted(found, key=lambda row: (-float(f"{row.probability:.10e}"), row.members)))


def part_figures(part: Part, mission: Floats) -> PartFigures:
    survival, failure = part.life.chances(mission, MEANS)
    long_run = part_long_run(part) if part.repair_time else None
    return PartFigures(
        name=part.name,
        reliability=survival.item(),
        probability=failure.item(),
        failure_rate_per_h=part.life.rate * HOUR if isinstance(part.life, Ageing) else None,
        repair_time_h=part.repair_time and part.repair_time / HOUR,
        unavailability=long_run.unavailability if long_run else None,
    )


def repair_figures(
    run: LongRun, monotone: bool, mission_time: float, reliability: float, planned_use: float | None
) -> Repair:
    frequency = run.frequency * HOUR if monotone else 0.0
    up_time = ratio(run.availability, frequency)
    return Repair(
        availability=run.availability,
        unavailability=run.unavailability,
        failure_frequency_per_h=frequency if monotone else None,
        mean_up_time_h=up_time,
        mean_down_time_h=ratio(run.unavailability, frequency),
        estimated_reliability=math.exp(-mission_time / HOUR / up_time) if up_time else None,
        operational_availability=run.availability * reliability,
        technical_use=None if planned_use is None else planned_use * run.availability,
    )


def bounds(system: System, mission: Floats, sampling: Sampling) -> Bounds:
    if sampling.samples * len(system.events) > MAX_DRAWN_VALUES:
        most = MAX_DRAWN_VALUES // len(system.events)
        raise RomashkaError(
            f"monte_carlo.samples: with {len(system.events)} events the limit is {most}; ask for fewer."
        )
    survival, failure = system.chances(mission, Draws(sampling.generator, sampling.samples))
    tails = [(1 - sampling.confidence) / 2, (1 + sampling.confidence) / 2]
    lower, upper = np.quantile(failure, tails)
    least, most = np.quantile(survival, tails)
    return Bounds(
        confidence=sampling.confidence,
        mean_probability=float(failure.mean()),
        median_probability=float(np.median(failure)),
        probability_low=lower,
        probability_high=upper,
        reliability_low=least,
        reliability_high=most,
    )


def curve(system: System, mission_time: float) -> Curve:
    """Up to twice the mission time."""
    times = np.linspace(0.0, 2 * mission_time, _CURVE_POINTS)
    survival, failure = system.chances(times)
    return Curve(times_h=tuple(times / HOUR), reliability=tuple(survival), probability=tuple(failure))
