"""OpenCASCADE shapes from outlines given in metres. Runs inside `kernel.in_gmsh`."""

from collections.abc import Callable
from math import cos, pi, sin

from ..inputs.arrays import Floats
from .gmsh_api import MILLIMETRE, gmsh
from .outline import Corner, Outline

Shapes = list[tuple[int, int]]  # gmsh's (dimension, tag) pairs
Placing = Callable[[Corner], tuple[float, float, float]]

FLAT_ARC = 1e-6  # an arc that bulges by less, over its chord, is drawn as a line


def at_height(height: float) -> Placing:
    return lambda corner: (corner[0], corner[1], height)


def add_point(position: tuple[float, float, float]) -> int:
    return gmsh.model.occ.addPoint(*(coordinate / MILLIMETRE for coordinate in position))


def add_wire(outline: Outline, place: Placing) -> int:
    occ = gmsh.model.occ
    ends = [add_point(place(step[-1])) for step in outline]
    curves = []
    for index, step in enumerate(outline):
        start, end = ends[index - 1], ends[index]
        if len(step) == 2 and _bulge(outline[index - 1][-1], *step) > FLAT_ARC:
            curves.append(occ.addCircleArc(start, add_point(place(step[0])), end, center=False))
        else:
            curves.append(occ.addLine(start, end))
    return occ.addCurveLoop(curves)


def revolve(outline: Outline, seam: float) -> Shapes:
    """A ring from an (r, z) outline, with its faces' seams at a polar angle."""
    wire = add_wire(outline, lambda corner: (corner[0] * cos(seam), corner[0] * sin(seam), corner[1]))
    return volumes(gmsh.model.occ.revolve([(2, gmsh.model.occ.addPlaneSurface([wire]))], 0, 0, 0, 0, 0, 1, 2 * pi))


def prism(pieces: list[Floats], low: float, high: float) -> Shapes:
    """An upright prism on a spline through each run of (x, y) points, each run joined to the next by a line."""
    occ = gmsh.model.occ
    runs = [[add_point((x, y, low)) for x, y in piece] for piece in pieces]
    curves = []
    for index, run in enumerate(runs):
        curves.append(occ.addLine(runs[index - 1][-1], run[0]))
        if len(run) > 1:
            curves.append(occ.addSpline(run))
    face = occ.addPlaneSurface([occ.addCurveLoop(curves)])
    return volumes(occ.extrude([(2, face)], 0, 0, (high - low) / MILLIMETRE))


def copies_round(shapes: Shapes, angles: Floats) -> Shapes:
    """Copies turned about z by each angle, in place of the shapes themselves."""
    occ, copies = gmsh.model.occ, []
    for angle in angles:
        copy = occ.copy(shapes)
        occ.rotate(copy, 0, 0, 0, 0, 0, 1, angle)
        copies += copy
    occ.remove(shapes, recursive=True)
    return copies


def volumes(shapes: Shapes) -> Shapes:
    return [shape for shape in shapes if shape[0] == 3]


def drop_construction() -> None:
    """Remove every face, curve and point that bounds no volume."""
    for dimension in (2, 1, 0):
        gmsh.model.occ.remove(gmsh.model.occ.getEntities(dimension), recursive=False)


def _bulge(start: Corner, middle: Corner, end: Corner) -> float:
    return abs(((complex(*middle) - complex(*start)) / (complex(*end) - complex(*start))).imag)
