"""Removing the needles and slivers that microscopic edges and pinched faces of a CAD file leave in its mesh."""

from dataclasses import replace

import numpy as np

from ..inputs.arrays import Flags, Floats, Integers
from .jacobians import EDGES, jacobian_ratios
from .mesh_repair import VALID_RATIO, repair_mesh
from .rotation import turn
from .solid import Solid
from .tetrahedra import Tetrahedra

SHORT_EDGE = 2e-4  # of the outer diameter
NEEDLE = 0.04  # of the element's longest edge: a short edge among short ones was asked for
# An edge may go to mend an inverted element if it is this short against the solid's element size and its element.
SACRIFICE = (0.06, 0.4)
MOST_ROUNDS = 6


def mended(mesh: Tetrahedra, solid: Solid) -> tuple[Tetrahedra, Flags]:
    """The mesh without needles and repaired, and which elements are still inverted."""
    lengths = _lengths(mesh)
    short = (lengths < SHORT_EDGE * solid.outer_diameter) & (lengths < NEEDLE * lengths.max(axis=1, keepdims=True))
    inverted = np.zeros(0, dtype=bool)
    for _ in range(MOST_ROUNDS):
        if short.any():
            mesh = _collapsed(mesh, short, solid.sectors)
        mesh = replace(mesh, points=repair_mesh(mesh.points, mesh.cells, mesh.ties, solid.sectors))
        inverted = ~(jacobian_ratios(mesh.points, mesh.cells) >= VALID_RATIO)
        if not inverted.any():
            break
        lengths = _lengths(mesh)
        short = inverted[:, None] & (lengths == lengths.min(axis=1, keepdims=True))
        short &= lengths < np.minimum(SACRIFICE[0] * solid.element_size, SACRIFICE[1] * lengths.max(axis=1))[:, None]
        short &= ~np.isin(mesh.cells[:, EDGES], mesh.ties).any(axis=2)
        if not short.any():
            break
    return mesh, inverted


def _lengths(mesh: Tetrahedra) -> Floats:
    ends = mesh.cells[:, EDGES]
    return np.linalg.norm(mesh.points[ends[..., 0]] - mesh.points[ends[..., 1]], axis=2)


def _collapsed(mesh: Tetrahedra, short: Flags, sectors: int) -> Tetrahedra:
    """Join the ends of each short edge. The elements round it vanish, and their neighbours hardly change."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ends = mesh.cells[:, EDGES]
    count = len(mesh.points)
    links = coo_array((np.ones(short.sum()), tuple(ends[short].T)), shape=(count, count))
    kept = _lowest(connected_components(links, directed=False)[1], np.arange(count))
    # Edges that now have the same ends share one middle node. gmsh numbers those of the surface first.
    joined = np.sort(kept[ends], axis=2).reshape(-1, 2)
    middles = mesh.cells[:, 4:].ravel()
    kept[middles] = _lowest(joined[:, 0] * count + joined[:, 1], middles)
    cells, triangles = kept[mesh.cells], kept[mesh.triangles]
    cells, whole = cells[_are_distinct(cells[:, :4])], _are_distinct(triangles[:, :3])
    used = np.unique(cells)
    numbers = np.full(count, -1)
    numbers[used] = np.arange(len(used))
    ties, points = numbers[kept[mesh.ties]], mesh.points[used]
    ties = np.unique(ties[(ties >= 0).all(axis=1)], axis=0)
    points[ties[:, 1]] = turn(points[ties[:, 0]], 2 * np.pi / sectors)
    faces = mesh.triangle_faces[whole]
    return replace(
        mesh, points=points, cells=numbers[cells], triangles=numbers[triangles[whole]], triangle_faces=faces, ties=ties
    )


def _lowest(groups: Integers, numbers: Integers) -> Integers:
    """For each number, the lowest of its group."""
    _, groups = np.unique(groups, return_inverse=True)
    lowest = np.full(groups.max() + 1, numbers.max())
    np.minimum.at(lowest, groups, numbers)
    return lowest[groups]


def _are_distinct(corners: Integers) -> Flags:
    return (np.diff(np.sort(corners, axis=1), axis=1) > 0).all(axis=1)
