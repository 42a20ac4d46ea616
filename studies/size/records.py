"""A sized wheel in the units of a drawing."""

from math import degrees
from typing import Annotated, Self

from pydantic import Field

from ...geometry.designs import Design
from ...geometry.sizing.method import Triangle
from ...geometry.twisted.design import SIZED_KEYS
from ...geometry.twisted.impeller import TwistedImpeller
from ...post.result import OPAQUE, Record

SCALES = {"mm": 1000.0, "deg": degrees(1)}


class VelocityTriangle(Record):
    """Angles are measured from the tangent."""

    blade_speed_m_per_s: float
    absolute_m_per_s: float
    relative_m_per_s: float
    swirl_m_per_s: float
    meridional_m_per_s: float
    absolute_angle_deg: float
    relative_angle_deg: float

    @classmethod
    def of(cls, triangle: Triangle) -> Self:
        return cls(
            blade_speed_m_per_s=triangle.blade_speed,
            absolute_m_per_s=triangle.absolute,
            relative_m_per_s=triangle.relative,
            swirl_m_per_s=triangle.swirl,
            meridional_m_per_s=triangle.meridional,
            absolute_angle_deg=degrees(triangle.absolute_angle),
            relative_angle_deg=degrees(triangle.flow_angle),
        )


class SizedWheel(Record):
    """The wheel as it will be built. `replaced` holds what the method gave where [geometry] changes it.

    A straight blade has no radius, and one that bends forward a negative one. A field's title names it in tables.
    None is what this kind of wheel lacks, or what only a duty gives. `assumed` are the keys that a drawing leaves out.
    """

    variant: str
    outer_diameter_mm: float = Field(title="Outer diameter D₂")
    inlet_diameter_mm: float | None = Field(title="Blade inlet diameter D₁")
    eye_diameter_mm: float | None = Field(title="Eye diameter D₀")
    hub_diameter_mm: float | None = Field(title="Hub diameter Dh")
    inlet_width_mm: float | None = Field(title="Inlet width b₁")
    outlet_width_mm: float | None = Field(title="Outlet width b₂")
    blade_count: int = Field(title="Blades z")
    inlet_blade_angle_deg: float | None = Field(title="Inlet blade angle βb₁")
    outlet_blade_angle_deg: float | None = Field(title="Outlet blade angle βb₂")
    blade_radius_mm: float | None = Field(title="Blade arc radius Rb")
    blade_centre_radius_mm: float | None = Field(title="Radius of the arc's centre Rc")
    blade_thickness_mm: float | None = Field(title="Blade thickness")
    hub_bend_radius_mm: float | None = Field(title="Hub bend radius")
    shroud_bend_radius_mm: float | None = Field(title="Shroud bend radius")
    bore_diameter_mm: float = Field(title="Bore")
    hub_disc_thickness_mm: float = Field(title="Hub disc at the hub")
    hub_disc_rim_thickness_mm: float = Field(title="Hub disc at the rim")
    shroud_thickness_mm: float | None = Field(title="Shroud after its bend")
    shroud_rim_thickness_mm: float | None = Field(title="Shroud at the rim")
    eye_ring_thickness_mm: float | None = Field(title="Eye ring thickness")
    eye_ring_length_mm: float | None = Field(title="Eye ring length")
    fillet_radius_mm: float = Field(title="Blade root fillet")
    daisy_depth_mm: float | None = Field(title="Daisy cut depth")
    daisy_root_radius_mm: float | None = Field(title="Daisy cut root radius")
    splitter_count: int | None = Field(title="Splitters")
    axial_length_mm: float | None = Field(title="Axial length of the blades")
    back_face_depth_mm: float | None = Field(title="Deepening of the back face")
    replaced: dict[str, float | None]
    assumed: tuple[str, ...]
    flow_coefficient: float | None
    exact_blade_count: float | None
    inlet: VelocityTriangle | None
    outlet: VelocityTriangle | None
    impeller: Annotated[Design, OPAQUE] = Field(exclude=True, repr=False)

    @classmethod
    def of(cls, variant: str, impeller: Design) -> Self:
        built = dict.fromkeys(dimension_titles()) | _dimensions(impeller)
        built |= {key: value for key, value in _dimensions(impeller.as_dimensions()).items() if value is not None}
        built["splitter_count"] = impeller.splitter_count or None
        sizing, sized = impeller.sizing, _dimensions(impeller.sizing)
        if isinstance(impeller, TwistedImpeller):
            compared = tuple(key for key in SIZED_KEYS if key != "blade_count" or not impeller.splitter_count)
            sized = {key: value for key, value in sized.items() if key.startswith(compared) and built[key] is not None}
        if impeller.daisy:
            built |= {f"daisy_{key}": value for key, value in _dimensions(impeller.daisy, "daisy_").items()}
        return cls.model_validate(
            built
            | {
                "variant": variant,
                "replaced": {key: value for key, value in sized.items() if value != built[key]},
                "assumed": impeller.assumed,
                "flow_coefficient": sizing and sizing.flow_coefficient,
                "exact_blade_count": sizing and sizing.exact_blade_count,
                "inlet": sizing and VelocityTriangle.of(sizing.inlet),
                "outlet": sizing and VelocityTriangle.of(sizing.outlet),
                "impeller": impeller,
            }
        )


def dimension_titles() -> dict[str, str]:
    """The fields that are dimensions, each with its title and unit."""
    units = {"mm": ", mm", "deg": ", °"}
    fields = SizedWheel.model_fields
    return {key: field.title + units.get(key.split("_")[-1], "") for key, field in fields.items() if field.title}


def _dimensions(shape: object, prefix: str = "") -> dict[str, float | None]:
    """Those that the shape has, under the same name without the prefix and the unit."""
    found = {}
    for key in (key.removeprefix(prefix) for key in dimension_titles() if key.startswith(prefix)):
        unit = key.split("_")[-1]
        name = key.removesuffix(f"_{unit}") if unit in SCALES else key
        if hasattr(shape, name):
            value = getattr(shape, name)
            found[key] = round(value * SCALES[unit], 9) if unit in SCALES and value is not None else value
    return found
