"""Compiled passes over the rows `low` to `high` of a block matrix. Vectors are (rows, 3).

Only the lower triangle L and the diagonal D are stored, so each pass uses a block twice while it is in the
processor's registers: once as it is, gathering, and once transposed, scattering. Indices are unsigned,
which spares Numba's test for a negative one.
"""

import numpy as np
from numpy.typing import NDArray

from ...inputs.arrays import Floats
from ..compiling import kernel

ONE = np.uint64(1)


@kernel
def multiply(starts: NDArray, columns: NDArray, blocks: NDArray, x: Floats, y: Floats, low: int, high: int) -> None:
    """y = (L + D + Lᵀ) x, once every row has been passed in rising order."""
    for row in range(low, high):
        x0, x1, x2 = x[row, 0], x[row, 1], x[row, 2]
        last = starts[row + 1] - ONE
        y0 = blocks[last, 0] * x0 + blocks[last, 1] * x1 + blocks[last, 2] * x2
        y1 = blocks[last, 3] * x0 + blocks[last, 4] * x1 + blocks[last, 5] * x2
        y2 = blocks[last, 6] * x0 + blocks[last, 7] * x1 + blocks[last, 8] * x2
        for k in range(starts[row], last):
            column = columns[k]
            a, b, c = blocks[k, 0], blocks[k, 1], blocks[k, 2]
            d, e, f = blocks[k, 3], blocks[k, 4], blocks[k, 5]
            g, h, i = blocks[k, 6], blocks[k, 7], blocks[k, 8]
            u0, u1, u2 = x[column, 0], x[column, 1], x[column, 2]
            y0 += a * u0 + b * u1 + c * u2
            y1 += d * u0 + e * u1 + f * u2
            y2 += g * u0 + h * u1 + i * u2
            y[column, 0] += a * x0 + d * x1 + g * x2
            y[column, 1] += b * x0 + e * x1 + h * x2
            y[column, 2] += c * x0 + f * x1 + i * x2
        y[row, 0], y[row, 1], y[row, 2] = y0, y1, y2


@kernel
def sweep(
    starts: NDArray,
    columns: NDArray,
    blocks: NDArray,
    inverses: NDArray,
    load: NDArray,
    x: NDArray,
    upper: NDArray,
    first: int,
    stop: int,
    step: int,
) -> None:
    """A block Gauss-Seidel sweep, up or down. Each row takes its entry of `upper`, which stands for -Lᵀ x.

    Going up from x = 0 and upper = 0, it leaves the residual in `upper`. Going down, `upper` starts at 0.
    """
    for row in range(first, stop, step):
        r0, r1, r2 = load[row, 0] + upper[row, 0], load[row, 1] + upper[row, 1], load[row, 2] + upper[row, 2]
        last = starts[row + 1] - ONE
        for k in range(starts[row], last):
            column = columns[k]
            u0, u1, u2 = x[column, 0], x[column, 1], x[column, 2]
            r0 -= blocks[k, 0] * u0 + blocks[k, 1] * u1 + blocks[k, 2] * u2
            r1 -= blocks[k, 3] * u0 + blocks[k, 4] * u1 + blocks[k, 5] * u2
            r2 -= blocks[k, 6] * u0 + blocks[k, 7] * u1 + blocks[k, 8] * u2
        x0 = inverses[row, 0] * r0 + inverses[row, 1] * r1 + inverses[row, 2] * r2
        x1 = inverses[row, 3] * r0 + inverses[row, 4] * r1 + inverses[row, 5] * r2
        x2 = inverses[row, 6] * r0 + inverses[row, 7] * r1 + inverses[row, 8] * r2
        x[row, 0], x[row, 1], x[row, 2] = x0, x1, x2
        for k in range(starts[row], last):
            column = columns[k]
            v0 = blocks[k, 0] * x0 + blocks[k, 3] * x1 + blocks[k, 6] * x2
            v1 = blocks[k, 1] * x0 + blocks[k, 4] * x1 + blocks[k, 7] * x2
            v2 = blocks[k, 2] * x0 + blocks[k, 5] * x1 + blocks[k, 8] * x2
            upper[column, 0] -= v0
            upper[column, 1] -= v1
            upper[column, 2] -= v2
