"""A wheel with arc blades after erosion, and the limits of wear on any built wheel."""

from dataclasses import replace
from math import sin

from ...core.errors import RomashkaError, located
from ..lengths import limit_text, millimetres
from .dimensions import Erosion
from .impeller import Impeller
from .limits import MIN_THICKNESS, check_fillet, check_fit

WORN = "the wheel after geometry.erosion"


def eroded(new: Impeller, erosion: Erosion) -> Impeller:
    """The flow walls recede and the discs' backs stay. The leading edge and the fillets' radius are kept."""
    if not erosion.wears:
        return new
    depth = erosion.on_discs
    axial = depth / sin(new.passage.shroud.sweep)  # the shroud's thicknesses are taken along the axis
    thinnest = MIN_THICKNESS * new.outer_diameter
    check_wear("blades", erosion.on_blades, (new.blade_thickness - thinnest) / 2)
    walls = {"hub_disc_rim_thickness": depth, "shroud_rim_thickness": axial, "eye_ring_thickness": depth}
    check_wear("discs", depth, min(getattr(new, key) for key in walls) - thinnest)
    changes = {key: -lost for key, lost in walls.items()} | {
        "blade_thickness": -2 * erosion.on_blades,
        "hub_disc_thickness": -depth,
        "shroud_thickness": -axial,
        "hub_diameter": -2 * depth,
        "eye_diameter": 2 * depth,
        "hub_bend_radius": depth,
        "shroud_bend_radius": -depth,
        "inlet_width": 2 * depth,
        "outlet_width": depth + axial,
    }
    worn = replace(new, erosion=erosion, new=new, **{key: getattr(new, key) + by for key, by in changes.items()})
    with located(WORN):
        check_fit(worn)
        check_fillet(worn)
    return worn


def check_wear(parts: str, depth: float, most: float) -> None:
    if depth and depth > most:
        raise RomashkaError(
            f"geometry.erosion takes {millimetres(depth)} off the {parts}, which wears them through, or too nearly so "
            f"to be meshed. The limit is {limit_text(most)}."
        )
