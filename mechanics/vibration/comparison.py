"""Which mode of one wheel is which mode of another."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree

from ...core.arrays import Floats
from .branches import Branch
from .solving import Vibration

SAME_PLACE = 0.03  # of the radius: meshes whose nodes lie further apart are of different wheels
MIN_MODAL_ASSURANCE = 0.25


def match_modes(base: Vibration, other: Vibration) -> dict[Branch, Branch]:
    """The base mode of each of the other's: by shape where the wheels overlap, otherwise by number."""
    ours, theirs = other.state.mesh, base.state.mesh
    distances, nearest = KDTree(theirs.points).query(ours.points)
    overlap = ours.sectors == theirs.sectors and np.mean(distances) < SAME_PLACE * np.abs(ours.points[:, :2]).max()
    matches = {}
    for family in dict.fromkeys(map(_family, other.branches)):
        new, old = ([one for one in wheel.branches if _family(one) == family] for wheel in (other, base))
        if not (overlap and old):
            matches |= dict(zip(new, old, strict=False))
            continue
        modal_assurance = _modal_assurance(new, old, np.asarray(nearest), other.symmetry.classifier.volumes)
        pairs = zip(*linear_sum_assignment(modal_assurance, maximize=True), strict=True)
        matches |= {new[i]: old[j] for i, j in pairs if modal_assurance[i, j] >= MIN_MODAL_ASSURANCE}
    return matches


def _family(branch: Branch) -> tuple[int, bool]:
    return branch.diameters, branch.interval.is_held


def _modal_assurance(new: Sequence[Branch], old: Sequence[Branch], nearest: np.ndarray, volumes: Floats) -> Floats:
    """The modal assurance criterion (Allemang and Brown, IMAC 1, 1982).

    A double mode is compared with both members of the other.
    """

    def unit(shapes: np.ndarray) -> np.ndarray:
        flat = (shapes * np.sqrt(volumes)[:, None]).reshape(len(shapes), -1)
        return flat / np.linalg.norm(flat, axis=1, keepdims=True)

    ours = np.concatenate([unit(branch.shapes[:1]) for branch in new]).conj()
    return np.column_stack([(np.abs(ours @ unit(one.shapes[:, nearest]).T) ** 2).sum(axis=1) for one in old])
