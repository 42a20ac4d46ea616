"""The dimensions that a case may set itself. Whatever it leaves out is sized or takes its default."""

from typing import Annotated, Literal

from pydantic import Field

from ...inputs.case.quantities import Angle, Length, NotNegative, Positive
from ...inputs.case.section import Section

MIN_BLADES, MAX_BLADES = 3, 60

Size = Annotated[Length, Positive]
Discs = Literal["both", "shroud", "hub"]


class Daisy(Section):
    """A scallop milled out of the rim between every two blades."""

    depth: Annotated[Length, NotNegative] = 0.0
    """From the rim to the scallop's root, at most a tenth of the outer diameter; 0 mm leaves the rim whole."""
    root_radius: Size | None = None
    """Radius of the scallop's root. By default the largest that clears the blades' fillets."""
    discs: Discs = "both"
    """Which discs are cut."""


class Dimensions(Section):
    """Each key replaces one dimension and leaves the other sized ones as they are."""

    outer_diameter: Size | None = None
    """D2."""
    inlet_diameter: Size | None = None
    """D1, where the leading edge meets the hub."""
    hub_diameter: Size | None = None
    """Dh, the inner wall of the eye."""
    eye_diameter: Size | None = None
    """D0, the outer wall of the eye."""
    inlet_width: Size | None = None
    """b1, the diameter of the circle inscribed in the passage at D1."""
    outlet_width: Size | None = None
    """b2, between the discs at the rim."""
    inlet_blade_angle: Angle | None = None
    """From the tangent, at D1."""
    outlet_blade_angle: Angle | None = None
    """From the tangent, at D2."""
    blade_count: Annotated[int, Field(ge=MIN_BLADES, le=MAX_BLADES)] | None = None
    """The number of blades."""
    blade_thickness: Size | None = None
    """The same along the whole blade."""
    hub_bend_radius: Size | None = None
    """Of the hub's wall, where the flow turns outward."""
    shroud_bend_radius: Size | None = None
    """Of the shroud's wall, where the flow turns outward."""
    bore_diameter: Annotated[Length, NotNegative] | None = None
    """Of the hole for the shaft."""
    hub_disc_thickness: Size | None = None
    """Axial thickness of the hub disc at the hub diameter; it tapers to the rim."""
    hub_disc_rim_thickness: Size | None = None
    """Axial thickness of the hub disc at the rim."""
    shroud_thickness: Size | None = None
    """Axial thickness of the shroud where its bend ends; it tapers to the rim."""
    shroud_rim_thickness: Size | None = None
    """Axial thickness of the shroud at the rim."""
    eye_ring_thickness: Size | None = None
    """Radial thickness of the ring round the eye."""
    eye_ring_length: Size | None = None
    """Length of the ring's straight land, on which the seal runs."""
    fillet_radius: Annotated[Length, NotNegative] | None = None
    """At both roots of the blades. 0 mm gives sharp roots, where the peak stress has no limit."""
    daisy: Daisy = Daisy()
    """The daisy cut."""
    full_wheel: bool = False
    """Build and solve the whole wheel in place of one sector."""
