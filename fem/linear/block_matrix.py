"""A symmetric sparse matrix of 3x3 blocks."""

from collections.abc import Generator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import cast

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import bsr_array

from ...core.arrays import Floats, Integers
from ...core.threads import in_parallel
from .sweep_kernels import multiply

ONE_PART = np.zeros(1, np.int64)  # every row is in the separator, so one thread takes them all


@dataclass(frozen=True, eq=False)
class BlockMatrix:
    """The lower triangle by rows. Columns rise along a row, so its diagonal block comes last."""

    starts: NDArray[np.uint64]  # (rows + 1,)
    columns: NDArray[np.uint32]  # (blocks,)
    blocks: Floats  # (blocks, 9)
    parts: Integers  # where each independent run of rows starts, and then where their separator does

    @property
    def rows(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def runs(self) -> list[tuple[int, int]]:
        """Ranges of rows that touch no column outside themselves, so that threads can take one each."""
        runs = [(int(low), int(high)) for low, high in pairwise(self.parts)]
        if all((self.columns[self.starts[low:high]] >= low).all() for low, high in runs):
            return runs
        return [(0, int(self.parts[-1]))]

    @property
    def separator(self) -> tuple[int, int]:
        return int(self.parts[-1]), self.rows

    def __matmul__(self, vector: Floats) -> Floats:
        """Both vectors are (rows, 3)."""
        product = np.empty_like(vector)
        arrays = (self.starts, self.columns, self.blocks, vector, product)
        in_parallel(lambda run: multiply(*arrays, *run), self.runs)
        multiply(*arrays, *self.separator)
        return product

    def diagonal(self) -> Floats:
        """A copy of the diagonal blocks, (rows, 3, 3)."""
        return self.blocks.take(self.starts[1:].astype(np.int64) - 1, axis=0).reshape(-1, 3, 3)

    def add_to_diagonal(self, rows: Integers, blocks: Floats) -> None:
        np.add.at(self.blocks, self.starts[rows + 1].astype(np.int64) - 1, blocks.reshape(-1, 9))

    def copy(self) -> "BlockMatrix":
        return replace(self, blocks=self.blocks.copy())

    def neighbours(self, rows: Integers) -> Integers:
        """Some rows and all that are coupled with them, in rising order."""
        chosen = np.zeros(self.rows, bool)
        chosen[rows] = True
        near = np.logical_or.reduceat(chosen.take(self.columns), self.starts[:-1].astype(np.int64))
        near[self.columns[self._positions(rows)]] = True
        return np.flatnonzero(near)

    def among(self, rows: Integers) -> "BlockMatrix":
        """The principal submatrix on rows given in rising order."""
        numbers = np.full(self.rows, -1)
        numbers[rows] = np.arange(len(rows))
        kept = self._positions(rows)
        kept = kept[numbers[self.columns[kept]] >= 0]
        starts = np.append(np.searchsorted(kept, self.starts[rows].astype(np.int64)), len(kept)).astype(np.uint64)
        return BlockMatrix(starts, numbers[self.columns[kept]].astype(np.uint32), self.blocks[kept], ONE_PART)

    def _positions(self, rows: Integers) -> Integers:
        """Of the blocks stored in some rows."""
        first, stop = self.starts[rows].astype(np.int64), self.starts[rows + 1].astype(np.int64)
        return np.repeat(stop - np.cumsum(stop - first), stop - first) + np.arange((stop - first).sum())

    def lower(self) -> bsr_array:
        """The stored blocks, shared and not copied. Those on the diagonal are whole."""
        arrays = (self.blocks.reshape(-1, 3, 3), self.columns.view(np.int32), self.starts.astype(np.int32))
        return bsr_array(arrays, shape=(3 * self.rows, 3 * self.rows))

    @contextmanager
    def diagonal_halved(self) -> Generator[bsr_array]:
        """L + D/2 for a while, in the matrix's own memory. Halving and doubling are exact."""
        diagonal = self.starts[1:].astype(np.int64) - 1
        self.blocks[diagonal] *= 0.5
        try:
            yield self.lower()
        finally:
            self.blocks[diagonal] *= 2.0

    def to_sparse(self) -> bsr_array:
        """Both triangles, with sorted rows."""
        rows = np.repeat(np.arange(self.rows), np.diff(self.starts.astype(np.int64)))
        below = np.flatnonzero(self.columns < rows)
        all_rows, columns = np.concatenate([rows, self.columns[below]]), np.concatenate([self.columns, rows[below]])
        order = np.argsort(all_rows, kind="stable")
        blocks = self.blocks.reshape(-1, 3, 3)
        blocks = np.concatenate([blocks, blocks.take(below, axis=0).transpose(0, 2, 1)]).take(order, axis=0)
        starts = np.searchsorted(all_rows[order], np.arange(self.rows + 1))
        return bsr_array((blocks, columns[order], starts), shape=(3 * self.rows, 3 * self.rows))


def block_shape(matrix: bsr_array) -> tuple[int, int]:
    """Rows and columns, counted in 3x3 blocks."""
    height, width = cast(tuple[int, int], matrix.shape)
    return height // 3, width // 3


def kernel_arrays(matrix: bsr_array, precision: type = np.float64) -> tuple[NDArray, NDArray, NDArray]:
    """The starts, columns and blocks of any matrix of 3x3 blocks, typed as in `BlockMatrix`."""
    columns = matrix.indices.astype(np.int32, copy=False).view(np.uint32)
    return matrix.indptr.astype(np.uint64), columns, np.ascontiguousarray(matrix.data, precision).reshape(-1, 9)


def invert_blocks(blocks: Floats) -> Floats:
    """Symmetric positive 3x3 blocks, by cofactors: several times faster than LAPACK on so small a matrix."""
    xx, xy, xz, _, yy, yz, _, _, zz = np.ascontiguousarray(blocks.reshape(-1, 9).T)
    a, b, c = yy * zz - yz * yz, xz * yz - xy * zz, xy * yz - xz * yy
    d, e, f = xx * zz - xz * xz, xy * xz - xx * yz, xx * yy - xy * xy
    determinants = xx * a + xy * b + xz * c
    if not (determinants > 0).all():
        raise ArithmeticError("a diagonal block is not positive definite")
    return (np.column_stack([a, b, c, b, d, e, c, e, f]) / determinants[:, None]).reshape(-1, 3, 3)
