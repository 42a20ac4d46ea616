"""A strict test for inverted ten-node tetrahedra.

The Jacobian determinant of such an element is a cubic. Written in Bernstein's basis it never falls below its
smallest coefficient, so that coefficient bounds it over the whole element, not just at sample points.

The bound is that of Johnen, Remacle and Geuzaine (J. Comput. Phys. 233, 2013).
"""

from itertools import product
from math import factorial, prod

import numpy as np

from ..core.arrays import Floats, Integers

EDGES = np.array([[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]])  # the ends of nodes 4 to 9
MIRRORED = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]  # the nodes of an element that is turned over
CHUNK = 512  # elements at a time, which keeps the work in the processor's cache
LOOSE_BOUND = 0.3  # below this the bound is tightened on eight sub-elements

_POWERS = np.array([powers for powers in product(range(4), repeat=4) if sum(powers) == 3])
_LATTICE = _POWERS / 3


def _bernstein(places: Floats) -> Floats:
    weights = np.array([6 / prod(map(factorial, powers)) for powers in _POWERS])
    return weights * (places[:, None, :] ** _POWERS).prod(axis=2)


def _shape_gradients(places: Floats) -> Floats:
    """(3, places, 10), from barycentric coordinates."""
    barycentric = np.zeros((4, len(places), 10))
    for corner in range(4):
        barycentric[corner, :, corner] = 4 * places[:, corner] - 1
    for node, (one, other) in enumerate(EDGES, start=4):
        barycentric[one, :, node] = 4 * places[:, other]
        barycentric[other, :, node] = 4 * places[:, one]
    return barycentric[1:] - barycentric[0]


def _subdivision() -> Floats:
    """(160, 20): from an element's coefficients to those of its eight children."""
    nodes = np.vstack([np.eye(4), np.eye(4)[EDGES].mean(axis=1)])
    at_corners = [[0, 4, 6, 7], [1, 4, 5, 8], [2, 5, 6, 9], [3, 7, 8, 9]]
    inner = [[4, 9, 5, 6], [4, 9, 6, 7], [4, 9, 7, 8], [4, 9, 8, 5]]
    return np.vstack([_TO_BERNSTEIN @ _bernstein(_LATTICE @ nodes[child]) for child in at_corners + inner])


_GRADIENTS = _shape_gradients(_LATTICE)
_TO_BERNSTEIN = np.linalg.inv(_bernstein(_LATTICE))
_TO_CHILDREN = _subdivision()


def _tangents(nodes: Floats) -> Floats:
    """(3, elements, 20, 3): the Jacobian's three columns at the lattice points."""
    return _GRADIENTS[:, None] @ (nodes - nodes[:, :1])


def jacobian_coefficients(nodes: Floats) -> Floats:
    """(elements, 20) Bernstein coefficients of the determinant, from (elements, 10, 3) node positions."""
    first, second, third = _tangents(nodes)
    return np.einsum("eqi,eqi->eq", first, np.cross(second, third)) @ _TO_BERNSTEIN.T


def _quick_coefficients(nodes: Floats) -> Floats:
    """The same but for rounding. The repair keeps to the other, since format 1 named a mesh by its nodes' last bits."""
    offsets = (nodes - nodes[:, :1]).transpose(2, 1, 0)
    x, y, z = (_GRADIENTS.reshape(60, 10) @ np.ascontiguousarray(offsets)).reshape(3, 3, 20, len(nodes))
    values = (
        x[0] * (y[1] * z[2] - y[2] * z[1]) + x[1] * (y[2] * z[0] - y[0] * z[2]) + x[2] * (y[0] * z[1] - y[1] * z[0])
    )
    return values.T @ _TO_BERNSTEIN.T


def shape_qualities(points: Floats, cells: Integers) -> Floats:
    """A lower bound on each element's least Jacobian over that of a regular one, which is near 0 for a sliver too."""
    chunks = (points[cells[start : start + CHUNK]] for start in range(0, len(cells), CHUNK))
    return np.concatenate(
        [[], *(_quick_coefficients(nodes).min(axis=1) / regular_jacobians(nodes) for nodes in chunks)]
    )


def regular_jacobians(nodes: Floats) -> Floats:
    """(elements,): the determinant of a regular tetrahedron with the same mean square of its edges."""
    spans = nodes[:, EDGES[:, 0]] - nodes[:, EDGES[:, 1]]
    return (np.einsum("eki,eki->e", spans, spans) / 6) ** 1.5 / np.sqrt(2)


def coefficient_gradients(nodes: Floats) -> Floats:
    """(elements, 20, 30): how each coefficient changes with each coordinate of each node."""
    tangents = _tangents(nodes)
    cofactors = np.cross(tangents[[1, 2, 0]], tangents[[2, 0, 1]])
    return _TO_BERNSTEIN @ np.einsum("jeqi,jqn->eqni", cofactors, _GRADIENTS).reshape(len(nodes), 20, 30)


def cell_volumes(points: Floats, cells: Integers) -> Floats:
    """Exact, signed volumes of curved elements."""
    chunks = (points[cells[start : start + CHUNK]] for start in range(0, len(cells), CHUNK))
    return np.concatenate([[], *(_quick_coefficients(nodes).mean(axis=1) / 6 for nodes in chunks)])


def corner_volumes(points: Floats, cells: Integers) -> Floats:
    """Signed volumes of the straight tetrahedra between the elements' corners."""
    first, second, third = (points.take(cells[:, corner], 0) - points.take(cells[:, 0], 0) for corner in (1, 2, 3))
    return np.einsum("ij,ij->i", np.cross(first, second), third) / 6


def right_handed(points: Floats, cells: Integers) -> Integers:
    """The cells, with the left-handed ones turned over."""
    is_left = corner_volumes(points, cells) < 0
    # The corners of a thin, curved element can lie the wrong way round, so the odd ones out go by their true volume.
    odd = is_left != (2 * is_left.sum() > len(cells))
    is_left[odd] = cell_volumes(points, cells[odd]) < 0
    return np.where(is_left[:, None], cells[:, MIRRORED], cells)


def cell_means(nodal: Floats, cells: Integers) -> Floats:
    """The mean of a nodal scalar or vector over each element; exact where the element is straight."""
    values = nodal[cells]
    return values[:, 4:].sum(axis=1) / 5 - values[:, :4].sum(axis=1) / 20


def jacobian_ratios(points: Floats, cells: Integers) -> Floats:
    """A lower bound on each element's least Jacobian over its mean: 1 if straight, above 0 only if it is valid."""
    ratios = np.empty(len(cells))
    for start in range(0, len(cells), CHUNK):
        coefficients = _quick_coefficients(points[cells[start : start + CHUNK]])
        coefficients /= np.maximum(np.abs(coefficients).mean(axis=1, keepdims=True), np.finfo(float).tiny)
        least = coefficients.min(axis=1)
        loose = least < LOOSE_BOUND
        least[loose] = (coefficients[loose] @ _TO_CHILDREN.T).min(axis=1)
        ratios[start : start + CHUNK] = least
    return ratios
