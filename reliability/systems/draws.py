"""Uncertain numbers, and the seeded draws of them that one Monte Carlo run shares."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from statistics import NormalDist

import numpy as np

from ...core.arrays import Floats

Sampler = Callable[[np.random.Generator, int], Floats]


@dataclass(frozen=True)
class Deviate:
    """An uncertain number. Whatever uses the same name gets the same draws."""

    name: str
    mean: float
    sample: Sampler = field(compare=False)


def lognormal_deviate(name: str, mean: float, error_factor: float, level: float = 0.95) -> Deviate:
    """The error factor is the quantile at `level` over the median."""
    sigma = math.log(error_factor) / NormalDist().inv_cdf(level)
    return Deviate(name, mean, lambda generator, count: mean * generator.lognormal(-(sigma**2) / 2, sigma, count))


@dataclass(frozen=True)
class Draws:
    """Without a source of generators, every deviate stands at its mean."""

    generator: Callable[[str], np.random.Generator] | None = None
    samples: int = 1
    _chosen: int | None = None
    _made: dict[str, Floats] = field(default_factory=dict)

    @property
    def count(self) -> int:
        return self.samples if self._chosen is None else 1

    def of(self, deviate: Deviate | None) -> Floats | float:
        """The draws of a deviate; 1 for a factor that is not uncertain."""
        if deviate is None or self.generator is None:
            return deviate.mean if deviate else 1.0
        if deviate.name not in self._made:
            self._made[deviate.name] = deviate.sample(self.generator(deviate.name), self.samples)
        made = self._made[deviate.name]
        return made if self._chosen is None else made[self._chosen]

    def only(self, number: int) -> "Draws":
        return replace(self, _chosen=number)


MEANS = Draws()
