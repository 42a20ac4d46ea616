"""From a sizing or a drawing to a wheel with arc blades: the defaults, and the case's dimensions in their place."""

from dataclasses import fields, replace
from math import degrees
from typing import Any

from ...core.errors import RomashkaError
from ..lengths import millimetres, round_down, rounded
from ..sizing.duty import SizingRules
from ..sizing.method import FlowPath, Sizing, drawn_flow_path
from ..sizing.ranges import range_warnings
from .daisy import fit_daisy
from .dimensions import Dimensions
from .erosion import eroded
from .impeller import Impeller
from .limits import MIN_FILLET, check_fillet, check_fit, largest_fillet

# Shares of the outer diameter. Nothing but the blades holds the shroud, so it is tapered hard: a thick root carries
# its own hoop load, and a thin rim and a light eye ring add little to the pull on the leading edges.
DEFAULT_SHARES = {
    "bore_diameter": 0.22,
    "hub_disc_thickness": 0.053,
    "hub_disc_rim_thickness": 0.0093,
    "shroud_thickness": 0.032,
    "shroud_rim_thickness": 0.0067,
    "eye_ring_thickness": 0.02,
    "eye_ring_length": 0.0134,
    "fillet_radius": 0.0134,
}
LATER_CHANGES = {"erosion", "daisy"}
MAX_DEFAULT_BORE = 0.75  # of the hub diameter
MAX_DEFAULT_FILLET = 0.85  # of the largest that fits
SHARP_ROOTS = (
    "The blades' roots are sharp, so the peak stress there has no limit and grows as the mesh is refined. "
    "Give geometry.fillet_radius for a peak that can be trusted."
)


def design_impeller(
    sizing: Sizing | None, dimensions: Dimensions | None = None, rules: SizingRules | None = None
) -> Impeller:
    """Fill in every dimension and check that they fit together. Its warnings include the sizing's.

    Without a sizing the wheel is a drawing's, and `rules` give the proportions that it leaves out.
    """
    dimensions = dimensions or Dimensions()
    _check_keys(dimensions)
    keys = [field.name for field in fields(Impeller) if field.name in Dimensions.model_fields.keys() - LATER_CHANGES]
    given = {key: getattr(dimensions, key) for key in keys if getattr(dimensions, key) is not None}
    path = sizing or drawn_flow_path(given, rules or SizingRules())
    sized = {field.name: getattr(path, field.name) for field in fields(FlowPath)}
    assumed = () if sizing else tuple(key for key in keys if key not in given)
    wheel = Impeller(**sized | _defaults(sized | given) | given, assumed=assumed, sizing=sizing)
    check_fit(wheel)
    warnings = [*(sizing.warnings if sizing else ()), *_override_warnings(sizing, wheel)]
    if "fillet_radius" not in given:
        wheel, notes = _with_fitting_fillet(wheel)
        warnings += notes
    check_fillet(wheel)
    if wheel.fillet_radius == 0:
        warnings.append(SHARP_ROOTS)
    wheel = eroded(wheel, dimensions.erosion)
    return replace(wheel, daisy=fit_daisy(wheel, dimensions.daisy), warnings=tuple(dict.fromkeys(warnings)))


def _check_keys(dimensions: Dimensions) -> None:
    twisted = dimensions.twisted_keys
    if dimensions.kind == "open" or twisted:
        asked = f"geometry.{twisted[0]}" if twisted else "an open wheel"
        raise RomashkaError(f'{asked} needs twisted blades, but geometry.blade_shape is "arc". Leave one of them out.')


def _defaults(known: dict[str, Any]) -> dict[str, Any]:
    """Rounded to two figures, as on a drawing, and yielding to the dimensions that are given."""
    defaults = {key: rounded(share * known["outer_diameter"]) for key, share in DEFAULT_SHARES.items()}
    defaults["bore_diameter"] = min(defaults["bore_diameter"], round_down(MAX_DEFAULT_BORE * known["hub_diameter"]))
    for disc in ("hub_disc", "shroud"):
        root, rim = f"{disc}_thickness", f"{disc}_rim_thickness"
        defaults[root] = max(defaults[root], known.get(rim, 0.0))
        defaults[rim] = min(defaults[rim], known.get(root, defaults[root]))
    return defaults


def _with_fitting_fillet(wheel: Impeller) -> tuple[Impeller, list[str]]:
    largest, cause = largest_fillet(wheel)
    if wheel.fillet_radius <= MAX_DEFAULT_FILLET * largest:
        return wheel, []
    smallest = MIN_FILLET * wheel.outer_diameter
    radius = max(round_down(max(MAX_DEFAULT_FILLET * largest, smallest)), smallest)
    return replace(wheel, fillet_radius=radius), [smaller_fillet_note(radius, wheel.fillet_radius, largest, cause)]


def smaller_fillet_note(radius: float, usual: float, largest: float, cause: str) -> str:
    return (
        f"The fillet radius is {millimetres(radius)} in place of the usual {millimetres(usual)}: "
        f"above {millimetres(largest)} {cause}."
    )


def _override_warnings(sizing: Sizing | None, wheel: Impeller) -> tuple[str, ...]:
    """Judge the blades that the case sets as the sizing judges its own."""
    values = {
        "inlet_blade_angle": degrees(wheel.inlet_blade_angle),
        "outlet_blade_angle": degrees(wheel.outlet_blade_angle),
        "blade_count": wheel.blade_count,
    }
    return range_warnings(
        {key: value for key, value in values.items() if getattr(wheel, key) != getattr(sizing, key, None)}
    )
