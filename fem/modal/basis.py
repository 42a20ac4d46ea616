"""A growing set of vectors, and the small eigenproblem that it gives at any speed.

This is the Rayleigh-Ritz method (Parlett, The Symmetric Eigenvalue Problem, chapter 11). Shapes change little with
speed, so one subspace serves them all.
"""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Floats
from ...core.memory import require_memory
from .system import MEMORY_CURE, HarmonicSystem

DEPENDENCE_TOLERANCE = 1e-11  # of the largest eigenvalue of the scaled Gram matrix


class Subspace:
    """The vectors are not made orthogonal; only their small matrices are. Rigid motions come first."""

    def __init__(self, wave: HarmonicSystem) -> None:
        self._system, self._rigid_count = wave.system, wave.rigid.shape[1]
        self.size = 0
        self._vectors = np.empty((0, len(wave.rigid)), wave.kind)
        self._terms = np.eye(self._system.weights.shape[1])
        self._matrices = np.empty((2 + len(self._terms), 0, 0), wave.kind)  # mass, stiffness, then each term
        self._orthonormaliser, self._projected = self._matrices[0], self._matrices[1:]
        if self._rigid_count:
            self.add(wave.rigid @ orthonormaliser(wave.rigid.conj().T @ self._system.mass(wave.rigid)))

    @property
    def rank(self) -> int:
        """The number of elastic shapes that it spans."""
        return self._orthonormaliser.shape[1] - self._rigid_count

    def add(self, block: NDArray) -> None:
        system, old, new = self._system, self.size, self.size + block.shape[1]
        if new > len(self._vectors):
            require_memory(3 * new * self._vectors.shape[1] * block.itemsize, f"A basis of {new} shapes", MEMORY_CURE)
            room = np.empty((4 * new, len(block)), block.dtype)  # pages that are never written cost nothing
            room[:old] = self._vectors[:old]
            self._vectors = room
        self._vectors[old:new], self.size = block.T, new
        self._matrices = np.pad(self._matrices, [(0, 0), (0, new - old), (0, new - old)])
        products = [system.mass(block), system.stiffness(block), *(system.running(t, block) for t in self._terms)]
        for matrix, product in zip(self._matrices, products, strict=True):
            conjugates = self._vectors[:new] @ np.conjugate(product, out=product)
            matrix[old:], matrix[:, old:] = conjugates.T, conjugates.conj()
        self._orthonormaliser = orthonormaliser(self._matrices[0])
        self._projected = self._orthonormaliser.conj().T @ self._matrices[1:] @ self._orthonormaliser

    def modes(self, state: int) -> tuple[Floats, NDArray]:
        """Squared angular frequencies, rising, and the mixes of the vectors that give shapes of unit modal mass."""
        squares, mixes = np.linalg.eigh(np.tensordot(np.r_[1.0, self._system.weights[state]], self._projected, axes=1))
        mixes = self._orthonormaliser @ mixes
        # Spin gives rigid motions frequencies of their own, so they are known by their shape.
        rigid_shares = (np.abs(self._matrices[0, : self._rigid_count] @ mixes) ** 2).sum(axis=0)
        elastic = np.sort(np.argsort(-rigid_shares)[self._rigid_count :])
        return squares[elastic], mixes[:, elastic]

    def shapes(self, mixes: NDArray) -> NDArray:
        return self._vectors[: len(mixes)].T @ mixes

    def stiffness_at_rest(self, mixes: NDArray) -> Floats:
        return (mixes.conj() * (self._matrices[1] @ mixes)).sum(axis=0).real

    def modal_assurance(self, first: NDArray, second: NDArray) -> Floats:
        """The modal assurance criterion, weighted by mass, of every pair from two sets of mixes."""
        return np.abs(first.conj().T @ self._matrices[0] @ second) ** 2


def orthonormaliser(gram: NDArray) -> NDArray:
    """Z with Zᴴ G Z = I, without the directions in which the vectors depend on each other."""
    scales = 1 / np.sqrt(np.maximum(np.abs(gram.diagonal()), np.finfo(float).tiny))
    sizes, axes = np.linalg.eigh(gram * scales * scales[:, None])
    kept = sizes > DEPENDENCE_TOLERANCE * sizes[-1]
    return scales[:, None] * axes[:, kept] / np.sqrt(sizes[kept])
