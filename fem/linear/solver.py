"""Preconditioned conjugate gradients that fall back to a direct solve, and never return an unconverged answer."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import qr
from scipy.sparse import bsr_array

from ...inputs.arrays import Floats, Integers
from ...inputs.errors import RomashkaError
from ..limits import fits_direct_solve
from .block_matrix import BlockMatrix
from .cholesky import Cholesky
from .galerkin import coarsen
from .multigrid import Level, Preconditioner

MOST_UNKNOWNS_SOLVED_DIRECTLY = 3_000
MOST_ITERATIONS = 5_000
MOST_REFINEMENTS = 25  # of a direct solve


@dataclass(frozen=True, eq=False)
class CoarseSpace:
    prolongation: bsr_array  # (3 rows, 3 vertices) in 3x3 blocks
    vertices: Integers  # the rows that the coarse space keeps
    points: Floats  # (vertices, 3)


class LinearSolver:
    """Solves A x = b for one load after another.

    `motions` (count, rows, 3) are rigid motions that nothing holds, and `momenta` are the mass matrix times them,
    scaled so that each has a unit product with its own motion. The answer has no momentum along any of them.
    """

    def __init__(self, matrix: BlockMatrix, space: CoarseSpace, motions: Floats, momenta: Floats) -> None:
        self._matrix, self._space, self._motions, self._momenta = matrix, space, motions, momenta
        self._precondition: Preconditioner | None = None
        self.method = "direct"

    def solve(self, load: Floats, tolerance: float) -> tuple[Floats, int]:
        """The answer (rows, 3), with a relative error of about `tolerance` in the energy norm, and the iterations."""
        scale = np.abs(load).max(initial=0.0)
        if scale == 0:
            return np.zeros_like(load), 0
        try:
            if self._precondition is None:
                self._precondition = self._first_choice()
            answer, iterations = self._iterate(self._precondition, load / scale, tolerance)
            if answer is None and self.method != "direct" and fits_direct_solve(load.size):
                self._precondition = self._direct()
                answer, more = self._iterate(self._precondition, load / scale, tolerance)
                iterations += more
        except ArithmeticError as error:
            raise RomashkaError(
                "The body has no stable position: a part of it hangs on a single node or edge, or the spin is "
                "faster than its lowest natural frequency. Check the mesh's connections and the speed."
            ) from error
        if answer is None:
            raise RomashkaError(
                f"The equations did not converge in {iterations} iterations. The usual causes are very flat elements, "
                "a part that hangs on a single node or edge, and a Poisson ratio next to 0.5. Mend the mesh."
            )
        return answer * scale, iterations

    def _first_choice(self) -> Preconditioner:
        space = self._space
        if 3 * self._matrix.rows <= MOST_UNKNOWNS_SOLVED_DIRECTLY or len(space.vertices) < 4:
            return self._direct()
        coarse = coarsen(self._matrix, space.prolongation, np.searchsorted(space.vertices, self._matrix.parts))
        _pin(coarse, self._motions[:, space.vertices])
        self.method = "two-level"
        return Level(self._matrix, space.prolongation, Cholesky(coarse))

    def _direct(self) -> Preconditioner:
        self.method, self._precondition = "direct", None  # frees the multigrid's memory first
        pinned = self._matrix.copy()
        _pin(pinned, self._motions)
        return Cholesky(pinned)

    def _patience(self, unknowns: int) -> int:
        """Iterations to try: about what a direct solve would cost, if there is memory for one."""
        if self.method == "direct":
            return MOST_REFINEMENTS
        return max(60, int(unknowns**0.5)) if fits_direct_solve(unknowns) else MOST_ITERATIONS

    def _iterate(self, precondition: Preconditioner, load: Floats, tolerance: float) -> tuple[Floats | None, int]:
        residual = _remove(load.copy(), self._momenta, self._motions)
        answer, direction = np.zeros_like(load), np.zeros_like(load)
        previous, energy = np.inf, 0.0
        patience = self._patience(load.size)
        for iteration in range(patience):
            guess = _remove(precondition(residual), self._motions, self._momenta)
            error = _dot(residual, guess)
            if abs(error) <= tolerance**2 * energy:
                return answer, iteration
            direction *= error / previous
            direction += guess
            push = _remove(self._matrix @ direction, self._momenta, self._motions)
            curvature = _dot(direction, push)
            if not (curvature > 0 and error > 0):
                return None, iteration
            step = error / curvature
            answer += step * direction
            residual -= step * push
            previous, energy = error, energy + step * error
        return None, patience


def _dot(first: Floats, second: Floats) -> float:
    """Not by BLAS, whose idle threads would spin on the cores that the sweeps need."""
    return float(np.einsum("i,i->", first.ravel(), second.ravel()))


def _remove(vector: Floats, shapes: Floats, measures: Floats) -> Floats:
    for shape, measure in zip(shapes, measures, strict=True):
        vector -= _dot(measure, vector) * shape
    return vector


def _pin(matrix: BlockMatrix, motions: Floats) -> None:
    """Stop each free motion with one spring. So few springs carry no force under a balanced load."""
    if len(motions):
        chosen = qr(motions.reshape(len(motions), -1), mode="r", pivoting=True)[1][: len(motions)]
        rows, directions = np.divmod(chosen, 3)
        springs = np.zeros((len(rows), 3, 3))
        springs[range(len(rows)), directions, directions] = matrix.diagonal()[rows, directions, directions]
        matrix.add_to_diagonal(rows, springs)
