"""The whole wheel's visible surface as flat triangles with smooth normals."""

from dataclasses import dataclass

import numpy as np

from ...geometry.mesh_surface import QUARTERS
from ...geometry.rotation import sector_copies
from ...geometry.wheel_mesh import WheelMesh
from ...inputs.arrays import Floats, Integers

# Derivatives of a six-node triangle's shape functions (columns) at its nodes (rows), along its two local axes.
ALONG_FIRST = np.array(
    [
        [-3, -1, 0, 4, 0, 0],
        [1, 3, 0, -4, 0, 0],
        [1, -1, 0, 0, 4, -4],
        [-1, 1, 0, 0, 0, 0],
        [1, 1, 0, -2, 2, -2],
        [-1, -1, 0, 2, 2, -2],
    ],
    dtype=float,
)
MIRRORED = [0, 2, 1, 5, 4, 3]
ALONG_SECOND = ALONG_FIRST[MIRRORED][:, MIRRORED]


@dataclass(frozen=True, eq=False)
class Skin:
    """Triangles to draw. A node on a sharp edge is one vertex for each patch, so that the edge stays sharp."""

    points: Floats  # (vertices, 3)
    normals: Floats  # (vertices, 3), of any length
    values: Floats  # (vertices,)
    triangles: Integers  # (triangles, 3)


def sector_turns(sectors: int) -> Floats:
    """A matrix for each sector, such that `points @ matrix` puts the first sector in its place."""
    return sector_copies(np.eye(3), sectors)


def wheel_skin(mesh: WheelMesh, values: Floats, displacement: Floats | None = None) -> Skin:
    """The surface of all sectors.

    `values` is (nodes,), or (sectors, nodes) if the sectors differ. Likewise `displacement` is (nodes, 3) or
    (sectors, nodes, 3), each sector's in its own turned axes.
    """
    keys, faces = np.unique(mesh.face_patches[:, None] * len(mesh.points) + mesh.faces, return_inverse=True)
    nodes, faces = keys % len(mesh.points), faces.reshape(-1, 6)
    points = mesh.points[nodes] if displacement is None else mesh.points[nodes] + displacement[..., nodes, :]
    normals = np.array([_normals(sector, faces) for sector in points.reshape(-1, len(nodes), 3)])
    turns = sector_turns(mesh.sectors)
    first_vertices = len(nodes) * np.arange(mesh.sectors)
    return Skin(
        points=(points @ turns).reshape(-1, 3),
        normals=(normals @ turns).reshape(-1, 3),
        values=np.broadcast_to(values[..., nodes], (mesh.sectors, len(nodes))).flatten(),
        triangles=(faces[:, QUARTERS].ravel() + first_vertices[:, None]).reshape(-1, 3),
    )


def _normals(points: Floats, faces: Integers) -> Floats:
    """Those of the curved faces themselves: normals of flat facets would show the mesh as blotches."""
    nodes = points[faces]
    of_faces = np.cross(ALONG_FIRST @ nodes, ALONG_SECOND @ nodes).reshape(-1, 3)
    summed = np.column_stack([np.bincount(faces.ravel(), component, len(points)) for component in of_faces.T])
    return summed / np.maximum(np.linalg.norm(summed, axis=1, keepdims=True), np.finfo(float).tiny)
