"""The cyclic symmetry of a whole wheel about z. Runs inside `kernel.in_gmsh`.

Going round a circle about the axis, one enters or leaves the solid only through faces that are not revolved. So the
solid repeats exactly if each of those faces has an exact copy one pitch on, however small the face is.
"""

import numpy as np

from ...inputs.arrays import Floats, Integers
from ..gmsh_api import entity_tags, gmsh
from ..rotation import turn
from .options import MOST_SECTORS
from .skin import Skin

SAME_SHAPE = 5e-5  # of the outer diameter
AXISYMMETRIC_SECTORS = 24
ANGLES_TRIED = 240  # across one pitch
CUTS_OFFERED = 3


def shaped_patches(skin: Skin) -> Integers:
    """The faces that are not revolved."""
    return np.unique(skin.patches[~skin.revolved()])


def cyclic_order(skin: Skin) -> int:
    """How many times the shaped faces repeat; 1 if they do not."""
    patches, faces = shaped_patches(skin), entity_tags(2)
    areas = np.bincount(skin.patches, skin.areas)[patches]
    centres = np.column_stack([skin.patch_means(column) for column in skin.centres.T])[patches]
    diameter = 2 * skin.radii.max()
    for order in range(min(max(len(patches), AXISYMMETRIC_SECTORS), MOST_SECTORS), 1, -1):
        angle = 2 * np.pi / order
        mates = _likely_mates(centres, areas, angle, diameter)
        if mates is not None and all(
            any(_is_copy(skin, faces, patch, patches[mate], angle) for mate in candidates)
            for patch, candidates in zip(patches, mates, strict=True)
        ):
            return order
    return 1


def cut_angles(skin: Skin, sectors: int, element_size: float) -> list[float]:
    """Where flat cuts should start, the best first: clear of corners, and square across as few blades as can be."""
    pitch = 2 * np.pi / sectors
    angles = (np.arange(ANGLES_TRIED) + 0.5) / ANGLES_TRIED * pitch
    marks = np.vstack([*(gmsh.model.getValue(0, tag, []) for tag in entity_tags(0)), _angular_extremes(skin)])
    marks = marks[np.hypot(marks[:, 0], marks[:, 1]) > 1e-3 * skin.size] @ np.array([1, 1j, 0])
    apart = np.abs((np.angle(marks) - angles[:, None] + pitch / 2) % pitch - pitch / 2)
    clearances = np.minimum((apart * np.abs(marks)).min(axis=1), element_size / 2)
    shaped = ~skin.revolved()
    spread = skin.angles(shaped)
    crossed = [(((angle - spread.min(axis=1)) % pitch) < np.ptp(spread, axis=1)) for angle in angles]
    counts = np.array([len(np.unique(skin.patches[shaped][flags])) for flags in crossed]) / sectors
    scores, best = clearances / (1 + counts / 4), []
    while len(best) < CUTS_OFFERED and scores.max() > 0:
        best.append(float(angles[scores.argmax()]))
        scores[np.abs(angles - best[-1]) < pitch / 12] = 0
    return best


def _likely_mates(centres: Floats, areas: Floats, angle: float, diameter: float) -> list[Integers] | None:
    """For each face, those that stand about where its copy should, the nearest first."""
    mates = []
    for centre, area in zip(turn(centres, angle), areas, strict=True):
        gaps = np.linalg.norm(centres - centre, axis=1)
        near = np.flatnonzero((gaps < 0.1 * np.sqrt(area) + 2e-3 * diameter) & (np.abs(areas / area - 1) < 0.3))
        if not len(near):
            return None
        mates.append(near[np.argsort(gaps[near])])
    return mates


def _is_copy(skin: Skin, faces: list[int], patch: int, mate: int, angle: float) -> bool:
    """Whether the turned face lies in the mate's surface and has its outline."""
    tolerance = SAME_SHAPE * 2 * skin.radii.max()
    points = turn(skin.probes.points[skin.probes.patches == patch], angle)
    if _distances(2, faces[mate], points).max(initial=0) > tolerance:
        return False
    outline = turn(np.vstack([_along(curve) for curve in _outline(faces[patch])] or [np.zeros((0, 3))]), angle)
    for curve in _outline(faces[mate]):
        if len(outline):
            outline = outline[_distances(1, curve, outline) > tolerance]
    return not len(outline)


def _outline(face: int) -> list[int]:
    """Without the seam, which may lie anywhere."""
    return [
        curve for curve in gmsh.model.getAdjacencies(2, face)[1] if len(set(gmsh.model.getAdjacencies(1, curve)[0])) > 1
    ]


def _along(curve: int) -> Floats:
    (start,), (end,) = gmsh.model.getParametrizationBounds(1, curve)
    return np.reshape(gmsh.model.getValue(1, curve, start + (end - start) * np.array([0.03, 0.47, 0.97])), (-1, 3))


def _distances(dimension: int, tag: int, points: Floats) -> Floats:
    if not len(points):
        return np.zeros(0)
    nearest = gmsh.model.getValue(dimension, tag, gmsh.model.getParametrization(dimension, tag, points.ravel()))
    return np.linalg.norm(np.reshape(nearest, (-1, 3)) - points, axis=1)


def _angular_extremes(skin: Skin) -> Floats:
    """Where a plane through the axis would graze each shaped face."""
    extremes = [np.zeros((0, 3))]
    for patch in shaped_patches(skin):
        points = skin.corners[skin.patches == patch].reshape(-1, 3)
        around = points @ np.array([1, 1j, 0])
        angles = np.angle(around * around.mean().conjugate())
        extremes.append(points[[angles.argmin(), angles.argmax()]])
    return np.vstack(extremes)
