"""Preconditioned conjugate gradients.

A stiffness matrix is symmetric and positive definite, which is what the method needs (Hestenes and Stiefel, 1952; Saad,
Iterative Methods for Sparse Linear Systems, chapter 9).
"""

from collections.abc import Callable, Iterator

import numpy as np

from ...core.arrays import Floats

Operator = Callable[[Floats], Floats]


def conjugate_gradients(
    multiply: Operator, precondition: Operator, residual: Floats, answer: Floats
) -> Iterator[float]:
    """Improve `answer` in place, using up its `residual`, and yield each step's fall in the error's energy.

    Each direction is made conjugate to the last one explicitly, so the preconditioner may itself iterate.
    The steps end if the matrix turns out not to be positive.
    """
    direction, scaled = precondition(residual), np.empty_like(answer)
    while True:
        push = multiply(direction)
        curvature, descent = dot(direction, push), dot(direction, residual)
        if not curvature > 0:
            if not residual.any():
                yield 0.0
            return
        step = descent / curvature
        answer += np.multiply(direction, step, out=scaled)
        yield step * descent
        residual -= np.multiply(push, step, out=scaled)
        guess = precondition(residual)
        direction *= -dot(guess, push) / curvature
        direction += guess


def dot(first: Floats, second: Floats) -> float:
    """Not by BLAS, whose idle threads would spin on the cores that the sweeps need."""
    return float(np.einsum("i,i->", first.ravel(), second.ravel()))
