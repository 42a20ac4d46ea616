"""How the rate W varies across a fleet, and the life that follows when a deviation W t^α ends at a margin."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import brentq
from scipy.special import gammaln

from ...core.arrays import Floats
from .paths import NORMAL_SCORES, SHARES, FleetLife, Lives

RateLaw = Literal["normal", "weibull"]
WEIBULL_SHAPES = (0.2, 500.0)


@dataclass(frozen=True)
class NormalRate:
    mean: float
    deviation: float

    def log_density(self, rates: Floats) -> Floats:
        return normal_log_density(rates, self.mean, self.deviation)

    def life(self, margin: float, exponent: float) -> FleetLife:
        """F(t) = Φ((mean − margin / t^α) / deviation)."""
        rates = self.mean - self.deviation * NORMAL_SCORES
        lives = np.where(rates > 0, margin / np.where(rates > 0, rates, 1), np.inf) ** (1 / exponent)
        note = "With normal rates some units never wear, so the life has no mean and no variance; go by the median."
        return FleetLife(Lives(lives), None, None, note)


@dataclass(frozen=True)
class WeibullRate:
    mean: float
    shape: float

    @classmethod
    def with_moments(cls, mean: float, deviation: float) -> "WeibullRate":
        def excess(shape: float) -> float:
            return gammaln(1 + 2 / shape) - 2 * gammaln(1 + 1 / shape) - math.log1p((deviation / mean) ** 2)

        low, high = WEIBULL_SHAPES
        if excess(low) <= 0 or excess(high) >= 0:
            return cls(mean, low if excess(low) <= 0 else high)
        return cls(mean, float(brentq(excess, low, high)))  # pyright: ignore[reportArgumentType]

    @property
    def scale(self) -> float:
        return self.mean / math.gamma(1 + 1 / self.shape)

    def log_density(self, rates: Floats) -> Floats:
        logarithm = np.log(np.maximum(rates / self.scale, 1e-300))
        power = np.exp(np.minimum(self.shape * logarithm, 600))
        return np.where(rates > 0, math.log(self.shape / self.scale) + (self.shape - 1) * logarithm - power, -np.inf)

    def life(self, margin: float, exponent: float) -> FleetLife:
        """F(t) = exp(−(θ/t)^(αb)) with θ = (margin / scale)^(1/α); its n-th moment is θ^n Γ(1 − n/(αb))."""
        typical, tail = (margin / self.scale) ** (1 / exponent), exponent * self.shape
        lives = Lives(typical * (-np.log(SHARES)) ** (-1 / tail))
        why = f"The rates vary so widely (exponent × Weibull shape = {tail:.3g}) that the life has no"
        if tail <= 1:
            return FleetLife(lives, None, None, f"{why} mean and no variance; go by the median.")
        mean = typical * math.gamma(1 - 1 / tail)
        if tail <= 2:
            return FleetLife(lives, mean, None, f"{why} variance.")
        return FleetLife(lives, mean, math.sqrt(typical**2 * math.gamma(1 - 2 / tail) - mean**2))


def rate_law(name: RateLaw, mean: float, deviation: float) -> NormalRate | WeibullRate:
    """A Weibull rate is positive, so a fleet that on the whole does not wear can only have normal rates."""
    return WeibullRate.with_moments(mean, deviation) if name == "weibull" and mean > 0 else NormalRate(mean, deviation)


def normal_log_density(values: Floats, mean: Floats | float, deviation: Floats | float) -> Floats:
    return -0.5 * ((values - mean) / deviation) ** 2 - np.log(deviation * math.sqrt(math.tau))
