"""The dimensioned meridional half section."""

from typing import TYPE_CHECKING

import numpy as np

from ...geometry.daisy.options import DISC_WORDS
from ...geometry.generated.impeller import Impeller
from ...post.pictures.drafting import BLADE, CENTRE_LINE, METAL, Drawing, direction, millimetres
from ...post.report.charts import BLUE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ROW_SHARE = 0.045  # of the outer radius, from one dimension line to the next


def section_drawing(wheel: Impeller) -> "Figure":
    outer = wheel.outer_diameter / 2
    row = ROW_SHARE * outer
    low, high = (-4.4 * row, -wheel.hub_disc_thickness - 3.8 * row), (outer + 4 * row, wheel.eye_height + 3.4 * row)
    drawing = Drawing((9.5, min(9.5 * (high[1] - low[1]) / (high[0] - low[0]), 9)))
    drawing.body(wheel.blade_outline(), BLADE)
    drawing.body(wheel.hub_outline(), METAL, "////")
    drawing.body(wheel.shroud_outline(), METAL, "\\\\\\\\")
    drawing.line([(0, low[1]), (0, high[1])], CENTRE_LINE)
    inlet = (wheel.hub_diameter + wheel.eye_diameter) / 4
    drawing.arrow((inlet, wheel.eye_height), (inlet, wheel.eye_height - 1.6 * row), colour=BLUE, width=1.4)
    _diameters(drawing, wheel, row)
    _lengths(drawing, wheel, row)
    _passage(drawing, wheel, row)
    _thicknesses(drawing, wheel, row)
    return drawing.finish(low, high)


def _diameters(drawing: Drawing, wheel: Impeller, row: float) -> None:
    back, front = -wheel.hub_disc_thickness, wheel.eye_height
    for name, diameter, start, level in (
        ("bore", wheel.bore_diameter, back, back - row),
        ("D₁", wheel.inlet_diameter, wheel.passage.edge_on_hub[1], back - 2.2 * row),
        ("D₂", wheel.outer_diameter, -wheel.hub_disc_rim_thickness, back - 3.4 * row),
        ("Dh", wheel.hub_diameter, wheel.nose_height, front + row),
        ("D₀", wheel.eye_diameter, front, front + 2.2 * row),
    ):
        if diameter > 0:
            drawing.line([(diameter / 2, start), (diameter / 2, level + 0.25 * row * np.sign(level))])
            drawing.arrow((-0.4 * row, level), (diameter / 2, level))
            drawing.text((0, level), f"{name}  ⌀{millimetres(diameter)}", (8, 2.5))


def _lengths(drawing: Drawing, wheel: Impeller, row: float) -> None:
    back, bore = -wheel.hub_disc_thickness, wheel.bore_diameter / 2
    drawing.line([(bore, back), (-3.25 * row, back)])
    for start, top, place in (
        (bore, wheel.nose_height, -1.2 * row),
        (wheel.eye_diameter / 2, wheel.eye_height, -3 * row),
    ):
        drawing.line([(start, top), (place - 0.25 * row, top)])
        drawing.arrow((place, back), (place, top), "<|-|>")
        drawing.text((place, (back + top) / 2), millimetres(top - back))


def _passage(drawing: Drawing, wheel: Impeller, row: float) -> None:
    outer, passage = wheel.outer_diameter / 2, wheel.passage
    for level in (0, wheel.outlet_width):
        drawing.line([(outer, level), (outer + 1.25 * row, level)])
    drawing.arrow((outer + row, 0), (outer + row, wheel.outlet_width), "<|-|>")
    drawing.text((outer + row, wheel.outlet_width / 2), f"b₂  {millimetres(wheel.outlet_width)}", (5, 0))
    radius, centre = wheel.inlet_width / 2, _inlet_centre(wheel)
    drawing.arc(centre, radius, style="--")
    drawing.leader(centre + radius * direction(-0.3), (1.5 * row, -0.2 * row), f"b₁  ⌀{millimetres(2 * radius)}")
    for wall, angle, reach in ((passage.hub, 0.45, -1.5), (passage.shroud, 0.35, -1.2)):
        drawing.leader(wall.on_bend(angle), reach * row * direction(angle), f"R{millimetres(wall.bend_radius)}")
    if wheel.daisy:
        root = outer - wheel.daisy.depth
        bottom = -wheel.hub_disc_thickness - 1.5 * row
        drawing.line([(root, wheel.shroud_back.height(root)), (root, bottom - 0.25 * row)], "--")
        drawing.arrow((root, bottom), (outer, bottom), "<|-|>")
        discs = DISC_WORDS[wheel.daisy.discs]
        drawing.text((root, bottom), f"daisy cut {millimetres(wheel.daisy.depth)} deep in {discs}", (-5, 0))


def _inlet_centre(wheel: Impeller) -> np.ndarray:
    """Of the circle inscribed in the passage at D1: it touches the shroud where the leading edge does."""
    (radius, height), inlet = wheel.passage.edge_on_shroud, wheel.inlet_diameter / 2
    return np.array([inlet, height - np.sqrt(max((wheel.inlet_width / 2) ** 2 - (radius - inlet) ** 2, 0))])


def _thicknesses(drawing: Drawing, wheel: Impeller, row: float) -> None:
    outer, hub, eye = wheel.outer_diameter / 2, wheel.hub_diameter / 2, wheel.eye_diameter / 2
    ring_top, shroud = wheel.eye_height + 0.6 * row, np.array(wheel.passage.shroud.cone_start)
    drawing.line([(eye + wheel.eye_ring_thickness, level) for level in (wheel.eye_height, ring_top + 0.25 * row)])
    for first, thickness, outward in (
        ((eye, ring_top), wheel.eye_ring_thickness, (1, 0)),
        (shroud, wheel.shroud_thickness, (0, 1)),
        ((outer + 0.4 * row, wheel.outlet_width), wheel.shroud_rim_thickness, (0, 1)),
        ((outer + 0.4 * row, 0), wheel.hub_disc_rim_thickness, (0, -1)),
    ):
        drawing.thickness(np.array(first), first + thickness * np.array(outward), row, millimetres(thickness))
    for level in (-wheel.hub_disc_rim_thickness, wheel.outlet_width + wheel.shroud_rim_thickness):
        drawing.line([(outer, level), (outer + 0.65 * row, level)])
    drawing.line([(hub - 0.25 * row, 0), wheel.passage.hub.cone_start])
    drawing.arrow((hub, 0), (hub, -wheel.hub_disc_thickness), "<|-|>")
    drawing.text((hub, -wheel.hub_disc_thickness / 2), millimetres(wheel.hub_disc_thickness), (4, 0))
