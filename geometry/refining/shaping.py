"""After a round of splitting: the surface onto the CAD, and flat elements filled out. Runs inside `in_gmsh`."""

from dataclasses import replace

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.cylindrical import rotate
from ..jacobians import EDGES, jacobian_ratios, regular_jacobians, shape_qualities
from ..mesh_surface import node_normals, nodes_among
from ..meshing.repair import VALID_RATIO, node_motions, untangle
from .bisection import INSIDE, LabelledCells
from .snapping import Snapper

# Shares of the Jacobian of a regular element with the same edges.
FLAT, GOAL = 0.08, 0.2
LEAST_FULLNESS = 0.1
DAMPING = 0.03
SLIDING = 0.5  # how readily a node slides on its face, against one inside


def well_shaped(mesh: LabelledCells, is_new: Flags, sectors: int, snapper: Snapper, coarse: float) -> LabelledCells:
    """Only nodes of the new elements and their neighbours move, and none that would invert an element.

    An element with an edge longer than `coarse` may stay as flat as it was.
    """
    surface = _Surface(mesh, sectors, snapper)
    points = surface.snapped(mesh.points, nodes_among(mesh.cells[is_new], len(mesh.points), mesh.ties))
    changed = is_new | _has_moved(mesh, points, mesh.points)
    flat = np.zeros_like(changed)
    flat[changed] = shape_qualities(points, mesh.cells[changed]) < FLAT * _fullness(mesh, mesh.cells[changed], coarse)
    if not flat.any():
        return replace(mesh, points=points)
    filled = _filled_out(mesh, points, flat, surface, coarse)
    filled = surface.snapped(filled, (filled != points).any(axis=1))
    return replace(mesh, points=_valid(mesh, filled, flat | _has_moved(mesh, filled, points)))


class _Surface:
    """The real surface. A sector's cut may take any shape that its image shares."""

    def __init__(self, mesh: LabelledCells, sectors: int, snapper: Snapper) -> None:
        self._mesh, self._sectors, self._snapper = mesh, sectors, snapper
        real, count = mesh.patches >= 0, len(mesh.points)
        self.faces = mesh.faces(real)
        nodes, patches = self.faces.ravel(), np.repeat(mesh.patches[real], 6)
        low, high, self._shortest = np.full(count, patches.max() + 1), np.full(count, -1), np.full(count, np.inf)
        np.minimum.at(low, nodes, patches)
        np.maximum.at(high, nodes, patches)
        high[nodes[(patches > low[nodes]) & (patches < high[nodes])]] = -1  # where three meet is a corner, which stays
        self.patches = np.column_stack([low, high])
        sides = np.diff(mesh.points[self.faces[:, [0, 1, 2, 0]]], axis=1)
        np.minimum.at(self._shortest, nodes, np.repeat(np.linalg.norm(sides, axis=2).min(axis=1), 6))

    def snapped(self, points: Floats, wanted: Flags) -> Floats:
        ties, points = self._mesh.ties, points.copy()
        nodes = np.setdiff1d(np.flatnonzero(wanted & (self.patches[:, 1] >= 0)), ties[:, 1])
        points[nodes] = self._snapper.snapped(points[nodes], self._shortest[nodes], self.patches[nodes])
        points[ties[:, 1]] = rotate(points[ties[:, 0]], 2 * np.pi / self._sectors)
        return points


def _fullness(mesh: LabelledCells, cells: Integers, coarse: float) -> Floats:
    """The share of the usual goal that each element is held to.

    Long elements in a thin wall are flat by nature. To fill them out would curve them, and they would lock in bending.
    """
    ends = mesh.points[cells[:, EDGES]]
    is_long = np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=2).max(axis=1) > coarse
    shares = np.ones(len(cells))
    if is_long.any():
        shares[is_long] = (shape_qualities(mesh.points, cells[is_long]) / GOAL).clip(LEAST_FULLNESS, 1.0)
    return shares


def _filled_out(mesh: LabelledCells, points: Floats, flat: Flags, surface: _Surface, coarse: float) -> Floats:
    """Nodes inside move freely, and those within a face slide on it: the flaw may lie in a triangle of the surface."""
    movable, on_boundary = np.zeros((2, len(points)), dtype=bool)
    movable[mesh.cells[flat, :4]] = True
    movable[mesh.cells[movable[mesh.cells[:, :4]].any(axis=1), 4:]] = True
    on_boundary[mesh.faces(mesh.patches != INSIDE)] = True
    slides = movable & (surface.patches[:, 0] == surface.patches[:, 1])
    slides[mesh.ties] = False
    mobility = np.where(on_boundary, SLIDING * slides, movable)
    touched, points = mesh.cells[mobility[mesh.cells].any(axis=1)], points.copy()
    if len(touched):
        normals = node_normals(points, surface.faces[slides[surface.faces].any(axis=1)])[mobility > 0]
        along = np.eye(3) - normals[:, :, None] * normals[:, None, :]
        motions = node_motions(points, touched, mobility, np.empty((0, 2), dtype=np.int64), 1, along)
        scales = regular_jacobians(points[touched]) * _fullness(mesh, touched, coarse)
        untangle(points, touched, scales, motions, GOAL, DAMPING)
    return points


def _valid(mesh: LabelledCells, points: Floats, suspect: Flags) -> Floats:
    """The nodes of an inverted element go back to where it was part of a sound one, and so on for its neighbours."""
    points = points.copy()
    while suspect.any():
        inverted = suspect.copy()
        inverted[suspect] = ~(jacobian_ratios(points, mesh.cells[suspect]) >= VALID_RATIO)
        back = nodes_among(mesh.cells[inverted], len(points), mesh.ties) & (points != mesh.points).any(axis=1)
        points[back], suspect = mesh.points[back], back[mesh.cells].any(axis=1)
    return points


def _has_moved(mesh: LabelledCells, points: Floats, before: Floats) -> Flags:
    return np.asarray((points != before).any(axis=1)[mesh.cells].any(axis=1))
