"""How a part's chance of having failed grows with time. Times are in seconds, counted from the start of the mission."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from .assigned_life import equivalent_time, rate_factor
from .draws import Deviate, Draws

if TYPE_CHECKING:
    from ..life.laws import Law


class Chances(NamedTuple):
    """The probability of not failing and of failing. Each keeps its own digits when the other is close to 1."""

    survival: Floats
    failure: Floats


class Life(ABC):
    @abstractmethod
    def chances(self, times: Floats, draws: Draws) -> Chances:
        """Either the times or the draws are many. The result broadcasts to their number."""

    @property
    @abstractmethod
    def is_timed(self) -> bool: ...

    @property
    @abstractmethod
    def is_uncertain(self) -> bool: ...

    def share(self, fraction: float) -> "Life":
        """The failures that are due to one cause: by the beta-factor model, this fraction of the probability."""
        return _Fraction(self, fraction)


@dataclass(frozen=True)
class Fixed(Life):
    """A probability that does not depend on time."""

    survival: float
    failure: float
    factor: Deviate | None = None

    def chances(self, times: Floats, draws: Draws) -> Chances:
        factor = np.asarray(draws.of(self.factor))
        survival = self.survival + (1 - factor) * self.failure
        return Chances(np.maximum(survival, 0.0), np.minimum(factor * self.failure, 1.0))

    @property
    def is_timed(self) -> bool:
        return False

    @property
    def is_uncertain(self) -> bool:
        return self.factor is not None


@dataclass(frozen=True)
class Ageing(Life):
    """A life given by its cumulative hazard, the integral of its failure rate."""

    hazard: Callable[[Floats], Floats]
    rate: float
    """Failures per second of running in the long run, if each is repaired."""
    is_constant: bool = False
    factor: Deviate | None = None

    def chances(self, times: Floats, draws: Draws) -> Chances:
        with np.errstate(over="ignore"):
            hazard = self.hazard(times) * draws.of(self.factor)
        return Chances(np.exp(-hazard), 0.0 - np.expm1(-hazard))

    @property
    def is_timed(self) -> bool:
        return True

    @property
    def is_uncertain(self) -> bool:
        return self.factor is not None

    def share(self, fraction: float) -> "Ageing":
        """This fraction of the rate, so that the causes together give the part's own law exactly."""
        if not fraction:
            return constant_rate(0.0)
        return replace(self, hazard=lambda times: fraction * self.hazard(times), rate=fraction * self.rate)


@dataclass(frozen=True)
class _Fraction(Life):
    whole: Life
    fraction: float

    def chances(self, times: Floats, draws: Draws) -> Chances:
        survival, failure = self.whole.chances(times, draws)
        return Chances(survival + (1 - self.fraction) * failure, self.fraction * failure)

    @property
    def is_timed(self) -> bool:
        return self.whole.is_timed

    @property
    def is_uncertain(self) -> bool:
        return self.whole.is_uncertain


def constant_rate(rate: float) -> Ageing:
    return Ageing(lambda times: rate * times, rate, is_constant=True)


def past_assigned_life(rate: float, assigned_life: float, age: float) -> Ageing:
    """Repair does not make such a unit younger, so its availability follows from its rate at its present age."""
    return Ageing(
        lambda times: rate * equivalent_time(age, times, assigned_life), rate * float(rate_factor(age, assigned_life))
    )


def wearing_out(rate: float, start: float, shape: float, age: float) -> Ageing:
    """λ = rate until the part's running time reaches `start`, and the Weibull rate λ (t / start)^(shape - 1) after."""
    worn_from, steady_for = max(age, start), max(start - age, 0.0)

    def hazard(times: Floats) -> Floats:
        worn = np.expm1(shape * np.log1p(np.maximum(times - steady_for, 0.0) / worn_from))
        return rate * (np.minimum(times, steady_for) + worn * start / shape * (worn_from / start) ** shape)

    if shape * math.log(worn_from / start) > 100:
        raise RomashkaError("at this age the wear-out leaves no life at all; check age, start and shape.")
    return Ageing(hazard, 1 / _mean_life_with_wear(rate, start, shape))


def _mean_life_with_wear(rate: float, start: float, shape: float) -> float:
    from scipy.special import gamma, gammaincc

    steady, reduced = -math.expm1(-rate * start) / rate, rate * start / shape
    if reduced > 500:
        return steady
    worn = gamma(1 + 1 / shape) * gammaincc(1 / shape, reduced) * start / reduced ** (1 / shape)
    return steady + math.exp(reduced - rate * start) * float(worn)


def following_law(law: "Law", age: float) -> Ageing:
    """A part that has survived to `age`. Repair makes it as good as new."""
    if law.name == "exponential":
        return constant_rate(1 / law.mean_life)
    spent = float(law.log_survival(age)) if age else 0.0
    if not spent > -1e6 or not law.mean_life > 0:
        raise RomashkaError(f"by its {law.name} law the part cannot have lived to its age; check both and their units.")
    return Ageing(lambda times: np.maximum(spent - law.log_survival(age + times), 0.0), 1 / law.mean_life)
