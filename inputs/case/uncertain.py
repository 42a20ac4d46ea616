"""An input known only within a range, and seeded draws of it."""

import zlib
from typing import Annotated, Generic, Literal, TypeVar

import numpy as np
from pydantic import Field

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from .section import Section

MAX_SAMPLES = 200_000
# The 95 % point of the standard normal law.
NORMAL_95 = 1.6448536269514722

Value = TypeVar("Value")


class Uncertain(Section, Generic[Value]):
    """The range of an input around its stated value."""

    low: Value
    """The lowest value; for a normal or lognormal law, the one with 5 % of the draws below it."""
    high: Value
    """The highest value; for a normal or lognormal law, the one with 5 % of the draws above it."""
    law: Literal["triangular", "uniform", "normal", "lognormal"] = "triangular"
    """How the draws spread. A triangular law peaks at the stated value; the others follow from low and high alone."""

    def check(self: "Uncertain[float]", stated: float) -> None:
        if not self.low < self.high:
            raise RomashkaError("low must be less than high.")
        if not self.low <= stated <= self.high:
            raise RomashkaError("the stated value lies outside low and high; widen the range or correct the value.")
        if self.law == "lognormal" and self.low <= 0:
            raise RomashkaError("a lognormal law needs a low above zero.")

    def sample(
        self: "Uncertain[float]",
        stated: float,
        generator: np.random.Generator,
        count: int,
        within: tuple[float, float] = (0.0, np.inf),
    ) -> Floats:
        """Draws in SI. A normal or lognormal law is cut off at `within`, the values that the input can take."""
        from scipy.special import ndtr, ndtri

        self.check(stated)
        if self.law == "triangular":
            return generator.triangular(self.low, stated, self.high, count)
        if self.law == "uniform":
            return generator.uniform(self.low, self.high, count)
        points = np.array([self.low, self.high, *within])
        low, high, least, most = np.log(np.maximum(points, 1e-300)) if self.law == "lognormal" else points
        centre, deviation = (low + high) / 2, (high - low) / (2 * NORMAL_95)
        shares = generator.uniform(ndtr((least - centre) / deviation), ndtr((most - centre) / deviation), count)
        draws = centre + deviation * ndtri(shares)
        return np.exp(draws) if self.law == "lognormal" else draws


class MonteCarlo(Section):
    """How uncertain inputs are drawn. They are drawn independently of each other."""

    samples: Annotated[int, Field(ge=100, le=MAX_SAMPLES)] = 2000
    """The number of draws."""
    seed: Annotated[int, Field(ge=0)] = 0
    """The same seed gives the same result."""

    def generator(self, name: str) -> np.random.Generator:
        """A stream of its own for each input, so that adding or moving one leaves the others' draws alone."""
        return np.random.default_rng([self.seed, zlib.crc32(name.encode(errors="replace"))])
