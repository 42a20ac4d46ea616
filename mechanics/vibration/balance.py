"""The unbalance that a lost rim piece, or one cut panel, leaves behind."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ...core.cylindrical import radii_of
from ...core.errors import RomashkaError
from ...geometry.daisy.fitting import MAX_DEPTH
from ...geometry.daisy.options import Daisy
from ...geometry.designs import Design, removed_piece, with_daisy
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


def broken_rim_piece(impeller: Design, material: Material) -> MissingPiece | None:
    """Of a plain wheel: about the deepest scallop that its shroud, or an open wheel's disc, has room for."""
    disc, name = ("shroud", "shroud") if impeller.is_closed else ("hub", "disc")
    for step in range(DEPTH_STEPS, 0, -1) if impeller.daisy is None else ():
        daisy = Daisy.model_construct(depth=MAX_DEPTH * impeller.outer_diameter * step / DEPTH_STEPS, discs=disc)
        with suppress(RomashkaError):
            broken = with_daisy(impeller, daisy)
            event = f"a piece {1e3 * daisy.depth:.3g} mm deep is lost from the {name}"
            return MissingPiece(event, *_scallop(broken, material))
    return None


def single_cut_piece(impeller: Design, material: Material) -> MissingPiece | None:
    return MissingPiece("one panel alone is cut", *_scallop(impeller, material)) if impeller.daisy else None


def _scallop(impeller: Design, material: Material) -> tuple[float, float]:
    """The mass that one panel's cut takes, and the radius of its centre."""
    assert impeller.daisy
    hub, _, shroud = part_materials(material)
    mass, moment = 0.0, np.zeros(3)
    for disc, density in (("hub", hub.density), ("shroud", shroud.density)):
        if impeller.daisy.discs in (disc, "both"):
            volume, centre = removed_piece(impeller, disc)
            mass, moment = mass + density * volume, moment + density * volume * centre
    return mass, float(radii_of(moment)) / mass
