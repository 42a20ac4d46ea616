"""A finer mesh from a coarser one: elements are split until they are small enough, and the surface follows the CAD."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays import Floats
from ..kernel.calls import in_gmsh
from ..kernel.gmsh_api import load_brep
from ..meshing.labels import with_patches
from ..solid import RefinementSphere, Solid
from ..solid_mesh import SolidMesh
from .bisection import LabelledCells, bisect
from .marking import ERROR_ORDER, ErrorGoal, too_long, with_long_edges, worst_edges
from .shaping import well_shaped
from .snapping import Snapper

MAX_ROUNDS = 12
COARSE = 0.25  # of the solid's element size


def subdivide(
    solid: Solid, mesh: SolidMesh, spheres: Sequence[RefinementSphere], goal: ErrorGoal, field: Floats
) -> tuple[SolidMesh, Floats]:
    """Also a nodal `field` of the mesh, carried over to the finer one. Nodes keep their numbers."""
    finer = in_gmsh(_split, solid, LabelledCells.of(mesh, field), tuple(spheres), goal)
    real = finer.patches >= 0
    labelled = with_patches(solid, finer.points, finer.cells, finer.faces(real), finer.patches[real], finer.ties)
    return labelled, finer.field


def _split(solid: Solid, mesh: LabelledCells, spheres: tuple[RefinementSphere, ...], goal: ErrorGoal) -> LabelledCells:
    """Runs inside `in_gmsh`."""
    load_brep(solid.brep)
    sectors, coarse = solid.sectors, COARSE * solid.element_size
    snapper, lengths, known = Snapper(), mesh.edge_lengths(), 0
    for _ in range(MAX_ROUNDS):
        marked = np.r_[np.zeros(known, dtype=bool), too_long(mesh.points[known:], lengths[known:], spheres, sectors)]
        for errors in goal.errors:
            marked[worst_edges(mesh.cells, lengths, errors, goal)] = True
        marked = with_long_edges(mesh.cells, lengths, marked)
        if not marked.any():
            break
        sizes, known = np.linalg.norm(lengths[mesh.cells[:, 4:]], axis=1), len(lengths)
        mesh, parents = bisect(mesh, marked, lengths)
        lengths = mesh.edge_lengths()
        shrinking = np.linalg.norm(lengths[mesh.cells[:, 4:]], axis=1) / sizes[parents]
        goal = replace(goal, errors=(goal.errors / np.bincount(parents))[:, parents] * shrinking**ERROR_ORDER)
        mesh = well_shaped(mesh, mesh.cells.max(axis=1) >= known, sectors, snapper, coarse)
    return mesh
