"""From the reference element to the mesh: Jacobians, shape gradients and integration weights."""

from dataclasses import dataclass

import numpy as np
from skfem import MeshTet1

from ...core.arrays import Flags, Floats, Integers
from ...core.errors import RomashkaError
from ...core.threads import chunks, in_parallel
from ..model import Mesh
from ..sums import sum_by
from .kernels import map_gradients
from .quadrature import AT_NODES, EDGES, FINE, GAUSS, QuadratureRule

STRAIGHT_TOLERANCE = 1e-8  # of an edge's length
CHUNK = 4096  # elements
_FIRST, _SECOND = np.eye(10)[EDGES.T]
_CHORDS_AND_OFFSETS = np.concatenate([_SECOND - _FIRST, np.eye(10)[4:] - (_FIRST + _SECOND) / 2])


@dataclass(frozen=True, eq=False)
class MappedMesh:
    """A mesh that is known to hold no inverted element."""

    points: Floats
    cells: Integers
    curved: Flags  # (elements,)
    flatness: Floats  # (elements,): 1 for a regular tetrahedron, and without bound for a sliver
    weights: Floats  # (elements, 14): the volume that each point of the fine rule stands for

    def gradients(self, elements: Integers | slice, rule: QuadratureRule) -> tuple[Floats, Floats]:
        """Shape gradients (elements, points, 10, 3) and integration weights (elements, points)."""
        coordinates = self.points.take(self.cells[elements], axis=0)
        determinants = np.empty((len(coordinates), len(rule.weights)))
        gradients = np.empty((*determinants.shape, 10, 3))
        map_gradients(coordinates, rule.derivatives, determinants, gradients)
        return gradients, determinants * rule.weights

    def sum_at_nodes(self, values: Floats, elements: Integers | slice = slice(None)) -> Floats:
        """Add (elements, 10, components) up into (nodes, components)."""
        nodes = self.cells[elements].ravel()
        return sum_by(nodes, values.reshape(len(nodes), values.shape[-1]), len(self.points))


def gauss_points(mesh: Mesh) -> Floats:
    """Where (elements, 4, 3) a stiffness or an initial strain that varies inside an element is to be given."""
    return GAUSS.values @ mesh.points[mesh.cells]


def map_mesh(mesh: Mesh) -> MappedMesh:
    """Measure every element, and refuse the mesh if one is flat or inside out.

    scikit-fem's affine mapping serves the straight elements. Its curved mapping is slow and drops the sign.
    """
    points, cells = np.ascontiguousarray(mesh.points, np.float64), np.ascontiguousarray(mesh.cells, np.int64)
    corners = MeshTet1(np.ascontiguousarray(points.T), np.ascontiguousarray(cells[:, :4].T), sort_t=False)
    with np.errstate(all="ignore"):  # it also inverts the Jacobians, even of flat elements
        affine = np.asarray(corners.mapping().detA)  # pyright: ignore[reportAttributeAccessIssue]
    curved, weights = np.empty(len(cells), bool), np.outer(affine, FINE.weights)
    lowest, sizes = affine.copy(), np.empty(len(cells))
    samples = np.concatenate([FINE.derivatives, AT_NODES.derivatives[:4], GAUSS.derivatives])

    def measure(chunk: slice) -> None:
        coordinates = points.take(cells[chunk], axis=0)
        lengths, offsets = _squared_edges(coordinates)
        curved[chunk] = bent = (offsets > STRAIGHT_TOLERANCE**2 * lengths).any(axis=1)
        sizes[chunk] = lengths.mean(axis=1) ** 1.5 / np.sqrt(2)  # the Jacobian that it would have if regular
        determinants = np.empty((bent.sum(), len(samples)))
        map_gradients(coordinates[bent], samples, determinants, np.empty((0, 0, 10, 3)))
        weights[chunk][bent] = determinants[:, : len(FINE.weights)] * FINE.weights
        lowest[chunk][bent] = determinants.min(axis=1)

    in_parallel(measure, chunks(len(cells), CHUNK))
    inverted = np.flatnonzero(~(lowest > 0))
    if len(inverted):
        x, y, z = 1e3 * points[cells[inverted[0], :4]].mean(axis=0)
        raise RomashkaError(
            f"The mesh has inverted or flat elements ({len(inverted)} of {len(cells)}), the first at "
            f"({x:.1f}, {y:.1f}, {z:.1f}) mm, so its stresses would be wrong. "
            "Mesh that place more finely, or check the elements' node order."
        )
    return MappedMesh(points, cells, curved, sizes / lowest, weights)


def _squared_edges(coordinates: Floats) -> tuple[Floats, Floats]:
    """The squares of each edge's length, and of its middle node's distance from the middle of its chord."""
    squares = np.square(_CHORDS_AND_OFFSETS @ coordinates)
    sums = squares[..., 0] + squares[..., 1] + squares[..., 2]
    return sums[:, :6], sums[:, 6:]
