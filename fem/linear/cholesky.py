"""A sparse Cholesky factor, by CHOLMOD."""

import threading

import numpy as np
from cvxopt import cholmod, matrix, spmatrix  # pyright: ignore[reportAttributeAccessIssue]

from ...inputs.arrays import Floats
from .block_matrix import BlockMatrix

_ONE_AT_A_TIME = threading.Lock()  # cvxopt keeps CHOLMOD's workspace in a global


class Cholesky:
    """Raises ArithmeticError if the matrix is not positive definite."""

    method = "direct"

    def __init__(self, system: BlockMatrix) -> None:
        # The rows of the lower triangle are the columns of the upper one, which is the order cvxopt builds fastest.
        entries = system.lower().tocsr().tocoo()
        upper = spmatrix(matrix(entries.data), _indices(entries.col), _indices(entries.row), entries.shape)
        with _ONE_AT_A_TIME:
            self._factor = cholmod.symbolic(upper, uplo="U")
            cholmod.numeric(upper, self._factor)

    def __call__(self, load: Floats) -> Floats:
        vector = matrix(load.astype(np.float64).ravel())
        with _ONE_AT_A_TIME:
            cholmod.solve(self._factor, vector)
        return np.asarray(vector).reshape(load.shape)


def _indices(values: np.ndarray) -> matrix:
    return matrix(values.astype(np.intp))
