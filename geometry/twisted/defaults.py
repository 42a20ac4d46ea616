"""Which keys a wheel with twisted blades takes, and what those that are left out come to."""

from collections.abc import Mapping
from math import radians
from typing import Any

from ...core.errors import RomashkaError
from ...core.wording import all_of
from ..generated.dimensions import Dimensions, Meridian
from ..lengths import rounded

ARC_KEYS = ("inlet_diameter", "inlet_width", "hub_bend_radius", "shroud_bend_radius")
SHROUD_KEYS = ("shroud_thickness", "shroud_rim_thickness", "eye_ring_thickness", "eye_ring_length")
CONTOUR_KEYS = ("eye_diameter", "hub_diameter", "outlet_width", "axial_length")
BLADE_KEYS = (
    *("inlet_blade_angle", "outlet_blade_angle", "blade_thickness", "lean", "leading_edge", "leading_edge_ratio"),
    *("trailing_edge", "splitters", "splitter_start", "hub", "tip"),
)
# Shares of the outer diameter.
CONTOUR_SHARES = {"eye_diameter": 0.6, "hub_diameter": 0.26, "outlet_width": 0.06}
DISC_SHARES = {"hub_disc_thickness": 0.04, "hub_disc_rim_thickness": 0.01, "back_face_diameter": 0.85}
SHROUD_SHARES = {"shroud_thickness": 0.014, "shroud_rim_thickness": 0.0067, "eye_ring_thickness": 0.018}
BLADE_THICKNESS, FILLET_RADIUS, BORE = 0.011, 0.01, 0.22
MAX_BORE = 0.6  # of the hub's diameter at its nose
INLET_ANGLE, OUTLET_ANGLE = radians(32), radians(50)
FULL_BLADES, SPLIT_BLADES, SPLITTER_START = 15, 9, 0.3
ELLIPSE = 3.0


def check_keys(keys: Dimensions) -> None:
    """Refuse those that would have no effect."""
    _refuse(keys, ARC_KEYS, "a twisted blade begins in the eye, between hub_diameter and eye_diameter")
    if keys.kind == "open":
        _refuse(keys, SHROUD_KEYS, "an open wheel has no shroud")
    if keys.blading:
        _refuse(keys, CONTOUR_KEYS + BLADE_KEYS, "geometry.blading gives the walls and the blades")
    if keys.leading_edge == "round":
        _refuse(keys, ("leading_edge_ratio",), 'geometry.leading_edge is "round"')
    _check_tables(keys, keys.hub or Meridian(), keys.tip or Meridian())


def _check_tables(keys: Dimensions, hub: Meridian, tip: Meridian) -> None:
    if (hub.contour is None) != (tip.contour is None):
        raise RomashkaError("Give both geometry.hub.contour and geometry.tip.contour, or neither.")
    if hub.contour:
        _refuse(keys, CONTOUR_KEYS, "the contours of the hub and the tip are given")
    if tip.blade_angle:
        _refuse(keys, ("inlet_blade_angle",), "geometry.tip.blade_angle is given")
    if hub.blade_angle and tip.blade_angle:
        _refuse(keys, ("outlet_blade_angle",), "the blade angles of the hub and the tip are given")
    if hub.thickness:
        _refuse(keys, ("blade_thickness",), "geometry.hub.thickness is given")
    for name, table in (("hub", hub), ("tip", tip)):
        if table.stations and max(len(table.blade_angle or ()), len(table.thickness or ())) < 2:
            raise RomashkaError(f"geometry.{name}.stations needs a list in blade_angle or thickness beside it.")


def key_notes(keys: Dimensions) -> list[str]:
    """What the keys decide that their writer may not expect."""
    notes = []
    if not (keys.blade_shape or keys.kind == "open" or keys.blading or keys.hub or keys.tip):
        notes.append(
            f"geometry.{keys.twisted_keys[0]} belongs to twisted blades, so the wheel has those, with an inducer, in "
            'place of arc blades. Write geometry.blade_shape = "twisted" if that is meant.'
        )
    if keys.splitters is False and keys.splitter_start is not None:
        notes.append("geometry.splitter_start has no effect, since geometry.splitters is false.")
    return notes


def filled(keys: Dimensions, defaults: Mapping[str, Any]) -> Dimensions:
    return keys.model_copy(update={key: value for key, value in defaults.items() if getattr(keys, key) is None})


def with_contour_sizes(keys: Dimensions, sized: Mapping[str, Any]) -> Dimensions:
    if keys.hub and keys.hub.contour:
        return keys
    keys = filled(keys, {key: sized[key] for key in ("outer_diameter", *CONTOUR_SHARES) if sized})
    diameter = keys.outer_diameter
    assert diameter
    keys = filled(keys, _shares(CONTOUR_SHARES, diameter))
    assert keys.eye_diameter and keys.hub_diameter and keys.outlet_width
    inlet_height = (keys.eye_diameter - keys.hub_diameter) / 2
    return filled(keys, {"axial_length": rounded(keys.outlet_width + inlet_height + 0.08 * diameter)})


def with_blade_sizes(keys: Dimensions, sized: Mapping[str, Any], diameter: float) -> Dimensions:
    hub, tip = keys.hub or Meridian(), keys.tip or Meridian()
    is_split = keys.splitter_start is not None if keys.splitters is None else keys.splitters
    is_elliptic = keys.leading_edge == "elliptic" or keys.leading_edge_ratio is not None
    # A duty's count is that at the outlet, where the splitters count too.
    count = sized.get("blade_count", 2 * SPLIT_BLADES if is_split else FULL_BLADES)
    has_angles = hub.blade_angle or tip.blade_angle
    defaults = {
        "inlet_blade_angle": None if tip.blade_angle else sized.get("inlet_blade_angle", INLET_ANGLE),
        "outlet_blade_angle": None if has_angles else sized.get("outlet_blade_angle", OUTLET_ANGLE),
        "blade_count": max(-(-count // 2), 3) if is_split else count,
        "blade_thickness": None if hub.thickness else sized.get("blade_thickness", rounded(BLADE_THICKNESS * diameter)),
        "lean": 0.0,
        "leading_edge": "elliptic" if is_elliptic else "round",
        "leading_edge_ratio": ELLIPSE if is_elliptic else None,
        "trailing_edge": "cut",
        "splitters": is_split,
        "splitter_start": SPLITTER_START if is_split else None,
    }
    return filled(keys, defaults)


def with_disc_sizes(keys: Dimensions, diameter: float) -> Dimensions:
    """A default yields to the thickness at the disc's other end, if that is given."""
    defaults = _shares(DISC_SHARES | (SHROUD_SHARES if keys.kind == "closed" else {}), diameter)
    root, rim = defaults["hub_disc_thickness"], defaults["hub_disc_rim_thickness"]
    defaults["hub_disc_thickness"] = max(root, keys.hub_disc_rim_thickness or 0.0)
    defaults["hub_disc_rim_thickness"] = min(rim, keys.hub_disc_thickness or rim)
    return filled(keys, defaults | {"back_face_depth": 0.0})


def with_bore_sizes(keys: Dimensions, diameter: float, nose_diameter: float) -> Dimensions:
    keys = filled(keys, {"bore_diameter": rounded(min(BORE * diameter, MAX_BORE * nose_diameter))})
    return filled(keys, {"boss_diameter": rounded(max(nose_diameter, 1.2 * (keys.bore_diameter or 0.0)))})


def _shares(shares: Mapping[str, float], diameter: float) -> dict[str, float]:
    return {key: rounded(share * diameter) for key, share in shares.items()}


def _refuse(keys: Dimensions, names: tuple[str, ...], reason: str) -> None:
    if given := [f"geometry.{name}" for name in names if getattr(keys, name) is not None]:
        raise RomashkaError(
            f"{all_of(given)} would have no effect, since {reason}. Leave {'them' if given[1:] else 'it'} out."
        )
