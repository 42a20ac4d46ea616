"""Finding a sector's cut faces from its shape. Runs inside `in_gmsh`, on the current model."""

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import radii_of, rotate, rotation_matrix
from ...core.errors import RomashkaError
from .gmsh_api import entity_tags, gmsh

MATCH_TOLERANCE = 2e-5  # of the outer diameter
SHAPE_TOLERANCE = 5e-3  # of a face's area and size; OpenCASCADE integrates them only roughly
MAX_SECTORS_GUESSED = 120


def pair_cut_faces(sectors: int) -> list[tuple[int, int]]:
    """Pairs of face tags, the second being the first turned by +360°/sectors. Refuses a count that does not fit."""
    if sectors == 1:
        return []
    tags = entity_tags(0)
    corners = np.array([gmsh.model.getValue(0, tag, []) for tag in tags])
    row = {tag: index for index, tag in enumerate(tags)}
    face_corners = {
        face: frozenset(row[tag] for _, tag in gmsh.model.getBoundary([(2, face)], False, False, True))
        for face in entity_tags(2)
    }
    pairs, loose = _match(corners, face_corners, sectors)
    if pairs and not loose:
        return pairs
    if pairs:
        raise RomashkaError(
            f"sectors = {sectors}: only some of the two cuts' faces match. Cut both sides of the sector with the same "
            "surface, or give the whole wheel and leave out sectors."
        )
    fitting = next((count for count in range(2, MAX_SECTORS_GUESSED + 1) if _match(corners, face_corners, count)[0]), 0)
    cure = (
        f"They match at {360 / fitting:.4g}°: set sectors = {fitting}."
        if fitting
        else "Check sectors and axis; for a whole wheel leave out sectors."
    )
    raise RomashkaError(
        f"sectors = {sectors}: the solid's cut faces do not match when turned by {360 / sectors:.4g}°. {cure}"
    )


def tie_cut_faces(pairs: list[tuple[int, int]], sectors: int) -> None:
    """Have gmsh copy the mesh of each first face to the second."""
    transform = np.eye(4)
    transform[:3, :3] = rotation_matrix(2 * np.pi / sectors)
    gmsh.option.setNumber("Geometry.Tolerance", 2 * MATCH_TOLERANCE)
    for first, second in pairs:
        gmsh.model.mesh.setPeriodic(2, [second], [first], transform.ravel())
    gmsh.option.setNumber("Geometry.Tolerance", 1e-8)


def _match(
    corners: Floats, face_corners: dict[int, frozenset[int]], sectors: int
) -> tuple[list[tuple[int, int]], bool]:
    """The matching faces, and whether the next sector also touches this one somewhere else."""
    angle = 2 * np.pi / sectors
    tolerance = MATCH_TOLERANCE * 2 * radii_of(corners).max()
    images = {}
    for index, image in enumerate(rotate(corners, angle)):
        gaps = np.abs(corners - image).max(axis=1)
        if gaps.min() < tolerance:
            images[index] = int(gaps.argmin())
    pairs: list[tuple[int, int]] = []
    for first, own in face_corners.items():
        if own and own <= images.keys() and not any(first in pair for pair in pairs):
            image = {images[corner] for corner in own}
            candidates = (face for face, theirs in face_corners.items() if theirs == image and face != first)
            pairs += [(first, second) for second in candidates if _face_to_face(first, second, angle)]
    paired = {corner for pair in pairs for face in pair for corner in face_corners[face]}
    return pairs, bool(images.keys() - paired)


def _face_to_face(first: int, second: int, angle: float) -> bool:
    """Whether the first face, turned, covers the second from the other side; two like blades face the same way."""
    areas = [gmsh.model.occ.getMass(2, face) for face in (first, second)]
    centres = [np.array(gmsh.model.occ.getCenterOfMass(2, face)) for face in (first, second)]
    if abs(areas[0] - areas[1]) > SHAPE_TOLERANCE * areas[0]:
        return False
    if np.linalg.norm(rotate(centres[0], angle) - centres[1]) > SHAPE_TOLERANCE * np.sqrt(areas[0]):
        return False
    return bool(rotate(_outward_normal(first, centres[0]), angle) @ _outward_normal(second, centres[1]) < 0)


def _outward_normal(face: int, near: Floats) -> Floats:
    _, parameters = gmsh.model.getClosestPoint(2, face, near)
    return np.asarray(gmsh.model.getNormal(face, parameters))
