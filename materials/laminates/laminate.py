"""A fibre composite: plies and their lay-up. An orthotropic material is a laminate of one ply."""

from dataclasses import dataclass, field
from typing import Literal

from ..fatigue import Fatigue
from ..temperature import ROOM_TEMPERATURE, Retention, temperature_warnings
from .layup import layup_faults
from .ply import Ply
from .stack import Stack


@dataclass(frozen=True)
class Laminate:
    """The lay-up fills each wall, whatever its thickness. Values are those at 20 °C."""

    name: str
    density: float
    ply: Ply
    layup: tuple[float, ...] = (0.0,)
    axes: Literal["walls", "polar"] = "walls"
    matrix_modulus_retention: Retention = field(default_factory=Retention)
    matrix_strength_retention: Retention = field(default_factory=Retention)
    temperature_limit: float | None = None
    fatigue: Fatigue | None = None
    notes: tuple[str, ...] = ()

    @property
    def strength(self) -> None:
        """No one stress stands for a laminate's strength."""
        return None

    @property
    def strength_name(self) -> str:
        return "first-ply failure"

    @property
    def knows_expansion(self) -> bool:
        return self.ply.thermal_expansions is not None

    def stack_at(self, temperature: float) -> Stack:
        shares = float(self.matrix_modulus_retention(temperature)), float(self.matrix_strength_retention(temperature))
        return Stack(self.ply.with_matrix_softened(*shares), self.layup)

    def layup_warnings(self) -> list[str]:
        warnings = []
        if faults := layup_faults(self.layup):
            warnings.append(
                f"{self.name}: the lay-up is unbalanced: {', and '.join(faults)}. "
                "Such a wall shears or warps under a plain pull, and on cooling from the cure."
            )
        if (share := self.stack_at(ROOM_TEMPERATURE).order_share) < 1:
            warnings.append(
                f"{self.name}: with only {len(self.layup)} plies through the wall, the model holds {share:.0%} of the "
                'effect of their order. If the group is repeated in the real wall, say so, as in "(0/90)8s".'
            )
        return warnings

    def temperature_warnings(self, coldest: float, hottest: float) -> list[str]:
        """Doubts about using the material over this range. A range past its tables is refused."""
        curves = {"matrix modulus": self.matrix_modulus_retention, "matrix strength": self.matrix_strength_retention}
        return temperature_warnings(self.name, curves, self.temperature_limit, coldest, hottest)
