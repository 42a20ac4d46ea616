"""What a wheel is sized from: the duty point and the method's coefficients."""

from math import radians
from typing import Annotated

from pydantic import Field

from ...inputs.case.quantities import Angle, Density, MassFlow, Positive, Speed, Velocity
from ...inputs.case.section import Section

Fraction = Annotated[float, Field(gt=0, lt=1)]


class Duty(Section):
    """The operating point that sizes the wheel."""

    speed: Annotated[Speed, Positive]
    """Shaft speed n."""
    tip_speed: Annotated[Velocity, Positive]
    """Blade speed U2 at the outer diameter."""
    mass_flow: Annotated[MassFlow, Positive]
    """Mass flow through the wheel."""
    inlet_density: Annotated[Density, Positive]
    """Density of the gas at the inlet."""
    compression_ratio: Annotated[float, Field(ge=1)]
    """Π, which the method takes as the ratio of outlet to inlet density."""


class SizingRules(Section):
    """The coefficients of the sizing method. A diameter's or width's ratio is to the outer diameter D2."""

    outlet_width_ratio: Fraction = 0.04
    """b2 / D2."""
    inlet_width_ratio: Fraction = 0.072
    """b1 / D2."""
    inlet_diameter_ratio: Fraction = 0.45
    """D1 / D2, where the blades begin."""
    hub_diameter_ratio: Fraction = 0.3
    """Dh / D2."""
    eye_diameter_ratio: Fraction = 0.439
    """D0 / D2."""
    head_coefficient: Annotated[float, Field(gt=0, lt=2)] = 0.56
    """ψ = Cu2 / U2, usually 0.45 to 0.68."""
    deviation: Angle = radians(6)
    """Outlet blade angle less the flow angle, usually 3° to 6°."""
    incidence: Angle = 0.0
    """Inlet blade angle less the flow angle."""
    inlet_density_ratio: Annotated[float, Positive] = 1.0
    """ε1: the density at the blades' inlet over the duty's inlet density."""
    relative_pitch: Annotated[float, Positive] = 0.4
    """Pitch over chord of the equivalent straight cascade, which sets the blade count."""
    blade_thickness_ratio: Fraction = 0.01
    """Blade thickness over D2, before rounding up to a millimetre."""
    hub_bend_ratio: Annotated[float, Positive] = 1.4
    """Radius of the hub's bend over the outlet width b2."""
    shroud_bend_ratio: Annotated[float, Positive] = 1.0
    """Radius of the shroud's bend over the eye's height, (D0 - Dh) / 2."""
