"""What a unit of each load does to a wheel. Any speed, and any load alone, is a sum of these.

The model is linear, so a solve for each load serves every speed and margin.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..core.arrays import Floats
from .loads.names import FIT, SPIN, TEMPERATURE, LoadFactors, load_factor
from .loads.shrink_fit import FitContact


@dataclass(frozen=True, eq=False)
class UnitResponse:
    """Of one load. Materials that share a solve share the arrays, and differ in the two scales."""

    displacement: Floats  # (nodes, 3)
    stress: Floats  # (sides, 6): a row for each material at a node
    strain: Floats | None  # (sides, 6), total; not kept for one isotropic material
    stress_scale: float = 1.0
    displacement_scale: float = 1.0

    def scaled(self, stress: float, displacement: float) -> "UnitResponse":
        return replace(
            self, stress_scale=stress * self.stress_scale, displacement_scale=displacement * self.displacement_scale
        )


@dataclass(frozen=True, eq=False)
class Superposition:
    """`rated_speed` is the one at which the gas pressure and the torque are given."""

    unit_responses: Mapping[tuple[str, int], UnitResponse]
    fit: FitContact | None
    rated_speed: float

    @property
    def loads(self) -> list[str]:
        return list(dict.fromkeys(name for name, _ in self.unit_responses))

    def factors(self, speed: float, without: str | None = None) -> LoadFactors:
        """The interference stays as it is, and the contact pressure follows from the other loads."""
        names = [name for name in self.loads if name != FIT]
        factors = {(name, 0): 0.0 if name == without else load_factor(name, speed, self.rated_speed) for name in names}
        return self.fit.with_contact(factors) if self.fit and without != FIT else factors

    @property
    def goes_with_speed_squared(self) -> bool:
        """Whether all stress does, so that the peak at any speed follows from that at the rated one."""
        return self.rated_speed > 0 and not {FIT, TEMPERATURE} & set(self.loads)

    def stress_ratio(self, speed: float) -> float:
        """Over the stress at the rated speed, where `goes_with_speed_squared`."""
        return load_factor(SPIN, speed, self.rated_speed) / load_factor(SPIN, self.rated_speed, self.rated_speed)

    def speed_for_stress_ratio(self, ratio: float) -> float:
        """The inverse of `stress_ratio`."""
        return self.rated_speed * ratio**0.5

    def displacement(self, factors: LoadFactors) -> Floats:
        return _total([(factor * unit.displacement_scale, unit.displacement) for factor, unit in self._of(factors)])

    def stress(self, factors: LoadFactors) -> Floats:
        return _total([(factor * unit.stress_scale, unit.stress) for factor, unit in self._of(factors)])

    def strain(self, factors: LoadFactors) -> Floats | None:
        terms = [
            (factor * unit.displacement_scale, unit.strain)
            for factor, unit in self._of(factors)
            if unit.strain is not None
        ]
        return _total(terms) if terms else None

    def _of(self, factors: LoadFactors) -> list[tuple[float, UnitResponse]]:
        return [(factor, self.unit_responses[key]) for key, factor in factors.items()]


def _total(terms: list[tuple[float, Floats]]) -> Floats:
    total = np.zeros_like(terms[0][1])
    for factor, values in terms:
        if factor:
            total += factor * values
    return total
