"""scikit-fem's quadratic elements, tabulated once on their reference shapes. Its node order is VTK's."""

from dataclasses import dataclass

import numpy as np
from skfem import Basis, ElementTetP2, ElementTriP2, MeshTet1, MeshTri1

from ...core.arrays import Floats


@dataclass(frozen=True, eq=False)
class QuadratureRule:
    """Shape functions at the points of a quadrature rule."""

    weights: Floats  # (points,)
    values: Floats  # (points, nodes)
    derivatives: Floats  # (points, dimensions, nodes)
    barycentric: Floats  # (points, corners)


def _tabulate(basis: Basis) -> QuadratureRule:
    fields = [field for (field,) in basis.basis]
    return QuadratureRule(
        weights=np.array(basis.dx[0]),
        values=np.stack([np.asarray(field)[0] for field in fields], axis=-1),
        derivatives=np.ascontiguousarray(np.stack([np.asarray(field.grad)[:, 0].T for field in fields], axis=-1)),
        barycentric=np.column_stack([1 - basis.X.sum(axis=0), basis.X.T]),
    )


_TETRAHEDRON = MeshTet1.init_refdom()

# Four points: exact for the stiffness of a straight element, and the best places to read its stress.
GAUSS = _tabulate(Basis(_TETRAHEDRON, ElementTetP2(), intorder=2))
# Fourteen points with positive weights, exact to degree four: for mass, and for curved elements, which
# need degree three to pass the patch test.
FINE = _tabulate(Basis(_TETRAHEDRON, ElementTetP2(), intorder=5))
AT_NODES = _tabulate(Basis(_TETRAHEDRON, ElementTetP2(), quadrature=(ElementTetP2.doflocs.T, np.zeros(10))))
FACE = _tabulate(Basis(MeshTri1.init_refdom(), ElementTriP2(), intorder=4))

EDGES = np.array([np.flatnonzero(row) for row in AT_NODES.barycentric[4:]])  # the corners of each mid-side node
GAUSS_TO_CORNERS = np.linalg.inv(GAUSS.barycentric)  # linear extrapolation
CORNERS_TO_NODES = AT_NODES.barycentric
