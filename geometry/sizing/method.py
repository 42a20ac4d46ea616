"""Main dimensions and velocity triangles from a duty point. Angles are measured from the tangent."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import atan2, ceil, degrees, hypot, log, pi, radians, sin, sqrt, tan
from typing import Any

from ...core.errors import RomashkaError
from .camber import Camber
from .duty import Duty, SizingRules
from .ranges import check_blade_angle, check_outer_diameter, range_warnings

DRAWN_RATIOS = ("inlet_diameter", "hub_diameter", "eye_diameter", "inlet_width", "outlet_width")
ARC_RULES = ("inlet_width_ratio", "inlet_diameter_ratio", "hub_bend_ratio", "shroud_bend_ratio")
USUAL_ANGLES = {"inlet_blade_angle": radians(32), "outlet_blade_angle": radians(45)}  # where no duty sets them


@dataclass(frozen=True)
class Triangle:
    """The velocities at one radius."""

    blade_speed: float  # U
    swirl: float  # Cu
    meridional: float  # Cr

    @property
    def absolute(self) -> float:
        """C."""
        return hypot(self.meridional, self.swirl)

    @property
    def relative(self) -> float:
        """W."""
        return hypot(self.meridional, self.blade_speed - self.swirl)

    @property
    def flow_angle(self) -> float:
        """β, of the relative velocity."""
        return atan2(self.meridional, self.blade_speed - self.swirl)

    @property
    def absolute_angle(self) -> float:
        """α, of the absolute velocity."""
        return atan2(self.meridional, self.swirl)


@dataclass(frozen=True)
class FlowPath:
    """The dimensions that the gas sees."""

    outer_diameter: float  # D2
    inlet_diameter: float  # D1
    hub_diameter: float  # Dh
    eye_diameter: float  # D0
    inlet_width: float  # b1
    outlet_width: float  # b2
    inlet_blade_angle: float
    outlet_blade_angle: float
    blade_count: int
    blade_thickness: float
    hub_bend_radius: float
    shroud_bend_radius: float

    @property
    def camber(self) -> Camber:
        return Camber(self.inlet_diameter / 2, self.outer_diameter / 2, self.inlet_blade_angle, self.outlet_blade_angle)

    @property
    def blade_radius(self) -> float | None:
        """Of the camber's arc: None for a straight blade, negative for one that bends forward."""
        return self.camber.radius

    @property
    def blade_centre_radius(self) -> float | None:
        """From the axis to the centre of the camber's arc."""
        return self.camber.centre_radius


@dataclass(frozen=True)
class Sizing(FlowPath):
    """What the method gives for one duty."""

    speed: float
    flow_coefficient: float  # Φ
    exact_blade_count: float  # before rounding up
    inlet: Triangle
    outlet: Triangle
    warnings: tuple[str, ...] = ()


def size_wheel(duty: Duty, rules: SizingRules | None = None) -> Sizing:
    """Size a closed wheel. The numbers in brackets are the equations of the thesis's chapter 3."""
    rules = rules or SizingRules()
    _check_ratios(rules)
    sizing = _sized(duty, rules, _inlet_flow_angle(_flow_coefficient(duty), rules), rules.inlet_diameter_ratio)
    return replace(sizing, warnings=range_warnings(_judged_values(sizing, rules)))


def size_inducer_wheel(duty: Duty, rules: SizingRules, eye: float | None, hub: float | None) -> Sizing:
    """The same for blades that begin in the eye, whose inlet angle and triangle are those at their tips.

    Unless it is given, the eye is that of the least relative velocity there: (d0² - dh²)³ = 2 (Φ / ε1)².
    """
    diameter, flow = _outer_diameter(duty), _flow_coefficient(duty) / rules.inlet_density_ratio
    hub_ratio, is_set = hub / diameter if hub else rules.hub_diameter_ratio, rules.given_keys()
    best = rules.eye_diameter_ratio if "eye_diameter_ratio" in is_set else sqrt(hub_ratio**2 + (2 * flow**2) ** (1 / 3))
    eye_ratio = eye / diameter if eye else best
    if not hub_ratio < eye_ratio < 1:
        raise RomashkaError(
            f"The eye would be {1e3 * eye_ratio * diameter:.4g} mm, but must lie between the hub of "
            f"{1e3 * hub_ratio * diameter:.4g} mm and the rim. Check geometry.eye_diameter and duty.mass_flow."
        )
    ratios = {"eye_diameter_ratio": eye_ratio, "hub_diameter_ratio": hub_ratio}
    rules = rules.model_copy(update=ratios | {"inlet_diameter_ratio": hypot(eye_ratio, hub_ratio) / sqrt(2)})
    sizing = _sized(duty, rules, atan2(flow / (eye_ratio**2 - hub_ratio**2), eye_ratio), eye_ratio)
    idle = [f"sizing.{key} has no effect on twisted blades." for key in ARC_RULES if key in is_set]
    return replace(sizing, warnings=tuple(idle))


def _outer_diameter(duty: Duty) -> float:
    diameter = 2 * duty.tip_speed / duty.speed  # (3.1)
    check_outer_diameter(diameter, "duty.tip_speed and duty.speed give")
    return diameter


def _flow_coefficient(duty: Duty) -> float:
    return 4 * (duty.mass_flow / duty.inlet_density) / (pi * _outer_diameter(duty) ** 2 * duty.tip_speed)


def _sized(duty: Duty, rules: SizingRules, flow_angle: float, inlet_ratio: float) -> Sizing:
    """The gas meets the blades at `flow_angle`, at `inlet_ratio` of the outer diameter."""
    diameter, flow_coefficient = _outer_diameter(duty), _flow_coefficient(duty)
    outlet_width = rules.outlet_width_ratio * diameter  # (3.2)
    volume_flow = duty.mass_flow / duty.inlet_density
    outflow = volume_flow / (duty.compression_ratio * pi * diameter * outlet_width)  # (3.5)
    outlet = Triangle(duty.tip_speed, rules.head_coefficient * duty.tip_speed, outflow)  # (3.4), (3.6), (3.7)
    inlet_angle = flow_angle + rules.incidence  # (3.13)
    outlet_angle = outlet.flow_angle + rules.deviation
    _check_angles(inlet_angle, outlet_angle, flow_coefficient)
    inlet_speed = inlet_ratio * duty.tip_speed  # (3.14)
    return Sizing(
        **vars(_flow_path(diameter, inlet_angle, outlet_angle, rules)),
        speed=duty.speed,
        flow_coefficient=flow_coefficient,
        exact_blade_count=_blade_count(inlet_angle, outlet_angle, rules),
        inlet=Triangle(inlet_speed, 0.0, inlet_speed * tan(inlet_angle)),  # (3.15), (3.16)
        outlet=outlet,
    )


def drawn_flow_path(given: Mapping[str, Any], rules: SizingRules) -> FlowPath:
    """The method's proportions, round the dimensions that a drawing gives."""
    diameter = given["outer_diameter"]
    check_outer_diameter(diameter, "geometry.outer_diameter gives")
    ratios = {f"{key}_ratio": given[key] / diameter for key in DRAWN_RATIOS if key in given}
    if ratios.get("inlet_diameter_ratio", 0) >= 1:
        raise RomashkaError("geometry.inlet_diameter must be smaller than geometry.outer_diameter.")
    angles = (given.get(key, usual) for key, usual in USUAL_ANGLES.items())
    return _flow_path(diameter, next(angles), next(angles), rules.model_copy(update=ratios))


def _flow_path(diameter: float, inlet_angle: float, outlet_angle: float, rules: SizingRules) -> FlowPath:
    outlet_width = rules.outlet_width_ratio * diameter  # (3.2)
    eye_height = (rules.eye_diameter_ratio - rules.hub_diameter_ratio) * diameter / 2
    return FlowPath(
        outer_diameter=diameter,
        inlet_diameter=rules.inlet_diameter_ratio * diameter,  # (3.8)
        hub_diameter=rules.hub_diameter_ratio * diameter,  # (3.9)
        eye_diameter=rules.eye_diameter_ratio * diameter,  # (3.10)
        inlet_width=rules.inlet_width_ratio * diameter,  # (3.11)
        outlet_width=outlet_width,
        inlet_blade_angle=inlet_angle,
        outlet_blade_angle=outlet_angle,
        blade_count=_round_up(_blade_count(inlet_angle, outlet_angle, rules)),
        blade_thickness=_round_up(1000 * rules.blade_thickness_ratio * diameter) / 1000,  # (3.20)
        hub_bend_radius=rules.hub_bend_ratio * outlet_width,  # (3.21)
        shroud_bend_radius=rules.shroud_bend_ratio * eye_height,  # (3.22)
    )


def _blade_count(inlet_angle: float, outlet_angle: float, rules: SizingRules) -> float:
    """(3.17), before rounding up."""
    cascade = rules.relative_pitch * log(1 / rules.inlet_diameter_ratio)
    return 2 * pi * sin((inlet_angle + outlet_angle) / 2) / cascade


def _inlet_flow_angle(flow_coefficient: float, rules: SizingRules) -> float:
    """(3.12): tan β1 = KF Φ / (ε1 ((d1/KD)² - dh²) d1), with KD = D1/D0 and KF the eye's area over the inlet's."""
    inlet = rules.inlet_diameter_ratio
    eye_area = rules.eye_diameter_ratio**2 - rules.hub_diameter_ratio**2
    area_ratio = eye_area / (4 * inlet * rules.inlet_width_ratio)
    return atan2(area_ratio * flow_coefficient, rules.inlet_density_ratio * eye_area * inlet)


def _round_up(value: float) -> int:
    """Seven and a rounding error is seven, not eight."""
    return max(1, ceil(round(min(value, 1e9), 4)))


def _check_ratios(rules: SizingRules) -> None:
    for key in ("eye_diameter_ratio", "inlet_diameter_ratio"):
        if getattr(rules, key) <= rules.hub_diameter_ratio:
            raise RomashkaError(
                f"sizing.{key} = {getattr(rules, key):g} leaves no way in for the gas. "
                f"Make it larger than sizing.hub_diameter_ratio, which is {rules.hub_diameter_ratio:g}."
            )


def _check_angles(inlet: float, outlet: float, flow_coefficient: float) -> None:
    cure = (
        f"The flow coefficient is {flow_coefficient:.3g}, and about 0.015 to 0.07 suits the default proportions. "
        "Check duty.mass_flow and duty.inlet_density, change duty.speed, or change"
    )
    inlet_cure = f"{cure} sizing.inlet_width_ratio or sizing.incidence."
    check_blade_angle(inlet, "The duty gives an inlet blade angle of", inlet_cure, steepest=80)
    outlet_cure = f"{cure} sizing.outlet_width_ratio or sizing.deviation."
    check_blade_angle(outlet, "The duty gives an outlet blade angle of", outlet_cure)


def _judged_values(sizing: Sizing, rules: SizingRules) -> dict[str, float]:
    return rules.model_dump(exclude={"deviation", "incidence"}) | {
        "deviation": degrees(rules.deviation),
        "incidence": degrees(rules.incidence),
        "tip_speed": sizing.outlet.blade_speed,
        "flow_coefficient": sizing.flow_coefficient,
        "inlet_blade_angle": degrees(sizing.inlet_blade_angle),
        "outlet_blade_angle": degrees(sizing.outlet_blade_angle),
        "blade_count": sizing.blade_count,
        "deceleration": sizing.inlet.relative / sizing.outlet.relative,
    }
