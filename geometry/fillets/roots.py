"""Finding the sharp roots of the blades on the mesh of a whole wheel."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.triangles import unit_vectors
from ..mesh_surface import edge_normals, smooth_patches
from ..solid_mesh import BLADING, Region, SolidMesh
from ..surface_edges import surface_edges

CREASE = np.radians(12)  # the least turn at a root; a mesh shows a few degrees between tangent faces
SQUARE_EDGE, LEANING = np.radians([40, 15])  # the least turn across an edge, and its least tilt from the wall's normal
WALLS = (Region.HUB_DISC, Region.SHROUD)


@dataclass(frozen=True, eq=False)
class Root:
    """A line of inside corners between a blade and one wall. Seen from the gas, the blade is on its left."""

    nodes: Integers  # (edges, 3): start, middle, end
    faces: Integers  # (edges, 2): the blade's and the wall's
    normals: Floats  # (edges, 2, 3): of these faces, at the middle
    blade: Flags  # the faces of the mesh that go on smoothly from the root
    wall: Flags
    region: Region  # of its fillet
    leaning_edges: Integers  # the nodes at which a square edge of the blade stands on the wall at a slant

    @property
    def is_closed(self) -> bool:
        return bool(self.nodes[0, 0] == self.nodes[-1, 2])


def sharp_roots(mesh: SolidMesh) -> list[Root]:
    """Labels are guesses, so a root that starts at a blade is followed as far as it goes along its wall."""
    edges, patches = surface_edges(mesh), smooth_patches(mesh.points, mesh.faces, CREASE)
    edges, square = edges.where(edges.creases > CREASE), edges.where(edges.creases < -SQUARE_EDGE).nodes
    nodes, faces = np.vstack([edges.nodes, edges.nodes[:, ::-1]]), np.vstack([edges.faces, edges.faces[:, ::-1]])
    certain = np.isin(mesh.face_regions[faces[:, 0]], BLADING) & np.isin(mesh.face_regions[faces[:, 1]], WALLS)
    walls = np.unique(patches[faces[certain, 1]])
    possible = certain | ~np.isin(patches[faces[:, 0]], walls)
    roots = []
    for wall in walls:
        own = np.flatnonzero(possible & (patches[faces[:, 1]] == wall))
        lines = [own[line] for line in _lines(nodes[own])]
        roots += [_root(mesh, patches, square, nodes[line], faces[line]) for line in lines if certain[line].any()]
    return roots


def _lines(nodes: Integers) -> list[list[int]]:
    """The rows of edges that follow each other: the open lines first, and then the loops."""
    waiting = {start: row for row, start in enumerate(nodes[:, 0].tolist())}
    lines = []
    for node in [*np.setdiff1d(nodes[:, 0], nodes[:, 2]).tolist(), *waiting]:
        line = []
        while node in waiting:
            line.append(waiting.pop(node))
            node = int(nodes[line[-1], 2])
        lines += [line] if line else []
    return lines


def _root(mesh: SolidMesh, patches: Integers, square: Integers, nodes: Integers, faces: Integers) -> Root:
    sides = mesh.faces[faces]
    at_middles = edge_normals(mesh.points, sides.reshape(-1, 6)).reshape(-1, 2, 3, 3)
    normals = unit_vectors((at_middles * (sides[..., 3:] == nodes[:, 1, None, None])[..., None]).sum(axis=2))
    blade, wall = (np.isin(patches, patches[side]) for side in faces.T)
    on_shroud = np.mean(mesh.face_regions[faces[:, 1]] == Region.SHROUD) > 0.5
    region = Region.SHROUD_FILLET if on_shroud else Region.HUB_FILLET
    return Root(nodes, faces, normals, blade, wall, region, _leaning_edges(mesh, square, nodes, normals[:, 1]))


def _leaning_edges(mesh: SolidMesh, square: Integers, nodes: Integers, wall_normals: Floats) -> Integers:
    """Of the `square` edges (n, 3) that rise from a root. At an open root's ends the fillet runs out instead."""
    square = np.vstack([square, square[:, ::-1]])
    rising, rows = np.nonzero((square[:, :1] == nodes[:, 0]) & np.isin(nodes[:, 0], nodes[:, 2]))
    along = unit_vectors(mesh.points[square[rising, 1]] - mesh.points[square[rising, 0]])
    return square[rising, 0][np.abs((along * wall_normals[rows]).sum(axis=1)) < np.cos(LEANING)]
