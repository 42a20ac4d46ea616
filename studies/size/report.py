"""The verdict and the report of `size`."""

from collections.abc import Sequence

from ...post.report.blocks import Block, Cell, Chapter, Chart, Report, Table, Text, show
from .blade_drawing import blade_drawing
from .records import SizedWheel, VelocityTriangle, dimension_titles
from .result import SizeResult
from .section_drawing import section_drawing
from .triangles import triangles_chart

MAX_DRAWN = 8  # variants; the table holds them all
VELOCITIES = {
    "blade_speed_m_per_s": "Blade speed U, m/s",
    "absolute_m_per_s": "Absolute velocity C, m/s",
    "relative_m_per_s": "Relative velocity W, m/s",
    "swirl_m_per_s": "Swirl Cu, m/s",
    "meridional_m_per_s": "Meridional velocity Cr, m/s",
    "absolute_angle_deg": "Absolute flow angle α, °",
    "relative_angle_deg": "Relative flow angle β, °",
}
ASSUMPTIONS = (
    "The method is one-dimensional and sets proportions from coefficients. It predicts no head, efficiency or surge.",
    "The compression ratio is taken as the ratio of outlet to inlet density, and the gas enters without swirl.",
    "Angles are measured from the tangent. The blade is one circular arc that meets both blade angles.",
    "The bore, the discs, the eye ring and the fillets are not sized from the duty: they are the case's or defaults. "
    "`romashka run` checks their strength.",
)


def summary(result: SizeResult) -> Sequence[Block]:
    base, wheels = result.sizing, (result.sizing, *result.variants)
    verdict = (
        f"A closed wheel of {show(base.outer_diameter_mm)} mm with {base.blade_count} blades, at "
        f"{base.inlet_blade_angle_deg:.1f}° to the tangent at the inlet and {base.outlet_blade_angle_deg:.1f}° at "
        f"the outlet. The flow coefficient is {base.flow_coefficient:.3g}."
    )
    rows = [
        [title, *(_dimension(wheel, key) for wheel in wheels)]
        for key, title in dimension_titles().items()
        if any(getattr(wheel, key) is not None for wheel in wheels) or key == "blade_radius_mm"
    ]
    table = Table(["Dimension", *(wheel.variant for wheel in wheels)], rows)
    return [Text(verdict), table, _velocity_table(base.inlet, base.outlet)]


def report(result: SizeResult) -> Report:
    chapters = [Chapter("Drawings", _drawings(result.sizing, None))]
    for wheel in result.variants[:MAX_DRAWN]:
        chapters.append(Chapter(f"Variant: {wheel.variant}", _drawings(wheel, result.sizing)))
    return Report(result.inputs.get("title", "Impeller sizing"), chapters, ASSUMPTIONS)


def _dimension(wheel: SizedWheel, key: str) -> Cell:
    value = getattr(wheel, key)
    value = "straight" if value is None and key == "blade_radius_mm" else value
    return f"{show(value)} (sized: {show(wheel.replaced[key])})" if key in wheel.replaced else value


def _velocity_table(inlet: VelocityTriangle, outlet: VelocityTriangle) -> Table:
    rows = [[title, getattr(inlet, key), getattr(outlet, key)] for key, title in VELOCITIES.items()]
    return Table(["Velocity triangle", "Inlet", "Outlet"], rows)


def _drawings(wheel: SizedWheel, base: SizedWheel | None) -> list[Block]:
    """A variant's triangles are shown only where they differ from the base case's."""
    blocks: list[Block] = [
        Chart(section_drawing(wheel.impeller), "Meridional section, in mm, with a blade turned into its plane."),
        Chart(blade_drawing(wheel.impeller), "The blades at the hub, seen from the inlet without the shroud, in mm."),
    ]
    if base is None or (wheel.inlet, wheel.outlet) != (base.inlet, base.outlet):
        changed = " They are the duty's, and do not follow the dimensions set in [geometry]." if wheel.replaced else ""
        blocks.append(Chart(triangles_chart(wheel.inlet, wheel.outlet), f"Velocity triangles, in m/s.{changed}"))
        blocks += [_velocity_table(wheel.inlet, wheel.outlet)] if base else []
    return blocks
