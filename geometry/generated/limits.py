"""Whether a wheel's dimensions fit together. Each refusal names a key and its limit."""

from math import pi, sin

import numpy as np

from ...core.errors import RomashkaError
from ..lengths import limit_text, millimetres
from ..sizing.ranges import check_blade_angle, check_outer_diameter
from .dimensions import MAX_BLADES, MIN_BLADES
from .impeller import Impeller
from .sector import OVERSHOOT, parting_points, parting_radii

# Shares of the outer diameter.
MIN_THICKNESS = 0.001
MAX_THICKNESS = 0.25
MIN_FILLET = 0.001
WALLS = ("hub_disc_thickness", "hub_disc_rim_thickness", "shroud_thickness", "shroud_rim_thickness")
OTHER_SIZES = ("blade_thickness", "eye_ring_thickness", "eye_ring_length", "inlet_width", "outlet_width")


def fillet_footprint(slope: float) -> float:
    """How far a fillet of unit radius can spread from the blade, over a wall at an angle to the radial plane."""
    return 1 + abs(sin(slope))


def check_fit(wheel: Impeller) -> None:
    """Refuse dimensions that make no wheel. The fillets and the daisy cut are judged separately."""
    diameter = wheel.outer_diameter
    check_outer_diameter(diameter, "geometry.outer_diameter gives")
    for key in ("inlet_blade_angle", "outlet_blade_angle"):
        check_blade_angle(getattr(wheel, key), f"geometry.{key} is", "Check the angle and its unit.")
    thinnest = MIN_THICKNESS * diameter
    for key in (*WALLS, *OTHER_SIZES, "hub_bend_radius", "shroud_bend_radius"):
        _require(wheel, key, thinnest, MAX_THICKNESS * diameter, "for this outer diameter")
    _require(wheel, "inlet_diameter", 0.1 * diameter, 0.8 * diameter, "for this outer diameter")
    inlet, width = wheel.inlet_diameter, wheel.inlet_width
    circle = "for the circle of diameter inlet_width at inlet_diameter"
    _require(wheel, "hub_diameter", 0.05 * diameter, inlet - width - thinnest, f"{circle} to clear the hub")
    lowest_eye = wheel.hub_diameter + 10 * thinnest
    _require(wheel, "eye_diameter", lowest_eye, inlet + width - thinnest, f"{circle} to touch the shroud")
    _require(wheel, "hub_bend_radius", thinnest, 0.45 * diameter - wheel.hub_diameter / 2, "to end inside the rim")
    _require(wheel, "bore_diameter", 0.02 * diameter, wheel.hub_diameter - 4 * thinnest, "to lie inside hub_diameter")
    for disc in ("hub_disc", "shroud"):
        root = getattr(wheel, f"{disc}_thickness")
        _require(wheel, f"{disc}_rim_thickness", thinnest, root, f"to be no thicker than {disc}_thickness")
    _check_section(wheel)
    _check_blades(wheel)


def largest_fillet(wheel: Impeller) -> tuple[float, str]:
    """The largest radius that the blades' roots can take, and what sets it."""
    passage, camber, half = wheel.passage, wheel.camber, wheel.blade_thickness / 2
    outer, shroud = wheel.outer_diameter / 2, passage.shroud
    margin = MIN_THICKNESS * wheel.outer_diameter
    edge_angle = float(shroud.locate(*wheel.leading_edge()[1:].T)[1][0])
    radii = np.linspace(wheel.inlet_diameter / 2, outer + 2 * half + wheel.outlet_width, 60)
    heights = np.array([shroud.height(radius) for radius in radii])
    narrowest = min(float(passage.hub.locate(radii, heights)[0].min()), wheel.inlet_width)
    across = 0.9 * narrowest / (1 + fillet_footprint(shroud.sweep - pi / 2))
    between = (_half_gap(wheel) - half - margin) / fillet_footprint(edge_angle - pi / 2)
    in_bend = min(0.8 * wheel.hub_bend_radius, (wheel.inlet_diameter - wheel.hub_diameter) / 4 - half / 2)
    limits = {
        "the two fillets of a blade would meet across the passage": across,
        "the fillets of neighbouring blades would meet": between,
        "it would not lie in the hub's bend": in_bend,
        "it would not run out at the rim of so flat a blade": (camber.reach - OVERSHOOT * outer - half) / 1.3,
    }
    cause = min(limits, key=limits.__getitem__)
    return max(limits[cause], 0.0), cause


def check_fillet(wheel: Impeller) -> None:
    check_fillet_radius(wheel.fillet_radius, MIN_FILLET * wheel.outer_diameter, *largest_fillet(wheel))


def check_fillet_radius(radius: float, smallest: float, largest: float, cause: str) -> None:
    asked = f"geometry.fillet_radius = {millimetres(radius)}"
    if radius > largest:
        raise RomashkaError(f"{asked} does not fit: {cause}. The limit is {limit_text(largest)}.")
    if 0 < radius < 0.999 * smallest:
        raise RomashkaError(f"{asked} is too small to mesh. Give at least {millimetres(smallest)}, or 0 mm for none.")


def require_length(sizes: object, key: str, low: float, high: float, purpose: str, cure: str = "") -> None:
    value = getattr(sizes, key)
    if not 0.999 * low <= value <= high:
        allowed = f"must be from {millimetres(low)} to {limit_text(high)}" if low <= high else "has no room"
        raise RomashkaError(f"geometry.{key} is {millimetres(value)}, but {allowed} {purpose}. {cure}".rstrip())


def _require(wheel: Impeller, key: str, low: float, high: float, purpose: str) -> None:
    require_length(wheel, key, low, high, purpose, "Change it, or the ratios in [sizing] that it follows.")


def _check_section(wheel: Impeller) -> None:
    passage, back = wheel.passage, wheel.shroud_back
    thinnest = MIN_THICKNESS * wheel.outer_diameter
    if back.cone_start[0] > 0.48 * wheel.outer_diameter or back.sweep < pi / 6:
        raise RomashkaError(
            "The shroud's outer side does not fit between the eye ring and the rim. "
            "Make geometry.eye_ring_thickness or geometry.shroud_thickness smaller."
        )
    bend = np.array([passage.shroud.on_bend(angle) for angle in np.linspace(0, passage.shroud.sweep, 30)])
    if passage.hub.locate(*bend.T)[0].min() < min(wheel.inlet_width, wheel.outlet_width) / 4:
        raise RomashkaError(
            "The shroud's bend nearly closes the passage. Make geometry.shroud_bend_radius or "
            "geometry.hub_bend_radius smaller, or geometry.inlet_width or geometry.eye_diameter larger."
        )
    if back.locate(*bend.T)[0].max() > -thinnest / 2:
        raise RomashkaError("The shroud is too thin in its bend. Make geometry.shroud_thickness larger.")
    if passage.edge_on_shroud[1] - passage.edge_on_hub[1] < wheel.inlet_width / 4:
        raise RomashkaError(
            "The leading edge would lie flat, inside the hub's bend. "
            "Make geometry.hub_bend_radius smaller or geometry.inlet_diameter larger."
        )


def _check_blades(wheel: Impeller) -> None:
    if not MIN_BLADES <= wheel.blade_count <= MAX_BLADES:
        raise RomashkaError(
            f"The sizing gives {wheel.blade_count} blades, but {MIN_BLADES} to {MAX_BLADES} can be built. "
            "Set geometry.blade_count, or change sizing.relative_pitch."
        )
    half, margin = wheel.blade_thickness / 2, 2 * MIN_THICKNESS * wheel.outer_diameter
    if wheel.camber.reach < OVERSHOOT * wheel.outer_diameter / 2 + half + 2 * margin:
        raise RomashkaError(
            "The blades are so flat and thick that they do not leave the rim. Make geometry.outlet_blade_angle larger "
            "or geometry.blade_thickness smaller; in the duty, a larger flow steepens the blades."
        )
    thickest = 2 * min(_half_gap(wheel) - 2 * margin, wheel.camber.length / 8)
    _require(
        wheel, "blade_thickness", margin / 2, thickest, f"for blade_count = {wheel.blade_count} to leave a passage"
    )


def _half_gap(wheel: Impeller) -> float:
    """From a blade's camber to the nearer side of its sector."""
    radii = parting_radii(wheel, 300)
    return float(min(wheel.camber.distance(parting_points(wheel, radii, side)).min() for side in (-1, 1)))
