"""Finding points in a mesh."""

import numpy as np
from scipy.spatial import KDTree

from ..core.arrays import Floats, Integers
from .solid_mesh import SolidMesh

CANDIDATES = 16  # elements in which a point is sought


def locate(mesh: SolidMesh, points: Floats) -> tuple[Integers, Floats]:
    """The corners of the nearby element that each point lies deepest in, and their shares in the point."""
    cells, count = mesh.cells[:, :4], min(CANDIDATES, len(mesh.cells))
    tree = KDTree(mesh.points[cells].mean(axis=1), balanced_tree=False, compact_nodes=False)
    near = cells[tree.query(points, k=count)[1].reshape(-1, count)]
    a, b, c, d = np.moveaxis(mesh.points[near] - points[:, None, None], 2, 0)
    ab, cd = np.cross(a, b), np.cross(c, d)
    volumes = np.stack([(b * cd).sum(-1), -(a * cd).sum(-1), (d * ab).sum(-1), -(c * ab).sum(-1)], axis=-1)
    shares = volumes / volumes.sum(axis=-1, keepdims=True)
    best = np.arange(len(points)), shares.min(axis=-1).argmax(axis=1)
    inside = np.maximum(shares[best], 0)
    return near[best], inside / inside.sum(axis=1, keepdims=True)
