"""A material that is the same in every direction."""

from dataclasses import dataclass, field

from ..core.arrays import Floats
from .fatigue import Fatigue
from .temperature import ROOM_TEMPERATURE, Retention, temperature_warnings


@dataclass(frozen=True)
class IsotropicMaterial:
    """Values are those at 20 °C. At least one of the two strengths is known."""

    name: str
    density: float
    youngs_modulus: float
    poisson_ratio: float
    yield_strength: float | None = None
    ultimate_strength: float | None = None
    thermal_expansion: float | None = None  # the mean from 20 °C
    modulus_retention: Retention = field(default_factory=Retention)
    yield_retention: Retention = field(default_factory=Retention)
    ultimate_retention: Retention = field(default_factory=Retention)
    expansion_retention: Retention = field(default_factory=Retention)
    temperature_limit: float | None = None
    fatigue: Fatigue | None = None
    notes: tuple[str, ...] = ()  # caveats that a report must state

    @property
    def strength(self) -> float:
        """What a safety factor is taken against: yield where there is one, otherwise ultimate."""
        return self.yield_strength or self.ultimate_strength or 0.0

    @property
    def strength_name(self) -> str:
        return "yield" if self.yield_strength else "ultimate"

    def modulus_at(self, temperature: float | Floats) -> Floats:
        return self.youngs_modulus * self.modulus_retention(temperature)

    def strength_at(self, temperature: float | Floats) -> Floats:
        return self.strength * self._strength_retention(temperature)

    def ultimate_at(self, temperature: float | Floats) -> Floats:
        """The ultimate strength, or the yield strength as its lower bound where it is not given."""
        if self.ultimate_strength is None:
            return self.strength_at(temperature)
        retention = self.ultimate_retention if self.ultimate_retention.is_known else self.yield_retention
        return self.ultimate_strength * retention(temperature)

    def thermal_strain(self, temperature: float | Floats) -> Floats:
        """The free strain on warming from 20 °C."""
        expansion = (self.thermal_expansion or 0.0) * self.expansion_retention(temperature)
        return expansion * (temperature - ROOM_TEMPERATURE)

    @property
    def knows_expansion(self) -> bool:
        return self.thermal_expansion is not None

    def temperature_warnings(self, coldest: float, hottest: float) -> list[str]:
        """Doubts about using the material over this range. A range past its tables is refused."""
        curves = {"Young's modulus": self.modulus_retention, f"{self.strength_name} strength": self._strength_retention}
        others = {"ultimate strength": self.ultimate_retention, "thermal expansion": self.expansion_retention}
        curves |= {label: curve for label, curve in others.items() if curve.is_known}
        return temperature_warnings(self.name, curves, self.temperature_limit, coldest, hottest)

    @property
    def _strength_retention(self) -> Retention:
        return self.yield_retention if self.yield_strength else self.ultimate_retention
