"""The unbalance that a lost rim piece, or one cut panel, leaves behind."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ...core.cylindrical import radii_of
from ...core.errors import RomashkaError
from ...geometry.generated.daisy import MAX_DEPTH, fit_daisy, removed_piece
from ...geometry.generated.dimensions import Daisy
from ...geometry.generated.impeller import Impeller
from ...materials.material import Material, part_materials
from ..loads.names import SPIN, load_factor

DEPTH_STEPS = 10


@dataclass(frozen=True)
class MissingPiece:
    event: str  # in words
    mass: float
    radius: float  # of its centre

    @property
    def unbalance(self) -> float:
        return self.mass * self.radius

    def force(self, speed: float) -> float:
        """On the bearings together, with a rigid rotor."""
        return self.unbalance * load_factor(SPIN, speed, speed)


def permissible_unbalance(grade: float, rotor_mass: float, speed: float) -> float:
    """A balance grade is the eccentricity times the angular speed (ISO 21940-11)."""
    return grade * rotor_mass / speed


def broken_shroud_piece(impeller: Impeller, material: Material) -> MissingPiece | None:
    """Of a plain wheel: about the deepest scallop that its shroud has room for."""
    for step in range(DEPTH_STEPS, 0, -1) if impeller.daisy is None else ():
        daisy = Daisy.model_construct(depth=MAX_DEPTH * impeller.outer_diameter * step / DEPTH_STEPS, discs="shroud")
        with suppress(RomashkaError):
            broken = replace(impeller, daisy=fit_daisy(impeller, daisy))
            event = f"a piece {1e3 * daisy.depth:.3g} mm deep is lost from the shroud"
            return MissingPiece(event, *_scallop(broken, material))
    return None


def single_cut_piece(impeller: Impeller, material: Material) -> MissingPiece | None:
    return MissingPiece("one panel alone is cut", *_scallop(impeller, material)) if impeller.daisy else None


def _scallop(impeller: Impeller, material: Material) -> tuple[float, float]:
    """The mass that one panel's cut takes, and the radius of its centre."""
    assert impeller.daisy
    hub, _, shroud = part_materials(material)
    mass, moment = 0.0, np.zeros(3)
    for disc, density in (("hub", hub.density), ("shroud", shroud.density)):
        if impeller.daisy.discs in (disc, "both"):
            volume, centre = removed_piece(replace(impeller, daisy=replace(impeller.daisy, discs=disc)))
            mass, moment = mass + density * volume, moment + density * volume * centre
    return mass, float(radii_of(moment)) / mass
