"""The peak with a free bore, for a case that states no support.

The fixed bore that is then assumed keeps the hoop stress out of the hub, and so hides the stress at a keyway.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.errors import RomashkaError
from ...mechanics.solution import Solution
from ..impeller.case import Variant
from ..impeller.solving import FirstSolve, is_refined, without_check
from .assess import Assessment, assess_all

TOLERANCE = 0.05  # unless the case's is wider: the figure only shows how much the support matters
HIGHER = 1.01  # the least ratio of two stresses that is worth a second verdict

FreeBore = list[Assessment] | RomashkaError  # by material, none if it cannot be higher, or why it failed


def assess_free_bore(variant: Variant, fixed: FirstSolve) -> FreeBore:
    """The first mesh, with either support, shows whether a refinement is worth its time."""
    case = without_check(variant.case).with_free_bore()
    free = FirstSolve(case, fixed.wheel)
    try:
        if is_refined(case, fixed.wheel) and not any(map(_may_be_higher, free.solutions(), fixed.solutions())):
            return []
        return assess_all(variant.name, case, free.finished(max(case.mesh.tolerance, TOLERANCE)))
    except RomashkaError as error:
        return error


def with_free_bore(fixed: Sequence[Assessment], free: FreeBore) -> list[Assessment]:
    """The assessments, each with its free bore's row if that has the higher peak."""
    if isinstance(free, RomashkaError):
        failed = f"{fixed[0].row.variant}: a free bore may give a higher peak, and could not be solved ({free.message})"
        return [replace(one, warnings=(*one.warnings, failed)) for one in fixed]
    return list(map(_with_higher, fixed, free) if free else fixed)


def _with_higher(fixed: Assessment, free: Assessment) -> Assessment:
    if free.row.peak_von_mises_mpa <= HIGHER * fixed.row.peak_von_mises_mpa:
        return fixed
    own, freed = (
        replace(one.fields, title=f"{one.fields.title}, bore {how}") for one, how in ((fixed, "fixed"), (free, "free"))
    )
    return replace(fixed, row=fixed.row.model_copy(update={"free_bore": free.row}), fields=own, free_bore_fields=freed)


def _may_be_higher(free: Solution, fixed: Solution) -> bool:
    """Whether a place that the free bore loads more, or that the fixed one hides, could pass the fixed bore's peak."""
    samples, stress = free.convergence.samples, free.convergence.stress
    raised = stress.values > HIGHER * samples.read(fixed.state.von_mises)
    hidden = ~np.isin(samples.outer, fixed.convergence.samples.outer)
    reaching = stress.values + stress.errors > fixed.convergence.stress.peak
    return bool(((raised | hidden) & reaching).any())
