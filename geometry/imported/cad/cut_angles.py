"""Where to cut a sector out of a cyclic wheel. Runs inside `in_gmsh`."""

import numpy as np

from ....core.arrays import Floats
from ....core.cylindrical import radii_of
from ...kernel.gmsh_api import entity_tags, gmsh
from ..skin import Skin
from .symmetry import shaped_patches

ANGLES_TRIED = 240  # across one pitch
CUTS_OFFERED = 3


def cut_angles(skin: Skin, sectors: int, element_size: float) -> list[float]:
    """Where flat cuts should start, the best first: clear of corners, and square across as few blades as can be."""
    pitch = 2 * np.pi / sectors
    angles = (np.arange(ANGLES_TRIED) + 0.5) / ANGLES_TRIED * pitch
    marks = np.vstack([*(gmsh.model.getValue(0, tag, []) for tag in entity_tags(0)), _angular_extremes(skin)])
    marks = marks[radii_of(marks) > 1e-3 * skin.size] @ np.array([1, 1j, 0])
    apart = np.abs((np.angle(marks) - angles[:, None] + pitch / 2) % pitch - pitch / 2)
    clearances = np.minimum((apart * np.abs(marks)).min(axis=1), element_size / 2)
    shaped = ~skin.revolved()
    extents = skin.angles(shaped)
    starts, widths, patches = extents.min(axis=1) % pitch, np.ptp(extents, axis=1), skin.patches[shaped]
    crossed = ((starts < angle) & (angle < starts + widths) | (angle + pitch < starts + widths) for angle in angles)
    counts = np.array([np.count_nonzero(np.bincount(patches[flags])) for flags in crossed]) / sectors
    scores, best = clearances / (1 + counts / 4), []
    while len(best) < CUTS_OFFERED and scores.max() > 0:
        best.append(float(angles[scores.argmax()]))
        scores[np.abs(angles - best[-1]) < pitch / 12] = 0
    return best


def _angular_extremes(skin: Skin) -> Floats:
    """Where a plane through the axis would graze each shaped face."""
    extremes = [np.zeros((0, 3))]
    for patch in shaped_patches(skin):
        points = skin.corners[skin.patches == patch].reshape(-1, 3)
        around = points @ np.array([1, 1j, 0])
        angles = np.angle(around * around.mean().conjugate())
        extremes.append(points[[angles.argmin(), angles.argmax()]])
    return np.vstack(extremes)
