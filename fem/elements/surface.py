"""Integration over six-node faces."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.triangles import curved_area_vectors, unit_vectors
from ..sums import sum_by
from .quadrature import FACE


@dataclass(frozen=True, eq=False)
class SurfaceQuadrature:
    """Six integration points on each face."""

    faces: Integers  # (faces, 6)
    node_count: int
    points: Floats  # (faces, 6, 3)
    normals: Floats  # (faces, 6, 3): unit, by the right-hand rule over the corners
    weights: Floats  # (faces, 6): areas

    def interpolate(self, nodal: Floats) -> Floats:
        """A field (nodes,) or (nodes, components) at the points."""
        return np.einsum("qa,fa...->fq...", FACE.values, nodal[self.faces])

    def nodal_forces(self, traction: Floats) -> Floats:
        """Forces (nodes, 3) that do the same work as a traction (faces, 6, 3) given at the points."""
        forces = FACE.values.T @ (traction * self.weights[..., None])
        return sum_by(self.faces.ravel(), forces.reshape(-1, 3), self.node_count)


def surface_quadrature(points: Floats, faces: Integers) -> SurfaceQuadrature:
    coordinates = points[faces]
    areas = curved_area_vectors(coordinates, FACE.barycentric)
    weights = np.linalg.norm(areas, axis=-1) * FACE.weights / FACE.weights.sum()
    return SurfaceQuadrature(faces, len(points), FACE.values @ coordinates, unit_vectors(areas), weights)
