"""Repairable systems in the long run. Each failed part is repaired at once and on its own."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from .draws import MEANS
from .lives import Ageing
from .model import Part
from .standby import ColdStandby
from .system import System


class LongRun(NamedTuple):
    availability: float
    unavailability: float
    frequency: float
    """Failures per second of calendar time."""


def part_long_run(part: Part) -> LongRun | None:
    """A = μ / (λ + μ). A plain probability is taken as the share of the time. None if the part wears unrepaired."""
    life = part.life
    if isinstance(life, ColdStandby):
        return _standby_long_run(life)
    if not life.is_timed:
        survival, failure = life.chances(np.zeros(1), MEANS)
        return LongRun(survival.item(), failure.item(), 0.0)
    if not isinstance(life, Ageing) or (part.repair_time is None and life.rate):
        return None
    odds = life.rate * (part.repair_time or 0.0)
    return LongRun(1 / (1 + odds), odds / (1 + odds), life.rate / (1 + odds))


def system_long_run(system: System) -> LongRun | None:
    """The system fails when a part fails while it is critical, so its frequency sums theirs by Birnbaum's measure.

    That frequency holds for a monotone system only.
    """
    events = [part_long_run(event) for event in system.events]
    if None in events:
        return None
    states = np.array(events, dtype=float).reshape(-1, 3)
    available, unavailable = system.diagram.chances(states[None, :, :2])
    frequency = system.diagram.sensitivity(states[:, :2]).birnbaum @ states[:, 2]
    return LongRun(available.item(), unavailable.item(), float(frequency))


def _standby_long_run(standby: ColdStandby) -> LongRun | None:
    """A Markov chain over the sets of failed members, each of which is taken to have constant rates."""
    members = [run for member in standby.members if (run := system_long_run(member)) and run.frequency]
    fixed = any(not event.life.is_timed for member in standby.members for event in member.events)
    if fixed or len(members) < len(standby.members):
        return None
    states: dict[frozenset[int], int] = {frozenset(): 0}
    order, moves = [frozenset[int]()], []
    for state in order:
        for target, rate in _moves(state, standby, members):
            if rate > 0:
                if target not in states:
                    states[target] = len(order)
                    order.append(target)
                moves.append((states[state], states[target], rate))
    rates = np.zeros((len(order), len(order)))
    for source, target, rate in moves:
        rates[source, target] += rate
    shares = _stationary(rates.copy())
    down = np.array([len(members) - len(state) < standby.running for state in order])
    frequency = shares[~down] @ rates[~down][:, down].sum(axis=1)
    return LongRun(float(shares[~down].sum()), float(shares[down].sum()), float(frequency))


def _moves(
    failed: frozenset[int], standby: ColdStandby, members: Sequence[LongRun]
) -> Iterator[tuple[frozenset[int], float]]:
    """The first sound members run. A spare that fails to start goes to repair. In a block that is down, none runs."""
    for number in failed:
        yield failed - {number}, members[number].frequency / members[number].unavailability
    sound = [number for number in range(len(members)) if number not in failed]
    for number in sound[: standby.running] if len(sound) >= standby.running else ():
        state, rate = failed | {number}, members[number].frequency / members[number].availability
        for spare in sound[standby.running :]:
            yield state, rate * standby.start_probability
            state, rate = state | {spare}, rate * (1 - standby.start_probability)
        yield state, rate


def _stationary(rates: Floats) -> Floats:
    """By the elimination of Grassmann, Taksar and Heyman, which never subtracts."""
    for state in range(len(rates) - 1, 0, -1):
        rates[:state, state] /= rates[state, :state].sum()
        rates[:state, :state] += np.outer(rates[:state, state], rates[state, :state])
    shares = np.ones(len(rates))
    for state in range(1, len(rates)):
        shares[state] = shares[:state] @ rates[:state, state]
    return shares / shares.sum()
