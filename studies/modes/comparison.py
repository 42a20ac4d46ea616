"""A variant beside the base case: which frequencies move, and which crossings go or come."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree

from ...inputs.arrays import Floats
from .branches import Branch
from .crossings import Encounter
from .records import CrossingChange, ModeShift
from .solving import Vibration

SAME_PLACE = 0.03  # of the radius: meshes whose nodes lie further apart are of different wheels
LEAST_LIKENESS = 0.25


def mode_name(branch: Branch) -> dict[str, Any]:
    """The fields of `ModeName`."""
    return {
        "nodal_diameters": branch.diameters,
        "number": branch.number,
        "kind": branch.kind,
        "bore_held": branch.stage.is_held,
        "mesh_error_percent": 100 * branch.error,
    }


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
        likeness = _likeness(new, old, np.asarray(nearest), other.symmetry.anatomy.volumes)
        pairs = zip(*linear_sum_assignment(likeness, maximize=True), strict=True)
        matches |= {new[i]: old[j] for i, j in pairs if likeness[i, j] >= LEAST_LIKENESS}
    return matches


def mode_shifts(other: Vibration, matches: dict[Branch, Branch]) -> tuple[ModeShift, ...]:
    return tuple(
        ModeShift(
            **mode_name(new),
            frequency_hz=new.frequency,
            base_number=old.number,
            base_frequency_hz=old.frequency,
            change_percent=100 * (new.frequency / old.frequency - 1),
        )
        for new in other.at(other.plan.rated)
        if (old := matches.get(new)) and old.frequency
    )


def crossing_changes(
    base: Sequence[Encounter], other: Sequence[Encounter], matches: dict[Branch, Branch]
) -> tuple[CrossingChange, ...]:
    before = {(one.order, one.branch): one for one in base}
    after = {(one.order, matches.get(one.branch, one.branch)): one for one in other}
    changes = []
    for order, branch in before | after:
        old, new = before.get((order, branch)), after.get((order, branch))
        was, now = (one is not None and one.verdict != "clear" for one in (old, new))
        if was or now:
            changes.append(
                CrossingChange(
                    order=order,
                    nodal_diameters=branch.diameters,
                    kind=branch.kind,
                    change="stays" if was and now else "goes" if was else "comes",
                    base_separation_percent=100 * old.separation if old else None,
                    separation_percent=100 * new.separation if new else None,
                )
            )
    return tuple(changes)


def _family(branch: Branch) -> tuple[int, bool]:
    return branch.diameters, branch.stage.is_held


def _likeness(new: Sequence[Branch], old: Sequence[Branch], nearest: np.ndarray, volumes: Floats) -> Floats:
    """The modal assurance criterion; a double mode is compared with both members of the other."""

    def unit(shapes: np.ndarray) -> np.ndarray:
        flat = (shapes * np.sqrt(volumes)[:, None]).reshape(len(shapes), -1)
        return flat / np.linalg.norm(flat, axis=1, keepdims=True)

    ours = np.concatenate([unit(branch.shapes[:1]) for branch in new]).conj()
    return np.column_stack([(np.abs(ours @ unit(one.shapes[:, nearest]).T) ** 2).sum(axis=1) for one in old])
