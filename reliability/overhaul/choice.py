"""Run on, overhaul or replace: what each costs over the same running time, as failures grow with age."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...core.arrays import Floats
from ..systems.assigned_life import rate_factor
from .machine import SHARES, WEIGHTS, Machine, Repairs

_STEPS = 60


@dataclass(frozen=True)
class Course:
    """A unit as one choice leaves it today.

    `condition` is its efficiency over the new one just after its last overhaul, and `failure_rate` the maker's.
    """

    name: str
    age: float
    since_overhaul: float
    condition: float
    failure_rate: float
    outlay: float = 0.0
    value_at_end: float = 0.0


@dataclass(frozen=True)
class Terms:
    """What all choices share. `discount` is continuous, per second of running."""

    horizon: float
    assigned_life: float
    growth: float
    failure_cost: float
    repair_time: float
    discount: float


@dataclass(frozen=True, eq=False)
class Outcome:
    """Present values, with the histories that lead to them at `times`."""

    course: Course
    times: Floats
    conditions: Floats
    failure_rates: Floats
    cumulative_cost: Floats
    loss_cost: float
    failure_cost: float
    value_left: float
    failures: float
    availability: float

    @property
    def total(self) -> float:
        return self.course.outlay + self.loss_cost + self.failure_cost - self.value_left


def overhauled(course: Course, machine: Machine, repairs: Repairs) -> Course:
    """An overhaul renews the efficiency, but not the age on which the failure rate depends."""
    condition = course.condition * float(repairs.kept(machine.wear.at(course.since_overhaul)))
    return replace(course, name="overhaul", since_overhaul=0.0, condition=condition, outlay=repairs.overhaul_cost)


def condition_after(course: Course, machine: Machine, time: float | Floats) -> Floats:
    return course.condition * (1 - machine.wear.at(course.since_overhaul + time))


def follow(course: Course, machine: Machine, terms: Terms) -> Outcome:
    """The course to the horizon, with no further overhaul or partial repair."""

    def rate(time: Floats) -> Floats:
        return course.failure_rate * rate_factor(course.age + time, terms.assigned_life, terms.growth)

    # The rate steps at the end of the assigned life, so that time is an edge.
    step = np.clip(terms.assigned_life - course.age, 0, terms.horizon)
    edges = np.unique(np.r_[np.linspace(0, terms.horizon, _STEPS + 1), step])
    times = np.array([start + (end - start) * SHARES for start, end in pairwise(edges)])
    spans = np.diff(edges)[:, None] * WEIGHTS
    present = spans * np.exp(-terms.discount * times)
    loss = (present * machine.loss_cost(condition_after(course, machine, times))).sum(axis=1)
    breakdowns = (present * rate(times) * terms.failure_cost).sum(axis=1)
    failures = float((spans * rate(times)).sum())
    return Outcome(
        course=course,
        times=edges,
        conditions=condition_after(course, machine, edges),
        failure_rates=rate(edges),
        cumulative_cost=course.outlay + np.r_[0.0, np.cumsum(loss + breakdowns)],
        loss_cost=float(loss.sum()),
        failure_cost=float(breakdowns.sum()),
        value_left=course.value_at_end * math.exp(-terms.discount * terms.horizon),
        failures=failures,
        availability=terms.horizon / (terms.horizon + failures * terms.repair_time),
    )
