"""The dimensions that a case may set itself. Whatever it leaves out is sized or takes its default."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from ...inputs.case.quantities import Angle, Length, NotNegative, Positive, Share
from ...inputs.case.section import Section
from ..blading.options import Blading
from ..daisy.options import Daisy

MIN_BLADES, MAX_BLADES = 3, 60

Size = Annotated[Length, Positive]
MAX_TABLE_ROWS = 1000
TWISTED_KEYS = (
    *("axial_length", "lean", "leading_edge", "leading_edge_ratio", "trailing_edge", "splitters", "splitter_start"),
    *("nose_length", "back_face_depth", "back_face_diameter", "boss_diameter", "hub", "tip", "blading"),
)


class Erosion(Section):
    """An even loss of metal from the walls that the gas wets."""

    depth: Annotated[Length, NotNegative] = 0.0
    """What each wall has lost. A blade has two, so it is thinner by twice this."""
    blades: Annotated[Length, NotNegative] | None = None
    """The depth on each side of the blades, if it differs."""
    discs: Annotated[Length, NotNegative] | None = None
    """The depth on the flow side of the hub disc and the shroud, if it differs."""

    @property
    def on_blades(self) -> float:
        return self.depth if self.blades is None else self.blades

    @property
    def on_discs(self) -> float:
        return self.depth if self.discs is None else self.discs

    @property
    def wears(self) -> bool:
        return bool(self.on_blades or self.on_discs)


class Meridian(Section):
    """A twisted blade at its hub or at its tip, from the leading edge to the trailing edge."""

    contour: Annotated[tuple[tuple[Length, Size], ...], Field(min_length=2, max_length=MAX_TABLE_ROWS)] | None = None
    """Points [z, r] of a smooth curve. By default a quarter of an ellipse."""
    stations: Annotated[tuple[Share, ...], Field(min_length=2, max_length=MAX_TABLE_ROWS)] | None = None
    """Where the lists of angles and thicknesses apply, from 0 to 1 of the contour's length. Evenly by default."""
    blade_angle: Annotated[tuple[Angle, ...], Field(min_length=1, max_length=MAX_TABLE_ROWS)] | None = None
    """From the tangent: one value, or a list."""
    thickness: Annotated[tuple[Size, ...], Field(min_length=1, max_length=MAX_TABLE_ROWS)] | None = None
    """Across the camber line: one value, or a list."""

    @field_validator("blade_angle", "thickness", mode="before")
    @classmethod
    def _one_or_many(cls, values: Any) -> Any:
        if isinstance(values, Mapping):
            raise ValueError("give a list; one of its entries can be changed only where the case holds that list")
        return values if values is None or isinstance(values, list | tuple) else [values]


class Dimensions(Section):
    """Each key replaces one dimension and leaves the other sized ones as they are."""

    kind: Literal["closed", "open"] | None = None
    """With a shroud, which is the default, or without."""
    blade_shape: Literal["arc", "twisted"] | None = None
    """Twisted blades have an inducer. They are the default if the wheel is open, or has any key marked "twisted"."""
    outer_diameter: Size | None = None
    """D2."""
    inlet_diameter: Size | None = None
    """Arc: D1, where the leading edge meets the hub."""
    hub_diameter: Size | None = None
    """Dh, the inner wall of the eye."""
    eye_diameter: Size | None = None
    """D0, the outer wall of the eye."""
    inlet_width: Size | None = None
    """Arc: b1, the diameter of the circle inscribed in the passage at D1."""
    outlet_width: Size | None = None
    """b2, between the discs at the rim."""
    inlet_blade_angle: Angle | None = None
    """From the tangent: at D1, or at the tip of a twisted blade."""
    outlet_blade_angle: Angle | None = None
    """From the tangent, at D2."""
    blade_count: Annotated[int, Field(ge=MIN_BLADES, le=MAX_BLADES)] | None = None
    """The number of full blades."""
    blade_thickness: Size | None = None
    """Of an arc blade all over, and of a twisted blade at its hub."""
    hub_bend_radius: Size | None = None
    """Arc: of the hub's wall, where the flow turns outward."""
    shroud_bend_radius: Size | None = None
    """Arc: of the shroud's wall, where the flow turns outward."""
    bore_diameter: Annotated[Length, NotNegative] | None = None
    """Of the hole for the shaft. A wheel with twisted blades may have none: 0 mm."""
    hub_disc_thickness: Size | None = None
    """How far the hub disc's back lies behind the outlet at the hub diameter; it tapers to the rim."""
    hub_disc_rim_thickness: Size | None = None
    """Axial thickness of the hub disc at the rim."""
    shroud_thickness: Size | None = None
    """Along the axis where the shroud's bend ends, or across its middle over twisted blades; it tapers to the rim."""
    shroud_rim_thickness: Size | None = None
    """Axial thickness of the shroud at the rim."""
    eye_ring_thickness: Size | None = None
    """Radial thickness of the ring round the eye."""
    eye_ring_length: Size | None = None
    """Length of the ring's straight land, on which the seal runs."""
    fillet_radius: Annotated[Length, NotNegative] | None = None
    """At every root of the blades. 0 mm gives sharp roots, where the peak stress has no limit."""
    axial_length: Size | None = None
    """Twisted: along the axis, from the leading edge to the hub's outlet."""
    lean: Angle | None = None
    """Twisted: of the trailing edge from the axis, positive where its tip runs ahead of its root."""
    leading_edge: Literal["round", "elliptic"] | None = None
    """Twisted: the shape of the blade's nose."""
    leading_edge_ratio: Annotated[float, Field(ge=1, le=6)] | None = None
    """Twisted: the long axis of an elliptic leading edge over its short one."""
    trailing_edge: Literal["cut", "round"] | None = None
    """Twisted: turned off at the rim, or rounded."""
    splitters: bool | None = None
    """Twisted: a shorter blade between every two full ones."""
    splitter_start: Annotated[Share, Field(gt=0, le=0.8)] | None = None
    """Twisted: where the splitters begin, as a share of the contours' length."""
    nose_length: Size | None = None
    """Twisted: how far the hub runs on ahead of the leading edge, along its contour."""
    back_face_depth: Annotated[Length, NotNegative] | None = None
    """Twisted: how much the back face is deepened towards the bore, beyond hub_disc_thickness."""
    back_face_diameter: Size | None = None
    """Twisted: where that deepening begins."""
    boss_diameter: Size | None = None
    """Twisted: of the flat round the bore, where the deepening ends. The hub diameter by default."""
    hub: Meridian | None = None
    """Twisted: tables of the blade at its hub."""
    tip: Meridian | None = None
    """Twisted: tables of the blade at its tip."""
    blading: Blading | None = None
    """Twisted: the gas path from a design program's files."""
    daisy: Daisy = Daisy()
    """The daisy cut."""
    erosion: Erosion = Erosion()
    """Wear, which thins the blades and discs. The other keys stay those of the new wheel."""
    full_wheel: bool = False
    """Build and solve the whole wheel in place of one sector."""

    @property
    def is_twisted(self) -> bool:
        if self.blade_shape:
            return self.blade_shape == "twisted"
        return self.kind == "open" or bool(self.twisted_keys)

    @property
    def twisted_keys(self) -> list[str]:
        """Those that are given."""
        return [key for key in TWISTED_KEYS if getattr(self, key) is not None and getattr(self, key) is not False]

    @property
    def needs_no_duty(self) -> bool:
        return bool(
            self.outer_diameter or self.blading or any(table and table.contour for table in (self.hub, self.tip))
        )
