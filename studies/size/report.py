"""The verdict and the report of `size`."""

from collections.abc import Sequence

from ...geometry.generated.impeller import Impeller
from ...post.pictures.twisted import twisted_drawings
from ...post.report.blocks import Block, Cell, Chapter, Chart, Report, Table, Text, show
from ..impeller.facts import ASSUMED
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
    "Angles are measured from the tangent. An arc blade is one circular arc that meets both blade angles. "
    "A twisted blade's inlet angle and triangle are those at its tip.",
    "The bore, the discs, the eye ring and the fillets are not sized from the duty: they are the case's or defaults. "
    "`romashka run` checks their strength.",
)


def summary(result: SizeResult) -> Sequence[Block]:
    base, wheels = result.sizing, (result.sizing, *result.variants)
    rows = [
        [title, *(_dimension(wheel, key) for wheel in wheels)]
        for key, title in dimension_titles().items()
        if any(getattr(wheel, key) is not None for wheel in wheels) or (key == "blade_radius_mm" and _has_arcs(base))
    ]
    table = Table(["Dimension", *(wheel.variant for wheel in wheels)], rows)
    return [
        Text(_verdict(base)),
        table,
        *([_velocity_table(base.inlet, base.outlet)] if base.inlet and base.outlet else []),
    ]


def report(result: SizeResult) -> Report:
    chapters = [Chapter("Drawings", _drawings(result.sizing, None))]
    for wheel in result.variants[:MAX_DRAWN]:
        chapters.append(Chapter(f"Variant: {wheel.variant}", _drawings(wheel, result.sizing)))
    return Report(result.inputs.get("title", "Impeller sizing"), chapters, ASSUMPTIONS)


def _has_arcs(wheel: SizedWheel) -> bool:
    return isinstance(wheel.impeller, Impeller)


def _verdict(wheel: SizedWheel) -> str:
    text = f"{'A closed' if wheel.impeller.is_closed else 'An open'} wheel of {show(wheel.outer_diameter_mm)} mm"
    text += f" with {wheel.blade_count} {'blades' if _has_arcs(wheel) else 'twisted blades'}"
    text += f" and {wheel.splitter_count} splitters" if wheel.splitter_count else ""
    if (inlet := wheel.inlet_blade_angle_deg) and (outlet := wheel.outlet_blade_angle_deg):
        text += f", at {inlet:.1f}° to the tangent at the inlet and {outlet:.1f}° at the outlet"
    return f"{text}. The flow coefficient is {wheel.flow_coefficient:.3g}." if wheel.flow_coefficient else f"{text}."


def _dimension(wheel: SizedWheel, key: str) -> Cell:
    value = getattr(wheel, key)
    value = "straight" if value is None and key == "blade_radius_mm" and _has_arcs(wheel) else value
    if key.removesuffix("_mm").removesuffix("_deg") in wheel.assumed:
        return f"{show(value)}{ASSUMED}"
    return f"{show(value)} (sized: {show(wheel.replaced[key])})" if key in wheel.replaced else value


def _velocity_table(inlet: VelocityTriangle, outlet: VelocityTriangle) -> Table:
    rows = [[title, getattr(inlet, key), getattr(outlet, key)] for key, title in VELOCITIES.items()]
    return Table(["Velocity triangle", "Inlet", "Outlet"], rows)


def _arc_drawings(wheel: Impeller) -> list[Block]:
    return [
        Chart(section_drawing(wheel), "Meridional section, in mm, with a blade turned into its plane."),
        Chart(blade_drawing(wheel), "The blades at the hub, seen from the inlet without the shroud, in mm."),
    ]


def _drawings(wheel: SizedWheel, base: SizedWheel | None) -> list[Block]:
    """A variant's triangles are shown only where they differ from the base case's."""
    blocks = _arc_drawings(wheel.impeller) if isinstance(wheel.impeller, Impeller) else twisted_drawings(wheel.impeller)
    if wheel.inlet and wheel.outlet and (base is None or (wheel.inlet, wheel.outlet) != (base.inlet, base.outlet)):
        changed = " They are the duty's, and do not follow the dimensions set in [geometry]." if wheel.replaced else ""
        blocks.append(Chart(triangles_chart(wheel.inlet, wheel.outlet), f"Velocity triangles, in m/s.{changed}"))
        blocks += [_velocity_table(wheel.inlet, wheel.outlet)] if base else []
    return blocks
