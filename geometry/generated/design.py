"""From a sizing to a whole wheel: the designer's defaults, and the case's own dimensions in their place."""

from dataclasses import fields, replace
from math import degrees
from typing import Any

from ..sizing.method import FlowPath, Sizing
from ..sizing.ranges import range_warnings
from .daisy import fit_daisy
from .dimensions import Dimensions
from .impeller import Impeller
from .limits import MIN_FILLET, check_fillet, check_fit, largest_fillet, millimetres, round_down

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
MAX_DEFAULT_BORE = 0.75  # of the hub diameter
MAX_DEFAULT_FILLET = 0.85  # of the largest that fits


def design_impeller(sizing: Sizing, dimensions: Dimensions | None = None) -> Impeller:
    """Fill in every dimension and check that they fit together. Its warnings include the sizing's."""
    dimensions = dimensions or Dimensions()
    keys = [key for key in Dimensions.model_fields if key != "daisy"]
    given = {key: getattr(dimensions, key) for key in keys if getattr(dimensions, key) is not None}
    sized = {field.name: getattr(sizing, field.name) for field in fields(FlowPath)}
    wheel = Impeller(**sized | _defaults(sized | given) | given)
    check_fit(wheel)
    warnings = [*sizing.warnings, *_override_warnings(sizing, wheel)]
    if "fillet_radius" not in given:
        wheel, notes = _with_fitting_fillet(wheel)
        warnings += notes
    check_fillet(wheel)
    if wheel.fillet_radius == 0:
        warnings.append(
            "The blades' roots are sharp, so the peak stress there has no limit and grows as the mesh is refined. "
            "Give geometry.fillet_radius for a peak that can be trusted."
        )
    return replace(wheel, daisy=fit_daisy(wheel, dimensions.daisy), warnings=tuple(dict.fromkeys(warnings)))


def _defaults(known: dict[str, Any]) -> dict[str, Any]:
    """Rounded to two figures, as on a drawing, and yielding to the dimensions that are given."""
    defaults = {key: float(f"{share * known['outer_diameter']:.2g}") for key, share in DEFAULT_SHARES.items()}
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
    note = (
        f"The fillet radius is {millimetres(radius)} in place of the usual {millimetres(wheel.fillet_radius)}: "
        f"above {millimetres(largest)} {cause}."
    )
    return replace(wheel, fillet_radius=radius), [note]


def _override_warnings(sizing: Sizing, wheel: Impeller) -> tuple[str, ...]:
    """Judge the blades that the case sets as the sizing judges its own."""
    values = {
        "inlet_blade_angle": degrees(wheel.inlet_blade_angle),
        "outlet_blade_angle": degrees(wheel.outlet_blade_angle),
        "blade_count": wheel.blade_count,
    }
    return range_warnings({key: value for key, value in values.items() if getattr(wheel, key) != getattr(sizing, key)})
