"""The dimensioned blade row, seen along the axis from the inlet."""

from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import angles_of, rotate
from ...geometry.generated.impeller import Impeller
from ...geometry.sectors import sector_copies
from ...post.pictures.drafting import BLADE, CENTRE_LINE, Drawing, direction, millimetres
from ...post.report.charts import BLUE, RED

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DISC = "#f4f6f8"


def blade_drawing(wheel: Impeller) -> "Figure":
    outer = wheel.outer_diameter / 2
    drawing = Drawing((9.5, 7.2))
    _discs(drawing, wheel)
    for number, blade in enumerate(sector_copies(wheel.blade_section(), wheel.blade_count)):
        drawing.body(blade, BLADE if number else BLUE)
    drawing.arc((0, 0), wheel.inlet_diameter / 2, style=CENTRE_LINE)
    for axis in np.eye(2):
        drawing.line([-1.06 * outer * axis, 1.06 * outer * axis], CENTRE_LINE)
    for name, diameter, angle in (("D₁", wheel.inlet_diameter, 2.0), ("D₂", wheel.outer_diameter, 2.5)):
        drawing.arrow((0, 0), diameter / 2 * direction(angle))
        drawing.text(diameter / 2 * direction(angle), f"{name}  ⌀{millimetres(diameter)}", 5 * direction(angle))
    _blade_angles(drawing, wheel)
    _blade_arc(drawing, wheel)
    other = rotate(wheel.camber.point(0.7 * wheel.camber.length), 2 * wheel.pitch)
    note = f"{wheel.blade_count} blades, {millimetres(wheel.blade_thickness)} thick"
    roots = f"root fillets R{millimetres(wheel.fillet_radius)}" if wheel.fillet_radius else "sharp roots"
    drawing.leader(other, other * (1.08 * outer / np.hypot(*other) - 1), f"{note};\n{roots}")
    drawing.arc((0, 0), 1.1 * outer, (3.3, 3.7))
    drawing.arrow(1.1 * outer * direction(3.68), 1.1 * outer * direction(3.73), width=1.2)
    drawing.text(1.1 * outer * direction(3.5), "rotation", (-6, 0))
    return drawing.finish((-1.5 * outer, -1.2 * outer), (1.6 * outer, 1.15 * outer))


def _discs(drawing: Drawing, wheel: Impeller) -> None:
    outer, cut = wheel.outer_diameter / 2, wheel.daisy
    drawing.body(_scalloped_rim(wheel) if cut and cut.discs != "shroud" else _arc(outer, 0, 2 * np.pi), DISC)
    if cut and cut.discs == "shroud":
        drawing.line(_scalloped_rim(wheel), "--")
    drawing.arc((0, 0), wheel.hub_diameter / 2)
    drawing.body(_arc(wheel.bore_diameter / 2, 0, 2 * np.pi), "white")
    if wheel.daisy:
        drawing.arc((0, 0), outer, style=CENTRE_LINE)
        angle = wheel.daisy.centre_angle + wheel.pitch * round((1.2 - wheel.daisy.centre_angle) / wheel.pitch)
        note = f"daisy cut {millimetres(wheel.daisy.depth)} deep, R{millimetres(wheel.daisy.root_radius)}"
        reach = (wheel.daisy.depth + 0.07 * outer) * direction(angle)
        drawing.leader((outer - wheel.daisy.depth) * direction(angle), reach, note)


def _scalloped_rim(wheel: Impeller) -> Floats:
    edge = wheel.daisy_outline()
    start, end = np.unwrap(angles_of(edge))[[0, -1]]
    one_pitch = np.vstack([edge, _arc(wheel.outer_diameter / 2, end, start + wheel.pitch, 12)])
    return sector_copies(one_pitch, wheel.blade_count).reshape(-1, 2)


def _arc(radius: float, start: float, end: float, count: int = 240) -> Floats:
    return radius * np.array([direction(angle) for angle in np.linspace(start, end, count)])


def _blade_angles(drawing: Drawing, wheel: Impeller) -> None:
    reach = 0.13 * wheel.outer_diameter
    ends = wheel.camber_line()[[0, -1]]
    for name, end, angle in zip(("βb₁", "βb₂"), ends, (wheel.inlet_blade_angle, wheel.outlet_blade_angle), strict=True):
        tangent = np.arctan2(end[1], end[0]) - np.pi / 2
        drawing.line([end + reach * direction(tangent), end, end + reach * direction(tangent + angle)], colour=RED)
        drawing.angle(end, (tangent, tangent + angle), 0.8 * reach, f"{name} {np.degrees(angle):.1f}°", name == "βb₁")


def _blade_arc(drawing: Drawing, wheel: Impeller) -> None:
    radius, centre_radius, camber = wheel.blade_radius, wheel.blade_centre_radius, wheel.camber
    on_blade, inward = camber.point(0.65 * camber.length), camber.heading(0.65 * camber.length)[::-1] * (1, -1)
    if radius is None or centre_radius is None:
        drawing.leader(on_blade, -0.15 * wheel.outer_diameter * inward, "straight blade")
        return
    labels = f"Rb {millimetres(abs(radius))}", f"Rc {millimetres(centre_radius)}"
    if centre_radius > wheel.outer_diameter / 2:  # the centre lies off the sheet
        drawing.leader(on_blade, 0.15 * wheel.outer_diameter * np.sign(radius) * inward, ", ".join(labels))
        return
    centre = on_blade + radius * inward
    drawing.axes.plot(*centre, "+", color=RED, markersize=9)
    for start, end, label in ((centre, on_blade, labels[0]), (np.zeros(2), centre, labels[1])):
        drawing.arrow(start, end, colour=RED)
        drawing.text((start + end) / 2, label, colour=RED)
