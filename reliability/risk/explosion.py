"""The probability of an explosion inside a machine, after GOST 12.1.004-91 as Yumaguzin and Bashirov give it."""

import math
from collections.abc import Iterable

from ...core.errors import RomashkaError


def cause_probability(durations: Iterable[float], observed: float, safety_factor: float) -> float:
    """Q = Kσ Σ τ / τp: the share of the observed time in which the cause was present, times a safety factor."""
    present = math.fsum(durations)
    if present > observed:
        raise RomashkaError("its durations add up to more than the time observed; check them and their units.")
    return min(safety_factor * present / observed, 1.0)


def any_cause(probabilities: Iterable[float]) -> float:
    """1 - Π (1 - Q) for independent causes, with no loss of digits when they are rare."""
    combined = 0.0
    for probability in probabilities:
        combined += (1 - combined) * probability
    return combined
