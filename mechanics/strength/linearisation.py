"""Membrane and bending stress along straight lines through a wheel's walls, as in ASME VIII-2, annex 5-A."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.triangles import area_vectors, unit_vectors
from ...fem.tensors import von_mises
from ...geometry.locating import locate
from ...geometry.solid_mesh import SolidMesh
from ..adaptive.walls import mean_wall, wall_behind

ACROSS, WEIGHTS = np.polynomial.legendre.leggauss(4)
SPACING, THICKEST = 0.7, 3.0  # in mean walls
MAX_LINES = 3000
NEAR_YIELD = 0.8  # a hinge needs a yielding surface, which a coarse mesh may read this low


@dataclass(frozen=True, eq=False)
class WallLines:
    starts: Integers  # (lines,): a node of the face from which each runs inward
    nodes: Integers  # (lines, points, 4): the corners of the element that holds each point
    shares: Floats  # (lines, points, 4): of each corner in it

    def hinge_stress(self, stress: Floats) -> Floats:
        """(lines,): the yield strength at which each wall would yield right through under a nodal stress.

        A strip does so when (membrane / yield)² + bending / (1.5 yield) = 1.
        """
        along = np.einsum("lpc,lpcs->lps", self.shares, stress[self.nodes])
        membrane, bending = von_mises(WEIGHTS / 2 @ along), von_mises(1.5 * WEIGHTS * ACROSS @ along)
        return bending / 3 + np.hypot(bending / 3, membrane)


def wall_lines(mesh: SolidMesh, used: Floats) -> WallLines:
    """Through the walls whose surface yields, where `used` is each node's stress over its yield strength.

    Their count is rounded up, so that the points of a sweep share a few sets of lines.
    """
    faces = _spread_faces(mesh)
    highest = used[mesh.faces[faces]].max(axis=1)
    count = 4 ** math.ceil(math.log(max(np.count_nonzero(highest > NEAR_YIELD), 16), 4))
    return _lines(mesh, tuple(np.sort(faces[np.argsort(-highest)[:count]]).tolist()))


@lru_cache(maxsize=2)
def _spread_faces(mesh: SolidMesh) -> Integers:
    """One for each small box and each way of facing."""
    corners = mesh.points[mesh.faces[:, :3]]
    places = (corners.mean(axis=1) - mesh.points.min(axis=0)) // (SPACING * mean_wall(mesh))
    boxes = np.vstack([places.T, np.abs(area_vectors(corners)).argmax(axis=1)]).astype(np.int64)
    return np.unique(np.ravel_multi_index(tuple(boxes), tuple(boxes.max(axis=1) + 1)), return_index=True)[1]


@lru_cache(maxsize=8)
def _lines(mesh: SolidMesh, chosen: tuple[int, ...]) -> WallLines:
    """None goes through a massive part."""
    faces, wall = np.array(chosen[:: 1 + len(chosen) // MAX_LINES]), mean_wall(mesh)
    depths = wall_behind(mesh, faces, THICKEST * wall)
    faces, depths = faces[depths < THICKEST * wall], depths[depths < THICKEST * wall]
    corners = mesh.points[mesh.faces[faces, :3]]
    across = depths[:, None] * unit_vectors(area_vectors(corners))
    points = corners.mean(axis=1, keepdims=True) - (1 + ACROSS[:, None]) / 2 * across[:, None]
    nodes, shares = locate(mesh, points.reshape(-1, 3))
    return WallLines(mesh.faces[faces, 0], nodes.reshape(-1, len(ACROSS), 4), shares.reshape(-1, len(ACROSS), 4))
