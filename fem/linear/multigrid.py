"""One level of a multigrid preconditioner: Gauss-Seidel sweeps around a correction from a coarser space."""

from typing import Protocol

import numpy as np
from scipy.sparse import bsr_array

from ...inputs.arrays import Floats
from ..threads import in_parallel
from .block_matrix import BlockMatrix
from .sweep_kernels import sweep


class Preconditioner(Protocol):
    """A symmetric, positive approximation of a matrix's inverse."""

    def __call__(self, load: Floats, /) -> Floats: ...


class Level:
    """It works in single precision, which halves the memory traffic and costs no iterations."""

    def __init__(self, matrix: BlockMatrix, prolongation: bsr_array, coarse: Preconditioner) -> None:
        self._runs, self._separator, self._coarse = matrix.runs, matrix.separator, coarse
        inverses = _invert(matrix.diagonal()).reshape(-1, 9)
        self._arrays = (matrix.starts, matrix.columns, matrix.blocks.astype(np.float32), inverses.astype(np.float32))
        self._prolong = prolongation.astype(np.float32).tocsr()
        self._prolong.eliminate_zeros()
        self._restrict = self._prolong.T

    def __call__(self, load: Floats) -> Floats:
        single = load.astype(np.float32)
        answer, residual = np.empty_like(single), np.zeros_like(single)
        arrays = (*self._arrays, single, answer, residual)
        low, high = self._separator
        in_parallel(lambda run: sweep(*arrays, run[0], run[1], 1), self._runs)
        sweep(*arrays, low, high, 1)
        correction = self._coarse((self._restrict @ residual.ravel()).reshape(-1, 3))
        answer += (self._prolong @ correction.astype(np.float32).ravel()).reshape(-1, 3)
        residual.fill(0.0)
        sweep(*arrays, high - 1, low - 1, -1)
        in_parallel(lambda run: sweep(*arrays, run[1] - 1, run[0] - 1, -1), self._runs)
        return answer.astype(np.float64)


def _invert(blocks: Floats) -> Floats:
    """Symmetric 3x3 blocks, by cofactors: several times faster than LAPACK on so small a matrix."""
    first, second, third = blocks.transpose(1, 0, 2)
    cofactors = np.stack([np.cross(second, third), np.cross(third, first), np.cross(first, second)], axis=1)
    determinants = np.einsum("ni,ni->n", first, cofactors[:, 0])
    if not (determinants > 0).all():
        raise ArithmeticError("a diagonal block is not positive definite")
    return cofactors / determinants[:, None, None]
