"""Block Davidson iteration with the exact factor at rest, into one basis that serves every speed.

Unlike Lanczos's, Davidson's subspace (J. Comput. Phys. 17, 1975) can be corrected for a matrix other than the one that
was factorised, so a further speed needs no further factor.
"""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from .basis import Subspace, orthonormaliser
from .system import HarmonicSystem

TOLERANCE = 1e-5  # a residual's energy over its mode's: about the relative error of the squared frequency
GUARD_TOLERANCE = 3e-3
MIN_GUARD_VECTORS = 2  # modes above the last one wanted are followed too, so that none slips in below it unseen
REACH_ALLOWANCE = 1.03
MAX_ITERATIONS = 60
SMOOTHINGS = 2


class DavidsonSolver:
    """Finds the lowest modes of one wave. Asking again for more builds on what it has."""

    def __init__(self, wave: HarmonicSystem) -> None:
        self._wave, self._system = wave, wave.system
        self._random = np.random.default_rng(0)
        self.basis = Subspace(wave)

    def find(self, count: int, reach: float = 0.0, most: int = 0) -> int:
        """Converge `count` modes in all states, or up to `most` to pass `reach` (rad/s). Gives their number."""
        last = len(self._system.weights) - 1
        count = self._converge(last, count, (REACH_ALLOWANCE * reach) ** 2, max(most, count))
        if last:
            self._converge(0, count)
        spans = [(0, last)]
        while spans:  # where the middle of a span needs nothing new, the states beside it need nothing either
            low, high = spans.pop()
            if high - low > 1:
                size, middle = self.basis.size, (low + high) // 2
                self._converge(middle, count)
                spans += [(low, middle), (middle, high)] if self.basis.size > size else []
        return count

    def _converge(self, state: int, count: int, reach: float = 0.0, most: int = 0) -> int:
        settled: dict[int, float] = {}
        wanted = count
        for _ in range(MAX_ITERATIONS):
            followed = wanted + max(MIN_GUARD_VECTORS, wanted // 8)
            if self.basis.rank < followed:
                rank = self.basis.rank
                self.basis.add(self._fresh_block(followed - rank + MIN_GUARD_VECTORS))
                if self.basis.rank <= rank:  # the mesh has no more shapes
                    break
                continue
            squares, mixes = self.basis.modes(state)
            if (needed := min(int((squares < reach).sum()) + 1, most)) > wanted:
                wanted, settled = needed, {index: value for index, value in settled.items() if index < wanted}
                continue
            squares, mixes = squares[:followed], mixes[:, :followed]
            scales = np.maximum(np.abs(squares), 0.1 * self.basis.stiffness_at_rest(mixes))
            allowed = scales * np.where(np.arange(followed) < wanted, TOLERANCE, GUARD_TOLERANCE)
            # A mode that arrives from above moves the values at all later places, and so unsettles them.
            before = np.array([settled.get(index, np.inf) for index in range(followed)])
            active = np.flatnonzero(np.abs(squares - before) > 10 * allowed)
            if len(active) == 0:
                return wanted
            corrections, errors = self._corrections(state, squares[active], mixes[:, active])
            is_open = errors > allowed[active]
            if not is_open.any():
                return wanted
            settled |= {int(index): float(squares[index]) for index in active[~is_open]}
            self.basis.add(corrections.compress(is_open, axis=1))
        raise RomashkaError(
            f"The lowest {wanted} modes did not converge. The mesh may be too coarse to hold so many, or the speed "
            "far above what the wheel can bear. Ask for fewer modes, a finer mesh or a lower speed."
        )

    def _corrections(self, state: int, squares: Floats, mixes: NDArray) -> tuple[NDArray, Floats]:
        system, shapes = self._system, self.basis.shapes(mixes)
        residuals = system.mass(shapes)
        residuals *= -squares
        residuals += system.stiffness(shapes)
        if system.weights[state].any():
            residuals += system.running(system.weights[state], shapes)
        corrections = self._elastic(self._wave.deflect(residuals))
        return corrections, np.einsum("nc,nc->c", residuals.conj(), corrections).real

    def _fresh_block(self, count: int) -> NDArray:
        """Random shapes, which hold some of every mode, bent towards the low ones."""
        kind = self._wave.kind
        block = self._random.random((len(self._wave.rigid), count * kind.itemsize // 8)) - 0.5
        momenta = self._system.mass(self._elastic(block.view(kind)))
        for _ in range(SMOOTHINGS):
            block = self._elastic(self._wave.deflect(momenta))
            momenta = self._system.mass(block)
            mixes = orthonormaliser(block.conj().T @ momenta)
            block, momenta = block @ mixes, momenta @ mixes
        return block

    def _elastic(self, block: NDArray) -> NDArray:
        """Without rigid motion, which the nearly singular factor of a free body magnifies."""
        rigid = self._wave.rigid
        if rigid.shape[1]:
            momenta = self._system.mass(rigid).conj().T
            block -= rigid @ np.linalg.solve(momenta @ rigid, momenta @ block)
        return block
