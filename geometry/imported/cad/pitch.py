"""The axis and pitch of a CAD sector, found from its shape. Runs inside `in_gmsh`."""

from collections import defaultdict
from itertools import product

import numpy as np

from ....core.arrays import Floats
from ....core.cylindrical import radii_of, rotate
from ....core.triangles import unit_vectors
from ...kernel.gmsh_api import entity_tags, gmsh
from ..axis import likely_axes, tidied
from ..placement import Placement
from ..sector import Pitch
from ..skin import Skin

MAX_AXES_TRIED = 30
SAME_CORNER = 1e-4  # of the model's size


def face_corners(face: int) -> Floats:
    vertices = gmsh.model.getBoundary([(2, face)], combined=False, oriented=False, recursive=True)
    return np.array([gmsh.model.getValue(0, tag, []) for _, tag in sorted(set(vertices))]).reshape(-1, 3)


def find_cad_pitch(skin: Skin, expected: int | None, given: Placement | None) -> Pitch | None:
    """The turn that lays faces back to back: by the expected pitch if there is one, otherwise the likeliest."""
    corners = [face_corners(face) for face in entity_tags(2)]
    pitches = []
    for guess in ([given] if given else []) + likely_axes(skin)[:MAX_AXES_TRIED]:
        axis = tidied(skin, guess, 1e-7)
        for angle in _pairing_angles(skin.placed(axis), [axis.from_file(points) for points in corners]):
            pitches.append(Pitch(axis, angle))
            if expected is not None and pitches[-1].sectors == expected:
                return pitches[-1]
    return next((pitch for pitch in pitches if pitch.sectors), pitches[0] if pitches else None)


def _pairing_angles(skin: Skin, corners: list[Floats]) -> list[float]:
    """The turns about z that take a face looking backward to its equal looking forward, the largest area first."""
    areas, tangential = np.bincount(skin.patches, skin.areas), skin.patch_means(skin.polar_normals[:, 1])
    normals = unit_vectors(np.column_stack([skin.patch_means(component) for component in skin.normals.T]))
    paired: dict[float, float] = defaultdict(float)
    angles = {}
    for low, high in product(np.flatnonzero(tangential < -0.05), np.flatnonzero(tangential > 0.05)):
        if abs(areas[low] / areas[high] - 1) > 0.05 or not len(corners[low]) or not len(corners[high]):
            continue
        outermost = corners[low][radii_of(corners[low]).argmax()]
        for image in corners[high]:
            angle = float(np.angle(complex(*image[:2]) * complex(*outermost[:2]).conjugate()) % (2 * np.pi))
            if angle > 1e-3 and _lands_on(corners[low], corners[high], angle, SAME_CORNER * skin.size):
                if rotate(normals[low], angle) @ normals[high] < -0.9:
                    paired[round(angle, 3)] += areas[low]
                    angles[round(angle, 3)] = angle
                break
    return [angles[key] for key in sorted(paired, key=lambda key: -paired[key])]


def _lands_on(first: Floats, second: Floats, angle: float, tolerance: float) -> bool:
    """Every corner of the face that has fewer meets one of the other's."""
    gaps = np.linalg.norm(rotate(first, angle)[:, None] - second, axis=2)
    return bool(gaps.min(axis=1 if len(first) <= len(second) else 0).max() < tolerance)
