"""A symmetric sparse matrix of 3x3 blocks."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import bsr_array

from ...inputs.arrays import Floats, Integers
from ..threads import in_parallel
from .sweep_kernels import multiply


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

    def lower(self) -> bsr_array:
        """The stored blocks, shared and not copied. Those on the diagonal are whole."""
        arrays = (self.blocks.reshape(-1, 3, 3), self.columns.view(np.int32), self.starts.astype(np.int32))
        return bsr_array(arrays, shape=(3 * self.rows, 3 * self.rows))

    def to_sparse(self) -> bsr_array:
        """Both triangles."""
        half = self.copy()
        half.add_to_diagonal(np.arange(self.rows), -0.5 * self.diagonal())
        return half.lower() + half.lower().T
