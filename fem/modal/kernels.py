"""Compiled loops of the modal solver. Matrices store their lower triangle by rows; vectors are (rows, 3, columns)."""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Floats, Integers
from ..compiling import kernel


@kernel
def multiply_blocks(starts: NDArray, columns: NDArray, blocks: Floats, x: Floats, y: Floats) -> None:
    """y += A x for a symmetric matrix of 3x3 blocks."""
    for row in range(len(x)):
        for position in range(starts[row], starts[row + 1]):
            column, block = np.int64(columns[position]), blocks[position]
            for i in range(3):
                a, b, c = block[3 * i], block[3 * i + 1], block[3 * i + 2]
                for k in range(x.shape[2]):
                    y[row, i, k] += a * x[column, 0, k] + b * x[column, 1, k] + c * x[column, 2, k]
            if column != row:
                for i in range(3):
                    a, b, c = block[i], block[3 + i], block[6 + i]
                    for k in range(x.shape[2]):
                        y[column, i, k] += a * x[row, 0, k] + b * x[row, 1, k] + c * x[row, 2, k]


@kernel
def multiply_diagonals(starts: NDArray, columns: NDArray, diagonals: Floats, x: Floats, y: Floats) -> None:
    """y += A x for a symmetric matrix whose blocks are diagonal, (blocks, 3)."""
    for row in range(len(x)):
        for position in range(starts[row], starts[row + 1]):
            column = np.int64(columns[position])
            for i in range(3):
                value = diagonals[position, i]
                for k in range(x.shape[2]):
                    y[row, i, k] += value * x[column, i, k]
                if column != row:
                    for k in range(x.shape[2]):
                        y[column, i, k] += value * x[row, i, k]


@kernel
def scatter_rows(starts: NDArray, columns: NDArray, blocks: Floats, rows: Integers, own: int, front: Floats) -> None:
    """Add the matrix's last `own` of the rising `rows` to the lower triangle of their dense front."""
    for index in range(len(rows) - own, len(rows)):
        place = 0
        for position in range(starts[rows[index]], starts[rows[index] + 1]):
            while rows[place] < columns[position]:
                place += 1
            for i in range(3):
                for j in range(3):
                    front[3 * index + i, 3 * place + j] += blocks[position, 3 * i + j]


@kernel
def add_update(update: Floats, places: Integers, front: Floats) -> None:
    """Add the lower triangle of a child's remainder to its parent's front, at rising `places`."""
    for i in range(len(places)):
        source, target = update[i], front[places[i]]
        for j in range(i + 1):
            target[places[j]] += source[j]
