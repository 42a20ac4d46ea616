"""Filling a solid with curved tetrahedra. Runs inside `kernel.in_gmsh`."""

from dataclasses import dataclass

import numpy as np

from ..inputs.arrays import Floats, Integers
from ..inputs.errors import RomashkaError
from .cut_faces import pair_cut_faces, tie_cut_faces
from .gmsh_api import MILLIMETRE, entity_tags, gmsh, load_brep
from .mesh_sizes import set_sizes
from .rotation import turn
from .solid import MeshDensity, Solid

MOST_SURFACE_TRIANGLES = 600_000  # about five million unknowns
TRIANGLE, SIX_NODE_TRIANGLE, TEN_NODE_TETRAHEDRON = 2, 9, 11
TO_VTK_ORDER = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]


@dataclass(frozen=True)
class Method:
    """gmsh's numbers for a surface and a volume algorithm, and a factor on the sizes."""

    surface: int
    volume: int
    scale: float = 1.0


@dataclass(frozen=True, eq=False)
class Tetrahedra:
    """A mesh as gmsh leaves it, in metres: some elements may be inverted."""

    points: Floats
    cells: Integers
    triangles: Integers  # (faces, 6), without the cuts, in any orientation
    triangle_faces: Integers  # the place of each triangle's CAD face in the solid's lists
    ties: Integers


def fill_solid(solid: Solid, density: MeshDensity, method: Method) -> Tetrahedra:
    """Mesh the solid, with the same mesh on both of a sector's cuts."""
    load_brep(solid.brep)
    pairs = pair_cut_faces(solid.sectors)
    tie_cut_faces(pairs, solid.sectors)
    cuts = {face for pair in pairs for face in pair}
    set_sizes(solid, MeshDensity(density.scale * method.scale, density.spots), cuts)
    options = {"Algorithm": method.surface, "Algorithm3D": method.volume, "LcIntegrationPrecision": 1e-3}
    for name, value in options.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    gmsh.model.mesh.generate(2)
    _check_count(len(gmsh.model.mesh.getElementsByType(TRIANGLE)[0]))
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)
    return _read_mesh(pairs, cuts, solid.sectors)


def _check_count(triangles: int) -> None:
    if triangles > MOST_SURFACE_TRIANGLES:
        raise RomashkaError(
            f"The mesh would have {triangles:,} surface triangles; the limit is {MOST_SURFACE_TRIANGLES:,}. "
            "Use a coarser mesh, or one sector in place of the whole wheel."
        )


def _element_nodes(kind: int, width: int, tag: int = -1) -> Integers:
    return gmsh.model.mesh.getElementsByType(kind, tag)[1].astype(np.int64).reshape(-1, width)


def _read_mesh(pairs: list[tuple[int, int]], cuts: set[int], sectors: int) -> Tetrahedra:
    if not all(len(_element_nodes(TEN_NODE_TETRAHEDRON, 10, volume)) for volume in entity_tags(3) or [-1]):
        raise RuntimeError("the solid's surface is not closed, or crosses itself")
    cells = _element_nodes(TEN_NODE_TETRAHEDRON, 10)[:, TO_VTK_ORDER]
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    positions = np.zeros((int(tags.max()) + 1, 3))
    positions[tags] = coordinates.reshape(-1, 3) * MILLIMETRE
    used = np.unique(cells)
    numbers = np.full(len(positions), -1)
    numbers[used] = np.arange(len(used))
    ties = _tied_nodes(pairs)
    positions[ties[ties[:, 0] == ties[:, 1], 0], :2] = 0.0
    positions[ties[:, 1]] = turn(positions[ties[:, 0]], 2 * np.pi / sectors)
    surface = {
        place: _element_nodes(SIX_NODE_TRIANGLE, 6, face)
        for place, face in enumerate(entity_tags(2))
        if face not in cuts
    }
    return Tetrahedra(
        points=positions[used],
        cells=numbers[cells],
        triangles=numbers[np.vstack(list(surface.values()))],
        triangle_faces=np.repeat(list(surface), [len(triangles) for triangles in surface.values()]),
        ties=numbers[ties],
    )


def _tied_nodes(pairs: list[tuple[int, int]]) -> Integers:
    """Every node of a first face with its copy on the second."""
    ties = [np.empty((0, 2), dtype=np.int64)]
    for first, second in pairs:
        _, copies, originals, _ = gmsh.model.mesh.getPeriodicNodes(2, second, includeHighOrderNodes=True)
        found = np.column_stack([originals, copies]).astype(np.int64)
        own, other = (np.unique(_element_nodes(SIX_NODE_TRIANGLE, 6, face)) for face in (first, second))
        on_axis = np.intersect1d(own, other)
        found = np.unique(np.vstack([found, np.column_stack([on_axis, on_axis])]), axis=0)
        if not (np.array_equal(found[:, 0], own) and np.array_equal(np.sort(found[:, 1]), other)):
            raise RuntimeError("the sector's two cuts were meshed differently")
        ties.append(found)
    return np.unique(np.vstack(ties), axis=0)
