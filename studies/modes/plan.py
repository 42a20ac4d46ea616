"""The speeds and excitations of one variant, with every default worked out."""

from dataclasses import dataclass

import numpy as np

from ...inputs.arrays import Floats
from ...inputs.errors import located
from ...inputs.unit_names import RPM
from ..impeller.case import Variant
from .case import Modes, read_modes

LOWEST_SHARE = 0.7  # of the rated speed
BEYOND_RANGE = 1.1  # how far a Campbell diagram goes past the highest running speed
STEPS = 16


@dataclass(frozen=True)
class Plan:
    """Speeds are in rad/s. A wheel at rest has the range (0, 0), and nothing excites it."""

    settings: Modes
    rated: float
    low: float
    high: float

    @property
    def listed(self) -> tuple[float, ...]:
        return tuple(dict.fromkeys(self.settings.speeds)) or (self.rated,)

    @property
    def orders(self) -> dict[int, str]:
        return self.settings.orders if self.high else {}

    def reach(self, order: int | None = None) -> float:
        """The highest angular frequency that an order, by default the highest, comes too near to."""
        return (order or max(self.orders, default=0)) * self.high * (1 + self.settings.separation)

    @property
    def needed(self) -> Floats:
        return np.array([self.rated, self.low, self.high, *self.listed])

    @property
    def grid(self) -> Floats:
        """The speeds through which modes are followed."""
        top = max(BEYOND_RANGE * self.high, self.needed.max())
        return np.unique(np.r_[np.linspace(0, top, STEPS + 1), self.needed])

    def filled(self) -> Modes:
        running = (self.low, self.high) if self.high else None
        return self.settings.model_copy(update={"speeds": self.listed, "operating_range": running})


def make_plan(variant: Variant) -> Plan:
    settings = read_modes(variant)
    with located(variant.document.name):
        rated = variant.case.rated_load.rated_speed
    usual = (LOWEST_SHARE * rated, variant.case.service.maximum_continuous * rated)
    return Plan(settings, rated, *(settings.operating_range or usual))


def in_rpm(speed: float) -> float:
    """Rounded, so that a speed typed in rpm comes back as typed."""
    return round(float(speed) / RPM, 8)
