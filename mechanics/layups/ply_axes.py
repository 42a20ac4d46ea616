"""How the plies lie in a wheel: their axes at a point, and its depth through the wall."""

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import polar_axes
from ...fem.elements.surface import surface_quadrature
from ...geometry.designs import Design, surface_frames, wall_depths
from ...geometry.solid_mesh import SolidMesh
from ...materials.laminates.laminate import Laminate


def laminate_axes(laminate: Laminate, impeller: Design | None, part: int, points: Floats) -> Floats:
    """(points, 3, 3) with the rows 0°, 90° and the plies' normal."""
    if laminate.axes == "polar" or impeller is None:
        return polar_axes(points)
    return surface_frames(impeller, points, np.full(len(points), part))


def laminate_depths(laminate: Laminate, impeller: Design | None, part: int, mesh: SolidMesh, points: Floats) -> Floats:
    """From -1 at the first ply to +1 at the last."""
    if len(set(laminate.layup)) == 1:
        return np.zeros(len(points))
    if laminate.axes == "polar" or impeller is None:
        return _axial_depths(mesh, points)
    return wall_depths(impeller, points, np.full(len(points), part))


def _axial_depths(mesh: SolidMesh, points: Floats) -> Floats:
    """By the distance to the nearest surface that faces back, and to the nearest that faces forward."""
    from scipy.spatial import KDTree

    rule = surface_quadrature(mesh.points, mesh.faces)
    surface, outward = rule.points.reshape(-1, 3), rule.normals.reshape(-1, 3)
    distances = []
    for side in (outward[:, 2] < -0.5, outward[:, 2] > 0.5):
        if not side.any():
            return np.zeros(len(points))
        nearest = KDTree(surface[side]).query(points)[1]
        distances.append(np.abs(((points - surface[side][nearest]) * outward[side][nearest]).sum(axis=1)))
    below, above = distances
    return (below - above) / np.maximum(below + above, np.finfo(float).tiny)
