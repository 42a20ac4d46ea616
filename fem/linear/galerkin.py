"""The coarse matrix Pᵀ A P."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import bsr_array

from ...inputs.arrays import Floats, Integers
from .block_matrix import BlockMatrix


def coarsen(matrix: BlockMatrix, prolongation: bsr_array, parts: Integers) -> BlockMatrix:
    whole = prolongation.T @ (matrix.to_sparse() @ prolongation)
    whole.sort_indices()
    rows = np.repeat(np.arange(len(whole.indptr) - 1), np.diff(whole.indptr))
    keep = whole.indices <= rows
    starts = np.concatenate([[0], np.cumsum(np.bincount(rows[keep]))])
    return BlockMatrix(
        starts.astype(np.uint64), whole.indices[keep].astype(np.uint32), whole.data[keep].reshape(-1, 9), parts
    )
