"""What a unit of each load does to a wheel. Any speed, and any load alone, is a sum of these."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...inputs.arrays import Floats
from .fit import Fit
from .names import COATING, FIT, PRESSURE, SPIN, TEMPERATURE, TORQUE, Weights


@dataclass(frozen=True, eq=False)
class Effect:
    """Of one load. Materials that share a solve share the arrays, and differ in the two scales."""

    displacement: Floats  # (nodes, 3)
    stress: Floats  # (nodes, 6)
    strain: Floats | None  # (nodes, 6), total; not kept for one isotropic material
    stress_scale: float = 1.0
    displacement_scale: float = 1.0

    def scaled(self, stress: float, displacement: float) -> "Effect":
        return replace(
            self, stress_scale=stress * self.stress_scale, displacement_scale=displacement * self.displacement_scale
        )


@dataclass(frozen=True, eq=False)
class Response:
    """`rated_speed` is the one at which the gas pressure and the torque are given."""

    effects: Mapping[tuple[str, int], Effect]
    fit: Fit | None
    rated_speed: float

    @property
    def loads(self) -> list[str]:
        return list(dict.fromkeys(name for name, _ in self.effects))

    def weights(self, speed: float, without: str | None = None) -> Weights:
        """Pressure rise and torque go with the square of the speed; temperature and interference stay as they are."""
        gas = (speed / self.rated_speed) ** 2 if self.rated_speed else 1.0
        by_load = {SPIN: speed**2, COATING: speed**2, PRESSURE: gas, TORQUE: gas, TEMPERATURE: 1.0}
        weights = {(name, 0): 0.0 if name == without else by_load[name] for name in self.loads if name != FIT}
        return self.fit.with_contact(weights) if self.fit and without != FIT else weights

    def displacement(self, weights: Weights) -> Floats:
        return _total(
            [(weight * effect.displacement_scale, effect.displacement) for weight, effect in self._of(weights)]
        )

    def stress(self, weights: Weights) -> Floats:
        return _total([(weight * effect.stress_scale, effect.stress) for weight, effect in self._of(weights)])

    def strain(self, weights: Weights) -> Floats | None:
        terms = [(weight * e.displacement_scale, e.strain) for weight, e in self._of(weights) if e.strain is not None]
        return _total(terms) if terms else None

    def _of(self, weights: Weights) -> list[tuple[float, Effect]]:
        return [(weight, self.effects[key]) for key, weight in weights.items()]


def _total(terms: list[tuple[float, Floats]]) -> Floats:
    total = np.zeros_like(terms[0][1])
    for weight, values in terms:
        if weight:
            total += weight * values
    return total
