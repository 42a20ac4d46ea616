"""Whether the dimensions of a wheel with twisted blades fit together. Each refusal names a key and its limit."""

from collections.abc import Sequence
from math import degrees, radians

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import angles_of, meridional, radii_of
from ...core.envelope import envelope
from ...core.errors import RomashkaError
from ..generated.dimensions import MAX_BLADES, MIN_BLADES, Dimensions
from ..generated.limits import MAX_THICKNESS, MIN_THICKNESS, require_length
from ..lengths import millimetres
from ..outline import lengths_along
from ..sizing.ranges import check_blade_angle, check_outer_diameter
from .blades.loft import BladeSurface
from .blades.strips import SPAN_POINTS, BladeShape
from .contour import Contour
from .defaults import SHROUD_SHARES

MAX_LEAN = radians(50)
NOTABLE_LEAN, MAX_TWIST = radians(35), radians(60)  # of the leading edge
NARROWEST = 0.005  # of the outer diameter: the passage from hub to tip
LEAST_RISE = 1.1  # the outlet's mean radius over the inlet's


def check_contour_sizes(keys: Dimensions) -> None:
    if keys.hub and keys.hub.contour:
        return
    diameter, hub, width = keys.outer_diameter or 0.0, keys.hub_diameter or 0.0, keys.outlet_width or 0.0
    check_outer_diameter(diameter, "geometry.outer_diameter gives")
    _require(keys, "hub_diameter", 0.08 * diameter, 0.7 * diameter, "for this outer diameter")
    _require(keys, "eye_diameter", hub + 0.03 * diameter, 0.88 * diameter, "to lie between the hub and the rim")
    _require(keys, "outlet_width", 2 * NARROWEST * diameter, MAX_THICKNESS * diameter, "for this outer diameter")
    _require(keys, "axial_length", width + 0.06 * diameter, 0.8 * diameter, "for the walls to turn smoothly")


def check_contours(hub: Floats, tip: Floats) -> None:
    if min(len(hub), len(tip)) < 2:
        raise RomashkaError("geometry.hub.contour and geometry.tip.contour each need two different points.")
    diameter = 2 * float(max(hub[-1, 0], tip[-1, 0]))
    check_outer_diameter(diameter, "The contours give")
    if hub[-1, 0] + tip[-1, 0] < LEAST_RISE * (hub[0, 0] + tip[0, 0]):
        raise RomashkaError("The contours hardly rise, as in an axial rotor. Give each point as [z, r].")
    places = (line := Contour.through(tip, diameter)).at(np.linspace(0, line.length, 100))
    widths = Contour.through(hub, diameter).locate(places)[1]
    if widths.min() < NARROWEST * diameter:
        raise RomashkaError(
            f"The tip's contour crosses the hub's, or comes within {millimetres(NARROWEST * diameter)} of it, at "
            f"radius {millimetres(places[widths.argmin(), 0])}. Check that each point is [z, r] and that the hub's "
            "and the tip's are not swapped, or make geometry.outlet_width or geometry.axial_length larger."
        )


def check_blade_sizes(keys: Dimensions, diameter: float) -> None:
    for key in ("inlet_blade_angle", "outlet_blade_angle"):
        if (angle := getattr(keys, key)) is not None:
            check_blade_angle(angle, f"geometry.{key} is", "Check the angle and its unit.")
    if keys.blade_thickness is not None:
        _require(keys, "blade_thickness", MIN_THICKNESS * diameter, 0.05 * diameter, "for this outer diameter")
    if abs(keys.lean or 0.0) > MAX_LEAN * 1.0001:
        raise RomashkaError(
            f"geometry.lean is {degrees(keys.lean or 0.0):.3g}°, but may be {degrees(MAX_LEAN):.0f}° at most, "
            "either way. It is measured from the axis."
        )


def check_blade_count(count: int) -> None:
    if not MIN_BLADES <= count <= MAX_BLADES:
        raise RomashkaError(
            f"The wheel has {count} full blades, but {MIN_BLADES} to {MAX_BLADES} can be built. "
            "Set geometry.blade_count."
        )


def check_disc_sizes(keys: Dimensions, diameter: float, nose_diameter: float) -> None:
    thinnest, purpose = MIN_THICKNESS * diameter, "for this outer diameter"
    for key in ("hub_disc_thickness", *(SHROUD_SHARES if keys.kind == "closed" else ())):
        _require(keys, key, thinnest, (MAX_THICKNESS if key.startswith("hub") else 0.08) * diameter, purpose)
    root, bore, boss = keys.hub_disc_thickness or 0.0, keys.bore_diameter or 0.0, keys.boss_diameter or 0.0
    _require(keys, "hub_disc_rim_thickness", thinnest, root, "to be no thicker than hub_disc_thickness")
    if bore:
        inside = "to lie inside the hub's nose, or 0 mm for none"
        _require(keys, "bore_diameter", 0.02 * diameter, nose_diameter - 4 * thinnest, inside)
    _require(keys, "boss_diameter", bore + 10 * thinnest, 0.7 * diameter, "to lie between the bore and the rim")
    _require(keys, "back_face_diameter", boss + 0.1 * diameter, diameter, "to lie between boss_diameter and the rim")
    _require(keys, "back_face_depth", 0.0, 0.4 * diameter, purpose)


def check_twist(blade: BladeSurface) -> list[str]:
    """Blade angles that suit each other keep the leading edge near a radius. Returns a warning, if one is due."""
    edge = blade.at(np.zeros(50), np.linspace(0, 1, 50))
    turns = np.diff(np.unwrap(angles_of(edge)))
    lean = abs(float(np.arctan2(turns @ radii_of(edge[1:]), lengths_along(meridional(edge))[-1])))
    fact = f"The leading edge leans by {degrees(lean):.0f}° round the axis"
    cure = "Check the blade angles at the hub against those at the tip."
    if abs(turns.sum()) > MAX_TWIST:
        raise RomashkaError(f"{fact}, and winds {degrees(abs(turns.sum())):.0f}° round it. {cure}")
    return [f"{fact}, so that the spin bends it hard. {cure}"] * (lean > NOTABLE_LEAN)


def check_passages(blades: Sequence[BladeShape], hub: Contour, count: int) -> None:
    """Refuse blades that run into each other."""
    stations, pitch = np.linspace(hub.spline.t[0], hub.spline.t[-1], 300), 2 * np.pi / count
    for index in range(0, SPAN_POINTS, 4):
        loops = [(blade, blade.grid[:, index]) for blade in blades]
        places = [hub.locate(meridional(loop))[0] for _, loop in loops]
        lows, highs = np.array(
            [envelope(at, blade.polar_angles(loop), stations) for at, (blade, loop) in zip(places, loops, strict=True)]
        ).swapaxes(0, 1)
        if (np.vstack([lows[1:], lows[:1] + pitch]) <= highs).any() or (lows[0] + pitch <= highs).any():
            raise RomashkaError(
                f"The blades run into each other at {100 * index / (SPAN_POINTS - 1):.0f} % of their span, with "
                f"{count} full ones round the wheel. Make geometry.blade_count smaller, or the blades thinner."
            )


def _require(keys: Dimensions, key: str, low: float, high: float, purpose: str) -> None:
    """A value on its upper limit may come out a hair above it, since that is worked out from a fitted wall."""
    require_length(keys, key, low, 1.000001 * high, purpose)
