"""A coarse space below the vertices: smoothed aggregation (Vaněk, Mandel and Brezina, 1996)."""

import numpy as np
from scipy.sparse import bsr_array

from ...core.arrays import Floats, Integers
from ..sums import sum_by
from .block_matrix import BlockMatrix, invert_blocks
from .galerkin import product
from .setup_kernels import seed_aggregates

POWER_STEPS = 8


def aggregate_space(matrix: BlockMatrix, points: Floats, free_directions: Floats) -> bsr_array:
    """Each small cluster of nodes moves as a rigid body, and one Jacobi step rounds off the jumps between clusters.

    A cluster has two coarse rows, its shift and its turn. `free_directions` is each node's 3x3 projector.
    """
    whole, count = matrix.to_sparse(), matrix.rows
    clusters = _clusters(whole)
    centres = sum_by(clusters, points) / np.bincount(clusters)[:, None]
    offsets = points - centres[clusters]
    reach = np.sqrt(np.bincount(clusters, (offsets**2).sum(axis=1)) / np.bincount(clusters))
    turns = np.cross((offsets / np.where(reach > 0, reach, 1.0)[clusters, None])[:, None], np.eye(3))
    blocks = np.stack([free_directions, free_directions @ turns], axis=1).reshape(-1, 3, 3)
    columns = (2 * clusters[:, None] + [0, 1]).ravel()
    rigid = bsr_array((blocks, columns, 2 * np.arange(count + 1)), shape=(3 * count, 6 * len(centres)))

    # I - ω D⁻¹ A, written as -ω D⁻¹ (A - D / ω) so that it is one product.
    inverses = invert_blocks(matrix.diagonal())
    damping = 4 / 3 / _largest_eigenvalue(matrix, inverses)
    whole.data[whole.indices == np.repeat(np.arange(count), np.diff(whole.indptr))] *= 1 - 1 / damping
    return product(bsr_array((-damping * inverses, np.arange(count), np.arange(count + 1))), whole, rigid)


def _clusters(whole: bsr_array) -> Integers:
    """The cluster of each node. One that no seed took joins the neighbour that it is most stiffly linked to."""
    starts, neighbours = whole.indptr.astype(np.int64), whole.indices.astype(np.int64)
    clusters = np.full(len(starts) - 1, -1)
    seed_aggregates(starts, neighbours, clusters)
    links = np.where(clusters[neighbours] < 0, -1.0, np.einsum("nij,nij->n", whole.data, whole.data))
    rows = np.repeat(np.arange(len(clusters)), np.diff(starts))
    chosen = (links == np.maximum.reduceat(links, starts[:-1])[rows]) & (clusters[rows] < 0)
    clusters[rows[chosen]] = clusters[neighbours[chosen]]
    return clusters


def _largest_eigenvalue(matrix: BlockMatrix, inverses: Floats) -> float:
    """Of D⁻¹ A, by the power method."""
    vector, size = np.random.default_rng(0).standard_normal((matrix.rows, 3)), 1.0
    for _ in range(POWER_STEPS):
        vector = np.einsum("nij,nj->ni", inverses, matrix @ (vector / size))
        size = np.sqrt((vector**2).sum())
    return float(size)
