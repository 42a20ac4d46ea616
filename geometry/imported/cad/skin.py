"""The skin of the current model's solid. Runs inside `in_gmsh`; patches count faces in gmsh's order."""

import numpy as np

from ....core.arrays import Floats, Integers
from ....core.errors import RomashkaError
from ....core.triangles import area_vectors
from ...kernel.gmsh_api import entity_tags, gmsh
from ..placement import Placement
from ..skin import Probes, Skin
from .bodies import model_size

DEFLECTION = 3e-4  # of the model's size
SLACK = 1e-3  # radians
ANALYTIC = ("Plane", "Cylinder", "Cone", "Sphere", "Torus", "Surface of Revolution")
PROBES_ON_FACE = 12
PROBES_ON_WIDE_SPLINE = 100  # it may look revolved and hide a local bump


def triangulate(deflection: float, angle: float) -> tuple[Floats, Integers, Integers]:
    """Points, outward triangles and each one's face, within `deflection` of the model's size of the true surface."""
    gmsh.option.setNumber("Mesh.StlLinearDeflectionRelative", 0)
    gmsh.option.setNumber("Mesh.StlLinearDeflection", deflection * model_size())
    gmsh.option.setNumber("Mesh.StlAngularDeflection", angle)
    gmsh.model.mesh.clear()
    gmsh.model.mesh.importStl()
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    rows = np.zeros(int(tags.max(initial=0)) + 1, dtype=np.int64)
    rows[tags] = np.arange(len(tags))
    by_face = [rows[gmsh.model.mesh.getElementsByType(2, face)[1]].reshape(-1, 3) for face in entity_tags(2)]
    gmsh.model.mesh.clear()
    faces = np.repeat(np.arange(len(by_face)), [len(triangles) for triangles in by_face])
    return coordinates.reshape(-1, 3), np.concatenate(by_face), faces


def cad_skin() -> Skin:
    points, triangles, patches = triangulate(DEFLECTION, 0.5)
    corners = points[triangles]
    vectors = area_vectors(corners)
    areas, size = np.linalg.norm(vectors, axis=1), model_size()
    faces = entity_tags(2)
    bare = [face for patch, face in enumerate(faces) if not areas[patches == patch].any()]
    if any(abs(gmsh.model.occ.getMass(2, face)) > 1e-5 * size**2 for face in bare) or not len(areas):
        raise RomashkaError(f"the solid is broken: {len(bare)} of its faces are invalid. Heal it in the CAD program.")
    if np.linalg.norm(vectors.sum(axis=0)) > 0.005 * areas.sum():
        raise RomashkaError("the solid is broken: its faces do not enclose a volume. Heal it in the CAD program.")
    if np.einsum("ij,ij->", corners[:, 0], vectors) < 0:
        triangles, vectors = triangles[:, ::-1], -vectors
    found = [
        _probes(face, patch, corners[patches == patch], vectors[patches == patch], size)
        for patch, face in enumerate(faces)
        if face not in bare
    ]
    probes = Probes(*(np.concatenate(column) for column in zip(*found, strict=True)))
    return Skin(points, triangles, patches, probes, SLACK, from_cad=True)


def move_model(placement: Placement) -> None:
    """Put the placement's axis on z, by moves that keep planes and cylinders as they are."""
    solids = gmsh.model.getEntities(3)
    hinge, angle = placement.hinge()
    if any(placement.origin):
        gmsh.model.occ.translate(solids, *(-np.array(placement.origin)))
    if angle:
        gmsh.model.occ.rotate(solids, 0, 0, 0, *hinge, angle)
    gmsh.model.occ.synchronize()


def _probes(
    face: int, patch: int, corners: Floats, vectors: Floats, size: float
) -> tuple[Floats, Floats, Floats, Integers]:
    """Spread evenly by area."""
    areas = np.linalg.norm(vectors, axis=1)
    wide = areas.sum() > 0.03 * size**2 and gmsh.model.getType(2, face) not in ANALYTIC
    count = PROBES_ON_WIDE_SPLINE if wide else PROBES_ON_FACE
    if gmsh.model.getType(2, face) == "Surface of Revolution":
        count //= 2  # projecting on one takes long
    generator = np.random.default_rng(patch)
    chosen = np.searchsorted(np.cumsum(areas), (np.arange(count) + generator.random(count)) / count * areas.sum())
    chosen = chosen.clip(max=len(areas) - 1)
    near = np.einsum("pk,pki->pi", generator.dirichlet((4, 4, 4), count), corners[chosen])
    parameters = gmsh.model.getParametrization(2, face, near.ravel())
    points = np.reshape(gmsh.model.getValue(2, face, parameters), (-1, 3))
    normals = np.reshape(gmsh.model.getNormal(face, parameters), (-1, 3))
    normals = normals * np.where(np.einsum("ij,ij->i", normals, vectors[chosen]) < 0, -1, 1)[:, None]
    return points, normals, np.full(count, areas.sum() / count), np.full(count, patch)
