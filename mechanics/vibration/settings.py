"""Which modes are wanted, at which speeds, and what excites them."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats

MAX_MODES = 40  # for each nodal diameter
MAX_ORDER = 200
MIN_BLADE_COUNT, MAX_BLADE_COUNT = 2, 100
SEPARATION, MAX_SEPARATION = 0.1, 0.5
BEYOND_RANGE = 1.1  # how far a Campbell diagram goes past the highest running speed
STEPS = 16


@dataclass(frozen=True)
class ModalSettings:
    """Speeds are in rad/s. `low` to `high` is the operating range."""

    rated: float
    low: float
    high: float
    listed: tuple[float, ...]  # the speeds at which frequencies are wanted
    orders: tuple[int, ...] = ()  # excitations, in cycles a revolution
    separation: float = SEPARATION
    count: int | None = None
    blade_count: int | None = None
    required: tuple[int, ...] = ()  # nodal diameters that were asked for by number, and so need a mode however high

    def reach(self, order: int | None = None) -> float:
        """The highest angular frequency that an order, by default the highest, comes too near to."""
        return (order or max(self.orders, default=0)) * self.high * (1 + self.separation)

    @property
    def needed(self) -> Floats:
        return np.array([self.rated, self.low, self.high, *self.listed])

    @property
    def grid(self) -> Floats:
        """The speeds through which modes are followed."""
        top = max(BEYOND_RANGE * self.high, self.needed.max())
        return np.unique(np.r_[np.linspace(0, top, STEPS + 1), self.needed])
