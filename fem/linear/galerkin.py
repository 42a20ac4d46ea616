"""Products of sparse block matrices, and the coarse matrix Pᵀ A P.

That is Galerkin's coarse operator, which keeps the cycle symmetric (Trottenberg, Oosterlee and Schüller, Multigrid).
"""

import numpy as np
from scipy.sparse import bsr_array

from ...core.arrays import Floats, Integers
from ...core.threads import chunks, in_parallel
from ..sums import sum_by
from .block_matrix import BlockMatrix, block_shape, kernel_arrays
from .setup_kernels import triple_product

BUFFER_BLOCKS = 60_000  # blocks in a thread's buffer, over those that one row may need
CHUNK_COUNT = 8


def coarsen(matrix: BlockMatrix, prolongation: bsr_array, parts: Integers) -> BlockMatrix:
    """Pᵀ A P, as X + Xᵀ with X = Pᵀ (L + D/2) P, since only that half of A is stored."""
    with matrix.diagonal_halved() as half:
        places, blocks = _product(prolongation.T, half, prolongation)
    rows, columns = places.T
    mirrored = blocks[columns >= rows].transpose(0, 2, 1)
    blocks[columns > rows] = 0.0
    blocks[columns >= rows] += mirrored
    count = block_shape(prolongation)[1]
    lower = _from_places(places.max(axis=1), places.min(axis=1), blocks, (count, count))
    return BlockMatrix(*kernel_arrays(lower), parts)


def product(left: bsr_array, middle: bsr_array, right: bsr_array) -> bsr_array:
    places, blocks = _product(left, middle, right)
    height, width = block_shape(left)[0], block_shape(right)[1]
    starts = np.searchsorted(places[:, 0], np.arange(height + 1))
    return bsr_array((blocks, places[:, 1], starts), shape=(3 * height, 3 * width))


def _from_places(rows: Integers, columns: Integers, blocks: Floats, shape: tuple[int, int]) -> bsr_array:
    """A matrix with sorted rows. `shape` counts blocks, and blocks given for the same place add up."""
    keys, slots = np.unique(rows * shape[1] + columns, return_inverse=True)
    sums = sum_by(slots, blocks.reshape(-1, 9))
    starts = np.searchsorted(keys, shape[1] * np.arange(shape[0] + 1))
    return bsr_array((sums.reshape(-1, 3, 3), keys % shape[1], starts), shape=(3 * shape[0], 3 * shape[1]))


def _product(left: bsr_array, middle: bsr_array, right: bsr_array) -> tuple[Integers, Floats]:
    """The row and column of each block, by rising row, and the blocks."""
    factors = kernel_arrays(left), kernel_arrays(middle), kernel_arrays(right)
    height, width = block_shape(left)[0], block_shape(right)[1]

    def multiply(rows: slice) -> list[tuple[Integers, Floats]]:
        pieces, row = [], rows.start
        while row < rows.stop:
            places, sums = np.empty((width + BUFFER_BLOCKS, 2), np.int64), np.zeros((3 * (width + BUFFER_BLOCKS), 3))
            row, count = triple_product(*factors, np.full(width, -1), places, sums, row, rows.stop)
            pieces.append((places[:count], sums[: 3 * count].reshape(-1, 3, 3)))
        return pieces

    pieces = [piece for share in in_parallel(multiply, chunks(height, height // CHUNK_COUNT + 1)) for piece in share]
    return np.concatenate([places for places, _ in pieces]), np.concatenate([blocks for _, blocks in pieces])
