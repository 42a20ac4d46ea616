"""A unit that loses efficiency as it runs, and what the loss costs. SI units; time is running time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
# Gauss points for the mean over (0, 1), drawn towards 0, where wear that goes as a root of time is steep.
SHARES = ((_NODES + 1) / 2) ** 2
WEIGHTS = _WEIGHTS * (_NODES + 1) / 2


@dataclass(frozen=True)
class WearCurve:
    """The share of efficiency lost since the last overhaul: `loss` at the time `after`.

    It follows a power of time, or else the parabola through `halfway_loss`, held level past its peak.
    """

    loss: float
    after: float
    exponent: float = 1.0
    halfway_loss: float | None = None

    def at(self, time: ArrayLike) -> Floats:
        reduced = np.asarray(time, dtype=float) / self.after
        if self.halfway_loss is None:
            return self.loss * reduced**self.exponent
        slope, bend = 4 * self.halfway_loss - self.loss, 2 * self.loss - 4 * self.halfway_loss
        reduced = np.minimum(reduced, -slope / (2 * bend)) if bend < 0 else reduced
        return reduced * (slope + bend * reduced)


@dataclass(frozen=True)
class Machine:
    """`fuel_price` is per joule of heat. `output_value` is the loss per second if all the output were lost."""

    power: float
    efficiency: float
    lowest_efficiency: float
    fuel_price: float
    wear: WearCurve
    output_value: float = 0.0

    def fuel_cost(self, efficiency: ArrayLike) -> Floats:
        """Per second, at the same shaft power."""
        return self.power * self.fuel_price / np.asarray(efficiency, dtype=float)

    def loss_cost(self, condition: ArrayLike) -> Floats:
        """Per second, over a new unit: extra fuel and lost output. `condition` is efficiency over the new one."""
        share = np.asarray(condition, dtype=float)
        return (1 - share) * (self.fuel_cost(self.efficiency * share) + self.output_value)

    def allows(self, condition: ArrayLike) -> np.ndarray:
        return self.efficiency * np.asarray(condition) >= self.lowest_efficiency * (1 - 1e-12)


@dataclass(frozen=True)
class Repairs:
    """Costs include the downtime.

    An overhaul takes away the wear but for `unrecovered`, which stays for good. A partial repair takes away the share
    `recovery` of the wear gathered since the repair before it.
    """

    overhaul_cost: float
    unrecovered: float
    partial_cost: float = 0.0
    recovery: float = 0.0

    def kept(self, wear: ArrayLike) -> Floats:
        """The factor on efficiency that an overhaul leaves behind. It never makes a unit worse than it found it."""
        return 1 - np.minimum(self.unrecovered, wear)
