"""The interval between overhauls that pays best."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from .machine import SHARES, WEIGHTS, Machine, Repairs

MAX_OVERHAULS = 200


@dataclass(frozen=True)
class Plan:
    """Equal cycles, each with equally spaced partial repairs. Costs are over those of a unit that stays new."""

    interval: float
    cycles: int
    overhauls: int
    partial_repairs: int
    loss_cost: float
    repair_cost: float
    lowest_condition: float

    @property
    def cost_rate(self) -> float:
        return (self.loss_cost + self.repair_cost) / (self.interval * self.cycles)


def conditions(
    machine: Machine, repairs: Repairs, interval: float, cycles: int, partial_repairs: int, shares: Floats
) -> Floats:
    """Efficiency over the new one, by cycle, by stretch between repairs, and at the given shares of that stretch."""
    stretch = interval / (partial_repairs + 1)
    starts = stretch * np.arange(partial_repairs + 1)[:, None]
    removed = repairs.recovery * machine.wear.at(starts)
    at_overhaul = min(float(machine.wear.at(interval) - removed[-1, 0]), 1.0)
    levels = repairs.kept(at_overhaul) ** np.arange(cycles)
    return levels[:, None, None] * (1 - machine.wear.at(starts + stretch * shares) + removed)


def cheapest(plans: Iterable[Plan | None]) -> Plan | None:
    return min(filter(None, plans), key=lambda plan: plan.cost_rate, default=None)


def life_plan(
    machine: Machine, repairs: Repairs, life: float, overhauls: int, partial_counts: Sequence[int]
) -> Plan | None:
    """The best plan with so many overhauls, none at the end; None if all fall below the lowest efficiency."""
    cycles = overhauls + 1
    return cheapest(_plan(machine, repairs, life / cycles, cycles, overhauls, count) for count in partial_counts)


def life_plans(machine: Machine, repairs: Repairs, life: float, partial_counts: Sequence[int]) -> list[Plan]:
    """The plan for each number of overhauls, until overhauls alone cost more than the best plan."""
    plans: list[Plan] = []
    for overhauls in range(MAX_OVERHAULS + 1):
        if plan := life_plan(machine, repairs, life, overhauls, partial_counts):
            plans.append(plan)
        best = cheapest(plans)
        if best and overhauls > 2 * best.overhauls + 4 and overhauls * repairs.overhaul_cost > best.cost_rate * life:
            break
    return plans


def best_cycle(machine: Machine, repairs: Repairs, longest: float, partial_counts: Sequence[int]) -> Plan | None:
    """The one cycle from new that maximises (∫ c dt - C) / t, as if overhauls restored everything.

    None if a longer cycle pays better all the way to `longest`, or if no cycle is allowed.
    """
    best = cheapest(_best_cycle(machine, repairs, longest, count) for count in partial_counts)
    return best if best and best.interval < longest * (1 - 1e-6) else None


def _best_cycle(machine: Machine, repairs: Repairs, longest: float, partial_repairs: int) -> Plan | None:
    # A grid that closes in, since the best cycle may lie on the edge of those allowed.
    intervals, best = np.geomspace(1e-5 * longest, longest, 33), None
    for _ in range(12):
        plans = [_plan(machine, repairs, float(interval), 1, 1, partial_repairs) for interval in intervals]
        index = int(np.argmin([plan.cost_rate if plan else math.inf for plan in plans]))
        best = plans[index]
        intervals = np.geomspace(intervals[max(index - 1, 0)], intervals[min(index + 1, len(plans) - 1)], 9)
    return best


def _plan(
    machine: Machine, repairs: Repairs, interval: float, cycles: int, overhauls: int, partial_repairs: int
) -> Plan | None:
    condition = conditions(machine, repairs, interval, cycles, partial_repairs, np.r_[SHARES, 1.0])
    lowest = float(condition.min())
    if not machine.allows(lowest):
        return None
    loss = interval / (partial_repairs + 1) * float((machine.loss_cost(condition[..., :-1]) @ WEIGHTS).sum())
    spent = overhauls * repairs.overhaul_cost + cycles * partial_repairs * repairs.partial_cost
    return Plan(interval, cycles, overhauls, partial_repairs, loss, spent, lowest)
