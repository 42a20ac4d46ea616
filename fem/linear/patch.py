"""An exact solve on the few rows of badly shaped elements, whose errors a sweep cannot smooth.

On a real blower, slivers that held 0.6 % of the unknowns took the iterations from 38 to 269.
"""

import numpy as np

from ...core.arrays import Floats, Integers
from .block_matrix import BlockMatrix
from .cholesky import Cholesky
from .conjugate_gradients import Operator


class PatchPreconditioner:
    """A preconditioner with the patch solved before and after it, which keeps it symmetric."""

    def __init__(self, matrix: BlockMatrix, rows: Integers, preconditioner: Operator) -> None:
        self._rows, self._preconditioner = rows, preconditioner
        self._near = matrix.neighbours(rows)
        around = matrix.among(self._near)
        inside = np.searchsorted(self._near, rows)
        self._band = around.to_sparse().tocsr()[(3 * inside[:, None] + np.arange(3)).ravel()]
        self._solve = Cholesky(around.among(inside).lower())

    def __call__(self, load: Floats) -> Floats:
        first, rest = self._solve(load[self._rows]), load.copy()
        rest[self._near] -= (self._band.T @ first.ravel()).reshape(-1, 3)
        answer = self._preconditioner(rest)
        # Adding `first` is left out: this second solve would take it away again.
        answer[self._rows] += self._solve(load[self._rows] - (self._band @ answer[self._near].ravel()).reshape(-1, 3))
        return answer
