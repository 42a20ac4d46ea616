"""Drawings on which the keys of [geometry] stand in place of their values."""

from typing import TYPE_CHECKING

import numpy as np

from romashka.core.cylindrical import rotate
from romashka.geometry.generated.impeller import Impeller
from romashka.geometry.twisted.impeller import TwistedImpeller
from romashka.post.pictures.drafting import BLADE, CENTRE_LINE, METAL, Drawing, Place, direction

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _diameters(drawing: Drawing, places: dict[str, Place], first: float, step: float) -> None:
    """Stacked from the height `first`, each from the axis to its (r, z)."""
    for row, (key, (radius, height)) in enumerate(places.items()):
        level = first + row * step
        drawing.line([(radius, height), (radius, level + step / 4)])
        drawing.arrow((0, level), (radius, level))
        drawing.text((0, level), key, (6, 2))


def _span(drawing: Drawing, radius: float, ends: tuple[Place, Place], key: str, side: int = 1) -> None:
    """Along the axis, between two (r, z), drawn at a radius."""
    for start, height in ends:
        drawing.line([(start, height), (radius + 0.004 * np.sign(radius - start), height)])
    drawing.arrow((radius, ends[0][1]), (radius, ends[1][1]), "<|-|>")
    drawing.text((radius, (ends[0][1] + ends[1][1]) / 2), key, (5 * side, 0))


def arc_section(wheel: Impeller) -> "Figure":
    drawing, passage, outer = Drawing((11, 6.2)), wheel.passage, wheel.outer_diameter / 2
    drawing.body(wheel.blade_outline(), BLADE)
    for outline in (wheel.hub_outline(), wheel.shroud_outline()):
        drawing.body(outline, METAL, "///")
    drawing.line([(0, -0.06), (0, 0.24)], CENTRE_LINE)
    eye, top, ring = wheel.eye_diameter / 2, wheel.eye_height, wheel.eye_diameter / 2 + wheel.eye_ring_thickness
    radii = {
        "bore_diameter": (wheel.bore_diameter / 2, wheel.nose_height),
        "hub_diameter": (wheel.hub_diameter / 2, wheel.nose_height),
        "eye_diameter": (eye, top),
        "outer_diameter": (outer, wheel.outlet_width),
    }
    _diameters(drawing, radii, top + 0.025, 0.02)
    back = -wheel.hub_disc_thickness
    _diameters(drawing, {"inlet_diameter": passage.edge_on_hub}, back - 0.025, -0.02)
    _span(drawing, outer + 0.015, ((outer, 0), (outer, wheel.outlet_width)), "outlet_width")
    _span(drawing, 0.065, ((wheel.bore_diameter / 2, back), (wheel.bore_diameter / 2, 0)), "", -1)
    drawing.text((0.065, back / 2), "hub_disc_\nthickness", (-5, 0))
    _span(drawing, ring + 0.02, ((ring, top - wheel.eye_ring_length), (ring, top)), "eye_ring_length")
    drawing.leader(((eye + ring) / 2, top), (0.03, 0.018), "eye_ring_thickness")
    root = passage.shroud.cone_start
    drawing.thickness(root, (root[0], root[1] + wheel.shroud_thickness), 0.022, "shroud_thickness")
    rim = outer - 0.003
    drawing.leader((rim, wheel.outlet_width + wheel.shroud_rim_thickness), (0.02, 0.025), "shroud_rim_thickness")
    drawing.leader((rim, -wheel.hub_disc_rim_thickness), (0.02, -0.025), "hub_disc_rim_thickness")
    drawing.leader(passage.hub.on_bend(0.75), (0.075, -0.06), "hub_bend_radius")
    drawing.leader(passage.shroud.on_bend(0.35), (-0.045, 0.012), "shroud_bend_\nradius")
    touch, half = np.array(passage.edge_on_shroud), wheel.inlet_width / 2
    centre = np.array(
        [wheel.inlet_diameter / 2, touch[1] - np.sqrt(half**2 - (touch[0] - wheel.inlet_diameter / 2) ** 2)]
    )
    drawing.arc(centre, half, style=CENTRE_LINE)
    drawing.arrow(2 * centre - touch, touch, "<|-|>")
    drawing.text(centre, "inlet_width", (22, -8))
    return drawing.finish((-0.01, -0.075), (outer + 0.115, top + 0.1))


def arc_plan(wheel: Impeller) -> "Figure":
    """Of a wheel with a daisy cut, seen from the inlet without its shroud."""
    assert wheel.daisy
    drawing, outer, inlet = Drawing((11, 4.6)), wheel.outer_diameter / 2, wheel.inlet_diameter / 2
    turns = 1.95 + wheel.pitch * np.arange(-3, 9)
    drawing.body(np.vstack([rotate(wheel.daisy_outline(), turn) for turn in turns]), "#f4f6f8")
    for turn in turns:
        drawing.body(rotate(wheel.blade_section(), turn), BLADE)
    for radius in (inlet, outer):
        drawing.arc((0, 0), radius, style=CENTRE_LINE)
    camber = rotate(wheel.camber_line(), turns[3])
    for key, (place, ahead), angle in (
        ("inlet_blade_angle", camber[:2], wheel.inlet_blade_angle),
        ("outlet_blade_angle", (camber[-1], 2 * camber[-1] - camber[-2]), wheel.outlet_blade_angle),
    ):
        heading = float(np.arctan2(*(ahead - place)[::-1]))
        for own in (heading, heading - angle):
            drawing.line([place, place + 0.07 * direction(own)])
        drawing.angle(place, (heading - angle, heading), 0.055, key)
    drawing.leader(
        rotate(wheel.camber_line()[45], turns[5]), (-0.07, 0.13), "blade_count,\nblade_thickness,\nfillet_radius"
    )
    middle = wheel.daisy.centre_angle + turns[4]
    drawing.arrow((outer - wheel.daisy.depth) * direction(middle), outer * direction(middle), "<|-|>")
    drawing.text(outer * direction(middle), "daisy.depth", (0, 5))
    on_root = rotate(wheel.daisy.at(np.zeros(1))[0], turns[2])
    drawing.leader(on_root, (0.07, 0.03), "daisy.root_radius")
    return drawing.finish((-0.41, 0.09), (0.41, 0.43))


def twisted_section(wheel: TwistedImpeller) -> "Figure":
    """Of an open wheel with splitters and a deepened back face."""
    drawing, keys, outer, hub = Drawing((11, 7)), wheel.dimensions, wheel.outer_diameter / 2, wheel.hub
    assert keys.boss_diameter and keys.back_face_diameter and keys.back_face_depth and keys.hub_disc_rim_thickness
    main, splitter = wheel.blade_outline(), wheel.blade_outline(1)
    drawing.body(main, BLADE)
    drawing.line(splitter, "--")
    drawing.body(hub.outline(), METAL, "///")
    nose, outlet, back = hub.wall.at(hub.front), hub.wall.at(hub.end), hub.back.at(0.0)
    (root, level), casing = main[0], wheel.tip.at(wheel.tip.length)
    tip = (float(main[main[:, 1] > level - 0.002, 0].max()), level)
    drawing.line([(0, back[1] - 0.05), (0, nose[1] + 0.06)], CENTRE_LINE)
    radii = {"bore_diameter": (wheel.bore_diameter / 2, nose[1]), "hub_diameter": (root, level), "eye_diameter": tip}
    _diameters(drawing, radii | {"outer_diameter": casing}, nose[1] + 0.012, 0.012)
    start = keys.back_face_diameter / 2
    below = {"boss_diameter": back, "back_face_diameter": (start, float(hub.back.heights(np.array(start))))}
    _diameters(drawing, below, back[1] - 0.016, -0.014)
    _span(drawing, outer + 0.008, (outlet, casing), "outlet_width")
    _span(drawing, outer + 0.06, (outlet, tip), "axial_length")
    _span(drawing, 0.085, (nose, (root, level)), "nose_length")
    plain = (wheel.bore_diameter / 2, back[1] + keys.back_face_depth)
    _span(drawing, -0.008, (plain, (wheel.bore_diameter / 2, outlet[1])), "hub_disc_thickness", -1)
    _span(drawing, -0.008, (plain, (wheel.bore_diameter / 2, back[1])), "back_face_depth", -1)
    drawing.leader((outer - 0.002, outlet[1] - keys.hub_disc_rim_thickness), (0.012, -0.015), "hub_disc_rim_thickness")
    drawing.leader(splitter[-len(splitter) // 40], (0.05, 0.012), "splitter_start")
    return drawing.finish((-0.06, back[1] - 0.036), (outer + 0.1, nose[1] + 0.058))
