"""How thick a wheel's walls are."""

import numpy as np
from scipy.spatial import KDTree

from ...geometry.wheel_mesh import WheelMesh
from ...inputs.arrays import Floats, Integers

NEIGHBOURS = 96
RAYS_AT_ONCE = 2000


def mean_wall(mesh: WheelMesh) -> float:
    """Twice the volume over the surface: the thickness of a plate with the same proportions."""
    edges = mesh.points[mesh.cells[:, 1:4]] - mesh.points[mesh.cells[:, :1]]
    corners = mesh.points[mesh.faces[:, :3]]
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1) / 2
    return float(2 * np.abs(np.linalg.det(edges)).sum() / 6 / areas.sum())


def wall_behind(mesh: WheelMesh, faces: Integers, thickest: float) -> Floats:
    """The depth of material behind the middle of each of the given faces, up to `thickest`."""
    corners = mesh.points[mesh.faces[:, :3]]
    centres = corners.mean(axis=1)
    inward = np.cross(corners[:, 2] - corners[:, 0], corners[:, 1] - corners[:, 0])
    inward /= np.linalg.norm(inward, axis=1, keepdims=True)
    tree = KDTree(centres)
    depths = np.empty(len(faces))
    for start in range(0, len(faces), RAYS_AT_ONCE):
        rays = faces[start : start + RAYS_AT_ONCE]
        near = tree.query(centres[rays] + inward[rays] * thickest / 2, k=min(NEIGHBOURS, len(centres)))[1]
        depths[start : start + len(rays)] = _first_exit(centres[rays], inward[rays], corners[near])
    return np.minimum(depths, thickest)


def _first_exit(starts: Floats, directions: Floats, triangles: Floats) -> Floats:
    """How far each ray runs before it leaves through one of its (rays, candidates, 3, 3) triangles."""
    relative = triangles - starts[:, None, None]
    # The ray passes inside a triangle when it lies on the same side of all three edges.
    shares = np.einsum(
        "rckx,rx->rck", np.cross(np.roll(relative, -1, axis=2), np.roll(relative, -2, axis=2)), directions
    )
    total = shares.sum(axis=2)
    leaves = (shares >= -1e-9 * np.abs(total[..., None])).all(axis=2) & (total > 0)
    depths = np.einsum("rck,rckx,rx->rc", shares, relative, directions) / np.where(leaves, total, 1.0)
    return np.where(leaves & (depths > 0), depths, np.inf).min(axis=1)
