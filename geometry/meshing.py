"""The one mesher, for sized wheels and imported CAD alike: mesh, check, repair, check."""

from dataclasses import replace

import numpy as np

from ..inputs.arrays import Flags
from ..inputs.errors import RomashkaError
from .cad import build_solid
from .impeller import Impeller
from .jacobians import EDGES
from .kernel import KernelError, in_gmsh
from .mesh_surface import boundary_faces, face_keys, on_cuts
from .places import parts_at
from .short_edges import mended
from .solid import MeshDensity, Solid, Spot
from .tetrahedra import DELAUNAY, FRONTAL, MESH_ADAPT, Method, Tetrahedra, fill_solid
from .wheel_mesh import Part, WheelMesh

TIME_LIMIT = 600.0  # seconds for one attempt
MOST_REMESH_SPOTS = 300
# MeshAdapt succeeds on some CAD where the others fail, but is tens of times slower on splines.
METHODS = (Method(FRONTAL), Method(FRONTAL, 0.93), Method(DELAUNAY, 0.8), Method(MESH_ADAPT, 0.7, tidy=False))


def mesh_solid(solid: Solid, density: MeshDensity = MeshDensity()) -> WheelMesh:  # noqa: B008 (it is frozen)
    """Curved ten-node tetrahedra, none inverted, with a sector's cuts tied node to node. Every cell is `Part.HUB`."""
    failure = None
    for method in METHODS:
        try:
            raw, inverted = mended(in_gmsh(fill_solid, solid, density, method, time_limit=TIME_LIMIT), solid)
            if not inverted.any():
                return _wheel_mesh(solid, raw)
        except KernelError as error:
            failure = error
            continue
        spots = _spots_on(raw, inverted)
        density = replace(density, spots=density.spots + spots)
        failure = _still_inverted(int(inverted.sum()), spots[0])
    assert failure
    raise failure


def mesh_impeller(wheel: Impeller, density: MeshDensity = MeshDensity()) -> WheelMesh:  # noqa: B008
    """The mesh of a sized wheel, each cell in the part that holds its centre. The solid is built once and kept."""
    mesh = mesh_solid(build_solid(wheel), density)
    nodes = mesh.points[mesh.cells]
    centres = nodes[:, 4:].sum(axis=1) / 4 - nodes[:, :4].sum(axis=1) / 8
    return replace(mesh, cell_parts=parts_at(wheel, centres))


def _spots_on(raw: Tetrahedra, inverted: Flags) -> tuple[Spot, ...]:
    """Smaller elements bend less, so halve those that could not be repaired."""
    nodes = raw.points[raw.cells[inverted][:MOST_REMESH_SPOTS]]
    sizes = np.linalg.norm(nodes[:, EDGES[:, 0]] - nodes[:, EDGES[:, 1]], axis=2).mean(axis=1)
    return tuple(
        Spot(tuple(centre), size / 2, size / 2)
        for centre, size in zip(nodes.mean(axis=1).tolist(), sizes.tolist(), strict=True)
    )


def _still_inverted(count: int, first: Spot) -> RomashkaError:
    place = ", ".join(f"{1000 * coordinate:.1f}" for coordinate in first.centre)
    return RomashkaError(
        f"The mesh still has {count} inverted elements after repair, the first near ({place}) mm, so it cannot be "
        "solved. Use a finer mesh, or remove the sliver or very small radius there."
    )


def _wheel_mesh(solid: Solid, raw: Tetrahedra) -> WheelMesh:
    faces, _ = boundary_faces(raw.cells)
    keys, wanted = face_keys(raw.triangles), face_keys(faces)
    real = np.isin(wanted, keys)
    if not on_cuts(faces[~real], raw.ties).all():
        raise KernelError("gmsh left a hole in the mesh. Heal the CAD file, or try a finer mesh.")
    order = np.argsort(keys)
    patches = raw.triangle_faces[order[np.searchsorted(keys[order], wanted[real])]]
    return WheelMesh(
        points=raw.points,
        cells=raw.cells,
        cell_parts=np.full(len(raw.cells), Part.HUB, dtype=np.int64),
        faces=faces[real],
        face_regions=np.array(solid.face_regions, dtype=np.int64)[patches],
        face_patches=patches,
        face_wetted=np.array(solid.wetted_faces, dtype=bool)[patches],
        sectors=solid.sectors,
        ties=raw.ties,
    )
