"""The dimensioned drawing of the cut: one panel, the whole wheel, and the notes."""

import textwrap
from math import degrees, pi, tau
from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import angles_of
from ...post.pictures.drafting import BLADE, CENTRE_LINE, INK, LETTER_SIZE, METAL, Drawing, direction
from ...post.report.charts import RED
from .shop import Scallop, ShopView

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SHEET = (11.69, 8.27)  # A4, in inches
HIDDEN = (0, (5, 2.5))
WASTE = "#fbe9df"
INNER = 0.79  # of the outer radius: the detail shows the wheel from here outward
NOTE_WIDTH = 100  # letters


def cut_drawing(view: ShopView, title: str | None) -> "Figure":
    sheet = Drawing(SHEET)
    _detail(sheet.inset((0.03, 0.4, 0.94, 0.53)), view, is_dimensioned=True)
    _whole_wheel(sheet.inset((0.03, 0.035, 0.29, 0.37)), view)
    sheet.line([(0.02, 0.02), (1.394, 0.02), (1.394, 0.98), (0.02, 0.98), (0.02, 0.02)])
    heading = textwrap.shorten(f"Daisy cut: {title}" if title else "Daisy cut", 110, placeholder="…")
    sheet.axes.text(0.04, 0.96, heading, fontsize=13, weight="bold", color=INK, va="top")
    lines = [line for note in view.notes() for line in textwrap.wrap(note, NOTE_WIDTH, subsequent_indent="    ")]
    sheet.axes.text(0.48, 0.37, "\n".join(lines), fontsize=LETTER_SIZE + 0.5, color=INK, va="top", linespacing=1.45)
    return sheet.finish((0, 0), (1.414, 1))


def damage_drawing(view: ShopView) -> "Figure":
    """Of a wheel that cannot be repaired: the damage against the deepest cut."""
    drawing = Drawing((8, 4.2))
    return _detail(drawing, view, is_dimensioned=False)


def _rim(view: ShopView) -> Floats:
    pieces = []
    for one, following in zip(view.scallops, [*view.scallops[1:], view.scallops[0]], strict=True):
        edge, ahead = one.cut.edge(view.radius, 161), following.cut.edge(view.radius, 2)[0]
        start = float(angles_of(edge[-1]))
        pieces += [edge, view.radius * direction(np.linspace(start, start + (angles_of(ahead) - start) % tau, 40)).T]
    return np.vstack(pieces)


def _blades(drawing: Drawing, view: ShopView, with_fillets: bool) -> None:
    for blade, footprint in zip(view.blades, view.footprints, strict=True):
        low, high = blade.sides()
        drawing.axes.fill(*np.vstack([low, high[::-1]]).T, facecolor=BLADE, edgecolor=INK, linewidth=0.55)
        for toe in footprint.sides() if with_fillets else ():
            drawing.line(toe, HIDDEN)


def _whole_wheel(drawing: Drawing, view: ShopView) -> None:
    outer = view.radius
    drawing.body(_rim(view), METAL)
    _blades(drawing, view, with_fillets=False)
    if view.bore_radius:
        drawing.body(view.bore_radius * direction(np.linspace(0, tau, 100)).T, "white")
    for axis in np.eye(2):
        drawing.line([-1.08 * outer * axis, 1.08 * outer * axis], CENTRE_LINE)
    drawing.arrow(-outer * direction(0.5), outer * direction(0.5), "<|-|>")
    drawing.text(0.5 * outer * direction(0.5), f"⌀{2 * outer:.5g}", (0, 8))
    if view.rotation:
        start, end = (3.8 + 0.22 * sense * view.rotation for sense in (-1, 1))
        drawing.arc((0, 0), 1.1 * outer, (start, end))
        drawing.arrow(1.1 * outer * direction(end - 0.03 * view.rotation), 1.1 * outer * direction(end), width=1.2)
        drawing.text(1.1 * outer * direction(3.8), "rotation", (0, -16))
    drawing.finish((-1.15 * outer, -1.15 * outer), (1.15 * outer, 1.15 * outer))


def _detail(drawing: Drawing, view: ShopView, is_dimensioned: bool) -> "Figure":
    """The first panel, with the blade on either side."""
    outer, first, tip = view.radius, view.scallops[0], view.damage[0][1]
    edge, datum = first.cut.edge(outer, 161), view.blade_end * direction(first.datum)
    half = max(
        0.75 * outer * min(tau / len(view.scallops), 1.1), 1.4 * np.abs([*edge, *view.damage[0], datum])[:, 0].max()
    )
    step, inner = half / 12, max(INNER * outer, min(view.blade_end - half / 3, outer - 1.5 * first.cut.depth))
    mouth = outer * direction(np.linspace(angles_of(edge[-1]), angles_of(edge[0]), 60)).T
    drawing.axes.fill(*np.vstack([edge, mouth]).T, facecolor=WASTE, linewidth=0)
    drawing.body(_rim(view), METAL)
    drawing.arc((0, 0), outer, (0, pi), CENTRE_LINE)
    _blades(drawing, view, with_fillets=True)
    drawing.axes.fill(*(inner * direction(np.linspace(0, tau, 400))), facecolor="white", linewidth=0, zorder=2.2)
    for outline in view.damage:
        drawing.axes.fill(*outline.T, facecolor=RED, edgecolor=RED, linewidth=2, alpha=0.75, zorder=2.4)
    drawing.leader(tip, (-1.5 * step, -1.5 * step), f"damage, {view.damage_depth:.4g} deep")
    if is_dimensioned:
        top = _dimensions(drawing, view, first, step)
    else:
        top = outer + 2 * step
        drawing.leader(edge[40], (3 * step, outer + step - edge[40, 1]), f"the deepest cut, {first.cut.depth:.3g}")
    return drawing.finish(
        (-half, min(inner * np.cos(min(half / outer, 0.5)), min(tip[1], datum[1]) - 3 * step)), (half, top)
    )


def _dimensions(drawing: Drawing, view: ShopView, first: Scallop, step: float) -> float:
    """They stand a `step` apart. Returns the height that they reach."""
    outer, cut = view.radius, first.cut
    root, centre, edge = outer - cut.depth, np.array([0, cut.centre_radius]), cut.edge(outer, 41)
    level, beside = outer + 1.5 * step, 11 * step
    top = max(cut.centre_radius, level + step)
    drawing.line([(0, root - step), (0, top + step / 2)], CENTRE_LINE)
    drawing.line([(side * step / 2, cut.centre_radius) for side in (-1, 1)])
    drawing.text((0, top), f"centre at R{cut.centre_radius:.1f}", (-5, 5))
    on_root = cut.at(np.array([0.6 * cut.breaks(outer)[2]]))[0]
    drawing.arrow(centre, on_root)
    drawing.text(on_root, f"R{cut.root_radius:.4g}", (-5, -3))
    for height in (root, outer):
        drawing.line([(0, height), (beside + step / 3, height)])
    drawing.arrow((beside, root), (beside, outer), "<|-|>")
    drawing.text((beside, root + cut.depth / 2), f"{cut.depth:.4g}", (-5, 0))
    along = direction(first.datum)
    drawing.line([(view.blade_end - step / 2) * along, (level + step / 2) * along], CENTRE_LINE)
    drawing.text((level + step / 2) * along, "datum", (4, 4))
    drawing.arc((0, 0), level, (first.datum, pi / 2))
    for end, sense in ((first.datum, 1), (pi / 2, -1)):
        drawing.arrow(level * direction(end + 0.002 * sense * np.sign(first.offset)), level * direction(end))
    drawing.text(level * direction((first.datum + pi / 2) / 2), f"{degrees(first.offset):.2f}°", (0, 5))
    drawing.arrow(edge[0], edge[-1], "<|-|>")
    drawing.text(0.75 * edge[0] + 0.25 * edge[-1], f"({np.linalg.norm(edge[-1] - edge[0]):.1f})", (0, 4))
    return top + 1.5 * step
