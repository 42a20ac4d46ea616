"""Structured meshes of ten-node tetrahedra: a box of parameters, mapped onto the body node by node."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree
from skfem import MeshTet1, MeshTet2

from romashka.core.arrays import Floats, Integers
from romashka.fem.model import Mesh, Supports

Shape = Callable[[Floats, Floats, Floats], tuple[Floats, Floats, Floats]]
MIRRORED = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]
OUTWARD_FACES = [[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [2, 0, 3, 6, 7, 9]]


@dataclass(frozen=True, eq=False)
class Block:
    """A mesh that remembers each node's three parameters."""

    mesh: Mesh
    parameters: Floats  # (nodes, 3)

    @property
    def size(self) -> str:
        return f"{self.mesh.points.size:,} unknowns"

    def nodes(self, first: float | None = None, second: float | None = None, third: float | None = None) -> Integers:
        """Those with the parameters given."""
        wanted = np.array([first, second, third], float)
        return np.flatnonzero((np.isclose(self.parameters, wanted, atol=1e-12) | np.isnan(wanted)).all(axis=1))

    def faces(self, nodes: Integers) -> Integers:
        """The element faces that lie wholly on some nodes of the boundary, with outward normals."""
        faces = self.mesh.cells[:, OUTWARD_FACES].reshape(-1, 6)
        return faces[np.isin(faces, nodes).all(axis=1)]


def block(first: Floats, second: Floats, third: Floats, shape: Shape = lambda x, y, z: (x, y, z)) -> Block:
    """Six elements in each box between the given parameters. Nodes that land on one point are merged."""
    box = MeshTet2.from_mesh(MeshTet1.init_tensor(first, second, third))
    points = np.column_stack(shape(*box.doflocs))
    tree = KDTree(points)
    twins = [min(near) for near in tree.query_ball_point(points, 1e-9 * np.ptp(points))]
    kept, numbers = np.unique(twins, return_inverse=True)
    points, cells = points[kept], numbers[box.dofs.element_dofs.T]
    is_mirrored = np.linalg.det(points[cells[:, 1:4]] - points[cells[:, :1]]) < 0
    cells[is_mirrored] = cells[is_mirrored][:, MIRRORED]
    return Block(Mesh(points, cells), box.doflocs.T[kept])


def steps(start: float, stop: float, count: int, crowding: float = 1.0) -> Floats:
    """`count` intervals, closer together at the start if `crowding` is over one."""
    return start + (stop - start) * np.linspace(0, 1, count + 1) ** crowding


def cylindrical(radius: Floats, angle: Floats, height: Floats) -> tuple[Floats, Floats, Floats]:
    return radius * np.cos(angle), radius * np.sin(angle), height


def sector(
    radii: Floats, heights: Floats, sectors: int, around: int, shape: Shape = cylindrical
) -> tuple[Block, Supports]:
    """A free sector of a body of revolution. Its second parameter is the angle."""
    angle = 2 * np.pi / sectors
    body = block(radii, steps(0, angle, around), heights, shape)
    first, second = body.nodes(second=0), body.nodes(second=angle)
    partner = KDTree(body.parameters[second, ::2]).query(body.parameters[first, ::2])[1]
    return body, Supports(sectors=sectors, ties=np.column_stack([first, second[partner]]))
