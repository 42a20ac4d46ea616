"""The usual ranges of a pipeline compressor's wheel, and the limits outside which none is built."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import degrees

from ...core.errors import RomashkaError

MIN_DIAMETER, MAX_DIAMETER = 0.02, 5.0  # metres
MIN_BLADE_ANGLE, MAX_BLADE_ANGLE = 8, 150  # degrees from the tangent


@dataclass(frozen=True)
class UsualRange:
    label: str
    low: float
    high: float
    unit: str = ""


# The thesis gives the first two; the others are common practice for closed wheels with arc blades.
USUAL_RANGES = {
    "head_coefficient": UsualRange("sizing.head_coefficient", 0.45, 0.68),
    "deviation": UsualRange("sizing.deviation", 3, 6, "°"),
    "incidence": UsualRange("sizing.incidence", -4, 6, "°"),
    "outlet_width_ratio": UsualRange("sizing.outlet_width_ratio", 0.02, 0.08),
    "inlet_width_ratio": UsualRange("sizing.inlet_width_ratio", 0.03, 0.13),
    "inlet_diameter_ratio": UsualRange("sizing.inlet_diameter_ratio", 0.4, 0.65),
    "hub_diameter_ratio": UsualRange("sizing.hub_diameter_ratio", 0.2, 0.45),
    "eye_diameter_ratio": UsualRange("sizing.eye_diameter_ratio", 0.4, 0.65),
    "inlet_density_ratio": UsualRange("sizing.inlet_density_ratio", 0.9, 1.05),
    "relative_pitch": UsualRange("sizing.relative_pitch", 0.25, 0.45),
    "blade_thickness_ratio": UsualRange("sizing.blade_thickness_ratio", 0.005, 0.02),
    "tip_speed": UsualRange("duty.tip_speed", 100, 320, " m/s"),
    "flow_coefficient": UsualRange("The flow coefficient", 0.015, 0.09),
    "inlet_blade_angle": UsualRange("The inlet blade angle", 15, 45, "°"),
    "outlet_blade_angle": UsualRange("The outlet blade angle", 15, 60, "°"),
    "blade_count": UsualRange("The blade count", 7, 32),
    "deceleration": UsualRange("The ratio W1/W2 of relative velocities", 0.9, 1.7),
}


def range_warnings(values: Mapping[str, float]) -> tuple[str, ...]:
    """A sentence for each value outside its usual range."""
    return tuple(
        f"{usual.label} is {values[key]:.4g}{usual.unit}, "
        f"outside the usual {usual.low:g} to {usual.high:g}{usual.unit}."
        for key, usual in USUAL_RANGES.items()
        if key in values and not usual.low <= round(values[key], 9) <= usual.high
    )


def check_outer_diameter(diameter: float, source: str) -> None:
    if not MIN_DIAMETER <= diameter <= MAX_DIAMETER:
        raise RomashkaError(
            f"{source} an outer diameter of {1000 * diameter:.4g} mm, but wheels of {1000 * MIN_DIAMETER:g} to "
            f"{1000 * MAX_DIAMETER:g} mm can be built. Check the numbers and their units."
        )


def check_blade_angle(angle: float, source: str, cure: str, steepest: float = MAX_BLADE_ANGLE) -> None:
    if not MIN_BLADE_ANGLE <= round(degrees(angle), 9) <= steepest:
        raise RomashkaError(
            f"{source} {degrees(angle):.3g}°, "
            f"but a blade needs {MIN_BLADE_ANGLE}° to {steepest}° from the tangent. {cure}"
        )
