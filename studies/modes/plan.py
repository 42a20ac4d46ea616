"""The speeds and excitations of one variant, with every default worked out."""

from dataclasses import dataclass
from typing import Any

from ...core.errors import located
from ...inputs.unit_names import RPM
from ..impeller.case import Variant
from .case import Modes, read_modes

MIN_SPEED_RATIO = 0.7  # of the rated speed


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

    def arguments(self) -> dict[str, Any]:
        """For `solve_modes`."""
        return {
            "count": self.settings.count,
            "speeds": self.listed,
            "orders": list(self.orders),
            "operating_range": (self.low, self.high) if self.high else None,
            "separation": self.settings.separation,
            "blade_count": self.settings.blade_count,
        }

    def filled(self) -> Modes:
        running = (self.low, self.high) if self.high else None
        return self.settings.model_copy(update={"speeds": self.listed, "operating_range": running})


def make_plan(variant: Variant) -> Plan:
    settings = read_modes(variant)
    with located(variant.document.name):
        rated = variant.case.rated_load.speed
    usual = (MIN_SPEED_RATIO * rated, variant.case.service.maximum_continuous * rated)
    return Plan(settings, rated, *(settings.operating_range or usual))


def in_rpm(speed: float) -> float:
    """Rounded, so that a speed typed in rpm comes back as typed."""
    return round(float(speed) / RPM, 8)
