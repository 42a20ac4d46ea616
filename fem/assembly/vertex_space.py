"""The linear elements inside the quadratic ones: the solver's coarse level."""

import numpy as np
from scipy.sparse import bsr_array

from ...core.arrays import Integers
from ..elements.mapping import MappedMesh
from ..elements.quadrature import EDGES
from ..linear.multigrid import CoarseSpace
from .constraints import DofMap

SLIVER_FLATNESS = 8.0
MAX_SLIVER_SHARE = 0.03  # of the elements: their exact solve must stay cheap


def vertex_space(mesh: MappedMesh, unknowns: DofMap) -> CoarseSpace:
    """A corner keeps its value, and a mid-side node takes the mean of its edge's two ends."""
    count = len(unknowns.owners)
    is_vertex = np.zeros(count + 1, bool)  # the extra entry takes the fixed nodes, whose row is -1
    is_vertex[unknowns.rows[mesh.cells[:, :4]]] = True
    is_vertex[-1] = False
    vertices = np.flatnonzero(is_vertex)
    coarse_row = np.full(count + 1, -1)
    coarse_row[vertices] = np.arange(len(vertices))

    ends = np.repeat(np.arange(len(mesh.points))[:, None], 2, axis=1)
    ends[mesh.cells[:, 4:]] = mesh.cells[:, EDGES]
    ends = ends[unknowns.owners]
    ends[vertices] = unknowns.owners[vertices, None]
    columns = coarse_row[unknowns.rows[ends]]
    columns[vertices, 1] = -1
    rows, side = np.nonzero(columns >= 0)

    blocks = np.tile(0.5 * np.eye(3), (len(rows), 1, 1))
    own, parent = unknowns.transform_of[unknowns.owners[rows]], unknowns.transform_of[ends[rows, side]]
    special = np.flatnonzero(own | parent)
    blocks[special] = 0.5 * unknowns.transforms[own[special]] @ unknowns.transforms[parent[special]]
    blocks[is_vertex[rows]] = np.eye(3)
    starts = np.searchsorted(rows, np.arange(count + 1))
    prolongation = bsr_array((blocks, columns[rows, side], starts), shape=(3 * count, 3 * len(vertices)))
    nodes = unknowns.owners[vertices]
    projectors = unknowns.transforms[unknowns.transform_of[nodes]]
    return CoarseSpace(prolongation, vertices, mesh.points[nodes], projectors, _sliver_rows(mesh, unknowns))


def _sliver_rows(mesh: MappedMesh, unknowns: DofMap) -> Integers:
    slivers = mesh.flatness > max(SLIVER_FLATNESS, np.quantile(mesh.flatness, 1 - MAX_SLIVER_SHARE))
    rows = np.unique(unknowns.rows[mesh.cells[slivers]])
    return rows[rows >= 0]
