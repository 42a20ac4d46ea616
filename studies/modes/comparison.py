"""A variant beside the base case: which frequencies move, and which crossings go or come."""

from collections.abc import Sequence
from typing import Any

from ...mechanics.vibration.branches import Branch
from ...mechanics.vibration.crossings import Interference
from ...mechanics.vibration.solving import Vibration
from .records import CrossingChange, ModeShift


def mode_name(branch: Branch) -> dict[str, Any]:
    """The fields of `ModeName`."""
    return {
        "nodal_diameters": branch.diameters,
        "number": branch.number,
        "kind": branch.kind,
        "bore_held": branch.interval.is_held,
        "mesh_error_percent": 100 * branch.error,
    }


def mode_shifts(other: Vibration, matches: dict[Branch, Branch]) -> tuple[ModeShift, ...]:
    return tuple(
        ModeShift(
            **mode_name(new),
            frequency_hz=new.frequency,
            base_number=old.number,
            base_frequency_hz=old.frequency,
            change_percent=100 * (new.frequency / old.frequency - 1),
        )
        for new in other.at(other.settings.rated)
        if (old := matches.get(new)) and old.frequency
    )


def crossing_changes(
    base: Sequence[Interference], other: Sequence[Interference], matches: dict[Branch, Branch]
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
