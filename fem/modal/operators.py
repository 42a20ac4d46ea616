"""Mass, stress stiffening and spin softening. None couples two directions, so each block is a diagonal.

The matrices are those of Cook, Malkus, Plesha and Witt, Concepts and Applications of Finite Element Analysis.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Floats, Integers
from ...core.threads import chunks
from ..elements.inertia import Inertia
from ..elements.mapping import CHUNK, MappedMesh
from ..elements.quadrature import FACE, GAUSS
from ..elements.surface import surface_quadrature
from ..linear.block_matrix import BlockMatrix
from ..load_case import SurfaceMass
from ..tensors import COMPONENT

IN_PLANE = np.array([1.0, 1.0, 0.0])
NEGLIGIBLE_TERM = 1e-5  # of the largest


@dataclass(frozen=True, eq=False)
class Prestress:
    """Steady states of spin about z, in the order of their speeds. Each one's stress is a sum of a few fields."""

    speeds: Floats  # (states,) rad/s
    fields: Floats  # (fields, nodes, 6)
    weights: Floats  # (states, fields)

    @staticmethod
    def at_rest() -> "Prestress":
        return Prestress(np.zeros(1), np.zeros((0, 0, 6)), np.zeros((1, 0)))


class SparsityPattern:
    """Adds element matrices up on the places of the stiffness matrix's blocks."""

    def __init__(self, mesh: MappedMesh, rows: Integers, stiffness: BlockMatrix) -> None:
        self._mesh, self._rows, self._count = mesh, rows, stiffness.rows
        lengths = np.diff(stiffness.starts.astype(np.int64))
        self._keys = np.repeat(np.arange(self._count), lengths) * self._count + stiffness.columns
        self._in_cells = self._places(mesh.cells)

    def mass(self, inertia: Inertia, coating: SurfaceMass | None) -> Floats:
        """(blocks,): the integrals of ρ Na Nb."""
        mass = self._sum(self._in_cells, inertia.element_masses(slice(None)))
        if coating is not None:
            values = np.asarray(coating.values, float)
            density = values @ FACE.values.T if values.ndim == 2 else values.reshape(-1, 1)
            weights = surface_quadrature(self._mesh.points, coating.faces).weights * density
            mass += self._sum(self._places(coating.faces), np.einsum("fq,qa,qb->fab", weights, *[FACE.values] * 2))
        return mass

    def stiffening(self, stress: Floats) -> Floats:
        """(blocks,): the integrals of ∇Na · σ ∇Nb, from the stress (nodes, 6)."""
        cells = self._mesh.cells
        matrices = np.empty((len(cells), 10, 10))
        for chunk in chunks(len(cells), CHUNK):
            gradients, weights = self._mesh.gradients(chunk, GAUSS)
            tensors = (weights[..., None] * (GAUSS.values @ stress[cells[chunk]]))[..., COMPONENT]
            left, right = (part.transpose(0, 2, 1, 3).reshape(-1, 10, 12) for part in (gradients, gradients @ tensors))
            matrices[chunk] = left @ right.transpose(0, 2, 1)
        return self._sum(self._in_cells, matrices)

    def running_terms(self, running: Prestress, mass: Floats) -> tuple[list[Floats], Floats]:
        """The fewest matrices (blocks, 3) and weights (states, terms) whose sums give what running adds to K.

        Loads that grow alike, as all do with the square of the speed, merge into one term.
        """
        weights = np.column_stack([running.speeds**2, running.weights])
        sizes = np.abs(weights).max(axis=0)
        sizes[sizes == 0] = 1.0
        by_state, strengths, mixes = np.linalg.svd(weights / sizes, full_matrices=False)
        kept = strengths > NEGLIGIBLE_TERM * strengths[0]
        terms: list[NDArray] = [
            np.outer(mass, -softening * IN_PLANE) + self._mixed_stiffening(running.fields, np.array(shares))[:, None]
            for softening, *shares in mixes[kept] * sizes
        ]
        return terms, by_state[:, kept] * strengths[kept]

    def _mixed_stiffening(self, fields: Floats, shares: Floats) -> Floats:
        return self.stiffening(np.tensordot(shares, fields, axes=1)) if len(shares) else np.zeros(len(self._keys))

    def _places(self, nodes: Integers) -> Integers:
        """Of every pair of an element's nodes; one past the end for a pair that is not stored."""
        first, second = self._rows[nodes][:, :, None], self._rows[nodes][:, None, :]
        stored = (second >= 0) & (second <= first)
        places = np.full(stored.shape, len(self._keys))
        places[stored] = np.searchsorted(self._keys, (first * self._count + second)[stored])
        return places.ravel()

    def _sum(self, places: Integers, matrices: Floats) -> Floats:
        return np.bincount(places, matrices.ravel(), len(self._keys) + 1)[:-1].astype(float, copy=False)
