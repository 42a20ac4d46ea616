"""The body's mass: products with the consistent mass matrix, which is never assembled for a static solve."""

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.threads import chunks, in_parallel
from ..load_case import Spin
from ..solution import MassProperties
from .mapping import MappedMesh
from .quadrature import FINE

BATCH = 180  # elements: few enough that BLAS starts no threads of its own
_PRODUCTS = np.einsum("qa,qb->qab", FINE.values, FINE.values).reshape(-1, 100)


class Inertia:
    """Centrifugal and rigid-body accelerations are linear in position, so one product with (x, y, z, 1) serves all."""

    def __init__(self, mesh: MappedMesh, density: float | Floats) -> None:
        self._mesh = mesh
        self._density = np.full(len(mesh.cells), density, float)
        moments = self.times(np.column_stack([mesh.points, np.ones(len(mesh.points))]))
        self.nodal_moments, self.nodal_masses = moments[:, :3], moments[:, 3]

    def element_masses(self, elements: Integers | slice) -> Floats:
        """The integrals of ρ Na Nb, (elements, 10, 10)."""
        masses = self._mesh.weights[elements] * self._density[elements, None]
        return (masses @ _PRODUCTS).reshape(-1, 10, 10)

    def times(self, field: Floats) -> Floats:
        """The mass matrix times each column of (nodes, columns)."""
        cells = self._mesh.cells
        products = np.empty((len(cells), 10, field.shape[1]))

        def multiply(chunk: slice) -> None:
            np.matmul(self.element_masses(chunk), field.take(cells[chunk], axis=0), out=products[chunk])

        in_parallel(multiply, chunks(len(cells), BATCH))
        return self._mesh.sum_at_nodes(products)

    def forces(self, gradient: Floats, at_origin: Floats) -> Floats:
        """Nodal forces (nodes, 3) of the body force per unit mass `gradient @ position + at_origin`."""
        return np.einsum("ij,nj->ni", gradient, self.nodal_moments) + np.outer(self.nodal_masses, at_origin)

    def properties(self) -> MassProperties:
        mass = float(self.nodal_masses.sum())
        return MassProperties(
            volumes=self._mesh.weights.sum(axis=1),
            mass=mass,
            centre=self.nodal_moments.sum(axis=0) / mass,
            polar_inertia=float((self.nodal_moments[:, :2] * self._mesh.points[:, :2]).sum()),
        )


def centrifugal_gradient(spin: Spin) -> Floats:
    """ω² (I - a aᵀ): times the position from the spin's origin, it is the force on a unit mass."""
    axis = np.array(spin.axis, float) / np.linalg.norm(spin.axis)
    return spin.speed**2 * (np.eye(3) - np.outer(axis, axis))
