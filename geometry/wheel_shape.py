"""Building a sized wheel in OpenCASCADE. Runs inside `kernel.in_gmsh`.

Fillets succeed on closed loops in plenty of material. So the blades are filleted between oversized discs, and that
blank is then trimmed, in one step, to the wheel's outer shape with its daisy cuts and the sector's sides.
"""

from dataclasses import dataclass
from math import pi

import numpy as np

from ..inputs.arrays import Floats
from .gmsh_api import MILLIMETRE, dump_brep, gmsh
from .impeller import Impeller
from .outline import lines
from .sector import OVERSHOOT, parting_lines, sector_span, tail_length
from .shapes import Shapes, add_wire, at_height, copies_round, drop_construction, prism, revolve

BLADE_SECTIONS = 5


@dataclass(frozen=True)
class Attempt:
    """Choices that leave the shape as it is, or all but, and decide whether OpenCASCADE succeeds."""

    seam_shift: float = 0.0  # of the room that there is
    fillet_factor: float = 1.0
    spare_depth: float = 1.0


def shape_wheel(wheel: Impeller, attempt: Attempt) -> bytes:
    """The BREP of the wheel or its sector."""
    low, high = sector_span(wheel)
    seam = (low + high) / 2 + pi + attempt.seam_shift * (pi - (high - low) / 2)
    blank = _blank(wheel, seam, attempt)
    if wheel.fillet_radius > 0:
        radius = attempt.fillet_factor * wheel.fillet_radius / MILLIMETRE
        blank = gmsh.model.occ.fillet([tag for _, tag in blank], _root_curves(blank), [radius])
    solids, _ = gmsh.model.occ.intersect(blank, _outer_shape(wheel, seam))
    if len(solids) != 1:
        raise RuntimeError(f"trimming the wheel left {len(solids)} pieces")
    drop_construction()
    return dump_brep()


def _blank(wheel: Impeller, seam: float, attempt: Attempt) -> Shapes:
    passage, spare = wheel.passage, 0.02 * wheel.outer_diameter * attempt.spare_depth
    tail = tail_length(wheel)
    outer = float(np.hypot(*wheel.camber.point(tail))) + wheel.blade_thickness + 1.6 * wheel.fillet_radius + spare / 4
    blade_top = _blade_top(wheel, outer) + spare / 2
    bottom, top = -wheel.hub_disc_thickness - spare, max(_top(wheel), blade_top) + spare
    inner = 0.8 * wheel.bore_diameter / 2
    hub = passage.hub.outward(wheel.nose_height, outer) + lines(
        (outer, bottom), (inner, bottom), (inner, wheel.nose_height)
    )
    shroud = passage.shroud.outward(top, outer) + lines((outer, top))
    heights = np.linspace(-spare / 2, blade_top, BLADE_SECTIONS)
    sections = [add_wire(wheel.blade_steps(float(wheel.nose_length_at(z)), tail), at_height(z)) for z in heights]
    blades = gmsh.model.occ.addThruSections(sections, makeSolid=True, makeRuled=False, maxDegree=4)
    if wheel.full_wheel:
        blades = copies_round(blades, wheel.pitch * np.arange(wheel.blade_count))
    blank, _ = gmsh.model.occ.fuse(revolve(hub, seam) + revolve(shroud, seam), blades)
    if len(blank) != 1:
        raise RuntimeError("the blades did not join the discs")
    return blank


def _top(wheel: Impeller) -> float:
    return max(wheel.eye_height, wheel.outlet_width + wheel.shroud_rim_thickness)


def _blade_top(wheel: Impeller, outer: float) -> float:
    """A height at which the blade's whole section is buried in the shroud's blank."""
    shroud, (radius, height) = wheel.passage.shroud, wheel.passage.edge_on_shroud
    return max(height, shroud.height(radius - wheel.blade_thickness / 2), shroud.height(outer))


def _root_curves(blank: Shapes) -> list[int]:
    """Where a blade, whose faces are all splines, meets a disc, which has none."""
    occ = gmsh.model.occ
    occ.synchronize()
    curves: dict[bool, set[int]] = {True: set(), False: set()}
    for face in gmsh.model.getAdjacencies(*blank[0])[1]:
        curves[gmsh.model.getType(2, face) == "BSpline surface"].update(gmsh.model.getAdjacencies(2, face)[1].tolist())
    return sorted(curves[True] & curves[False])


def _outer_shape(wheel: Impeller, seam: float) -> Shapes:
    outer, eye = wheel.outer_diameter / 2, wheel.eye_height
    shape = revolve(
        [*wheel.shroud_back.outward(eye, outer), *wheel.back_face(), ((wheel.bore_diameter / 2, eye),)], seam
    )
    low, high = -1.5 * wheel.hub_disc_thickness, 1.5 * _top(wheel)
    if not wheel.full_wheel:
        one_side, other_side = parting_lines(wheel)
        pieces = [np.zeros((1, 2)), one_side, *_way_round(one_side[-1], other_side[-1]), other_side[::-1]]
        shape, _ = gmsh.model.occ.intersect(shape, prism(pieces, low, high))
    if wheel.daisy:
        edge = wheel.daisy.edge(OVERSHOOT * outer, 41)
        between = min(wheel.outlet_width, wheel.passage.shroud.height(outer - wheel.daisy.depth)) / 2
        heights = {"both": (low, high), "hub": (low, between), "shroud": (between, high)}[wheel.daisy.discs]
        cutter = prism([edge[::-1], *_way_round(edge[0], edge[-1])], *heights)
        panels = np.arange(wheel.blade_count) if wheel.full_wheel else np.array([-1, 0])
        shape, _ = gmsh.model.occ.cut(shape, copies_round(cutter, wheel.pitch * panels))
    return shape


def _way_round(start: Floats, end: Floats) -> list[Floats]:
    """Corners that close an outline anticlockwise between two points just outside the rim, well clear of it."""
    return [1.05 * start[None], *(point[None] for point in _on_arc(1.2 * start, 1.2 * end)), 1.05 * end[None]]


def _on_arc(start: Floats, end: Floats) -> Floats:
    first = complex(*start)
    points = first * np.exp(1j * np.angle(complex(*end) / first) * np.array([0.25, 0.5, 0.75]))
    return np.column_stack([points.real, points.imag])
