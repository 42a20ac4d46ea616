"""Drawings of a wheel with twisted blades: its meridional section, its blade row, and the blade's own curves."""

from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import angles_of, meridional, rotate
from ...geometry.sectors import sector_copies
from ...geometry.twisted.impeller import TwistedImpeller
from ..report.blocks import Block, Chart
from ..report.charts import BLUE, RED, new_charts
from .drafting import BLADE, CENTRE_LINE, METAL, Drawing, direction, millimetres

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ROW_SHARE = 0.05  # of the outer radius, from one dimension line to the next
SPLITTER, DISC = "#a9d3ee", "#f4f6f8"


def twisted_drawings(wheel: TwistedImpeller) -> list[Block]:
    read = " The red lines are the contours and the full blade's sections as they were read." * wheel.is_from_files
    return [
        Chart(section_drawing(wheel), f"Meridional section, in mm, with the blades turned into its plane.{read}", True),
        Chart(row_drawing(wheel), "The blades from the inlet: filled at the hub, and outlined at the tip.", True),
        Chart(blade_chart(wheel), "The full blade as it is built. Its angle is measured from the tangent."),
    ]


def section_drawing(wheel: TwistedImpeller) -> "Figure":
    outer, outlines = wheel.outer_diameter / 2, [disc.outline() for disc in wheel.discs]
    row, heights = ROW_SHARE * outer, np.vstack([*outlines, wheel.blade_outline()])[:, 1]
    low, high = (-2.6 * row, heights.min() - 3 * row), (outer + 3.6 * row, heights.max() + 3.4 * row)
    drawing = Drawing((6, min(6 * (high[1] - low[1]) / (high[0] - low[0]), 7)))
    for index in range(len(wheel.blades)):
        drawing.body(wheel.blade_outline(index), SPLITTER if index else BLADE)
    for outline, hatch in zip(outlines, ("////", "\\\\\\\\"), strict=False):
        drawing.body(outline, METAL, hatch)
    if wheel.is_from_files:
        for line in (wheel.gas_path.hub, wheel.gas_path.shroud, *map(meridional, wheel.gas_path.blades[0].sections)):
            drawing.line(line, colour=RED)
    drawing.line([(0, low[1]), (0, high[1])], CENTRE_LINE)
    _dimensions(drawing, wheel, row, float(heights.max()))
    return drawing.finish(low, high)


def _dimensions(drawing: Drawing, wheel: TwistedImpeller, row: float, top: float) -> None:
    (bore, front), (_, back) = wheel.hub.corners
    grid = wheel.bare_blades[0].grid
    hub_edge, tip_edge = meridional(grid[len(grid) // 2, [0, -1]])
    hub_end, tip_end = wheel.hub.wall.at(wheel.hub.end), wheel.tip.at(wheel.tip.crossing(wheel.rim, wheel.tip.length))
    outermost = max(hub_end, tip_end, key=lambda place: place[0])
    for name, (radius, start), level in (
        ("bore", (bore, back), back - row),
        ("D₂", outermost, back - 2.3 * row),
        ("Dh", hub_edge, top + row),
        ("D₀", tip_edge, top + 2.3 * row),
    ):
        if radius > 0:
            drawing.line([(radius, start), (radius, level + 0.25 * row * np.sign(level - start))])
            drawing.arrow((-0.4 * row, level), (radius, level))
            drawing.text((0, level), f"{name}  ⌀{millimetres(2 * radius)}", (2, 2.5))
    for level in (front, back):
        drawing.line([(bore, level), (-1.45 * row, level)])
    drawing.arrow((-1.2 * row, back), (-1.2 * row, front), "<|-|>")
    drawing.text((-1.2 * row, (front + back) / 2), millimetres(front - back))
    aside = row * np.array(wheel.rim.normal)
    for end in (hub_end, tip_end):
        drawing.line([end, end + 0.85 * aside])
    drawing.arrow(hub_end + 0.6 * aside, tip_end + 0.6 * aside, "<|-|>")
    width = float(np.linalg.norm(tip_end - hub_end))
    drawing.text((hub_end + tip_end) / 2 + 0.6 * aside, f"b₂  {millimetres(width)}", (5, 0))
    if wheel.daisy:
        root = wheel.outer_diameter / 2 - wheel.daisy.depth
        drawing.line([(root, tip_end[1] + row), (root, back - row)], "--")
        drawing.text((root, back - row), f"daisy cut {millimetres(wheel.daisy.depth)} deep", (-3, 0))


def row_drawing(wheel: TwistedImpeller) -> "Figure":
    outer, drawing = wheel.outer_diameter / 2, Drawing((6, 5.4))
    drawing.body(_rim_outline(wheel), DISC)
    drawing.arc((0, 0), float(wheel.hub.wall.at(wheel.hub.front)[0]))
    if wheel.bore_diameter:
        drawing.body(wheel.bore_diameter / 2 * direction(np.linspace(0, 2 * np.pi, 120)).T, "white")
    for index, blade in enumerate(wheel.bare_blades):
        roots, tips = (sector_copies(blade.grid[:, at, :2], wheel.blade_count) for at in (0, -1))
        for root, tip in zip(roots, tips, strict=True):
            drawing.axes.fill(*root.T, facecolor=SPLITTER if index else BLUE, linewidth=0)
            drawing.line(tip)
            drawing.line([root[len(root) // 2], tip[len(tip) // 2]])
    turn = 1 if wheel.turns_anticlockwise else -1
    drawing.arc((0, 0), 1.07 * outer, (2.15, 2.55))
    tail, head = (1.07 * outer * direction(2.35 + turn * angle) for angle in (0.18, 0.23))
    drawing.arrow(tail, head, width=1.2)
    drawing.text(1.07 * outer * direction(2.35), "rotation", (-5, 5))
    return drawing.finish((-1.15 * outer, -1.05 * outer), (1.15 * outer, 1.05 * outer))


def _rim_outline(wheel: TwistedImpeller) -> Floats:
    outer = float(wheel.hub.wall.at(wheel.hub.end)[0])
    if not wheel.scallops:
        return outer * direction(np.linspace(0, 2 * np.pi, 240)).T
    edges = [rotate(cut.edge(outer), at * wheel.pitch) for at in range(wheel.blade_count) for cut in wheel.scallops]
    pieces = []
    for edge, following in zip(edges, [*edges[1:], edges[0]], strict=True):
        start, end = angles_of(np.array([edge[-1], following[0]]))
        pieces += [edge, outer * direction(start + np.linspace(0, (end - start) % (2 * np.pi), 12)).T]
    return np.vstack(pieces)


def blade_chart(wheel: TwistedImpeller) -> "Figure":
    figure, (angles, thicknesses) = new_charts(1, 2, (9, 3))
    for name, index in (("Hub", 0), ("Tip", -1)):
        curves = wheel.bare_blades[0].curves(index)
        angles.plot(100 * curves.shares[curves.is_flank], np.degrees(curves.angles[curves.is_flank]), label=name)
        thicknesses.plot(100 * curves.shares, 1e3 * curves.thicknesses, label=name)
    angles.set(xlabel="Along the meridian, %", ylabel="Blade angle, °", xlim=(-2, 102))
    thicknesses.set(xlabel="Along the meridian, %", ylabel="Thickness, mm", xlim=(-2, 102), ylim=(0, None))
    thicknesses.legend(frameon=False)
    return figure
