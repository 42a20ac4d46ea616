"""Where an excitation meets a mode whose shape it matches, and how far apart they stay."""

from dataclasses import dataclass, replace

import numpy as np

from ...inputs.arrays import Floats
from .branches import Branch
from .plan import Plan
from .records import Verdict
from .solving import Vibration, running_places


@dataclass(frozen=True, eq=False)
class Encounter:
    """One mode with one order. The separation is the least |f - E n| / (E n) over the operating range."""

    branch: Branch
    order: int
    separation: float
    closest: float  # the running speed at which it is least
    crossing: float | None  # the speed, running or not, at which the two frequencies are equal
    verdict: Verdict


def find_encounters(vibration: Vibration) -> list[Encounter]:
    """The closest first."""
    plan = vibration.plan
    encounters = [
        encounter(branch, order, plan)
        for order in plan.orders
        for branch in vibration.branches
        if vibration.symmetry.driven_by(order) in branch.driven and len(running_places(branch.stage, plan))
    ]
    return sorted(encounters, key=lambda one: (one.separation, one.closest))


def encounter(branch: Branch, order: int, plan: Plan) -> Encounter:
    speeds = branch.stage.speeds
    crossings = [speed for squares in branch.squares for speed in _crossings(speeds, squares, order)]
    if inside := [speed for speed in crossings if plan.low <= speed <= plan.high]:
        return Encounter(branch, order, 0.0, max(inside), max(inside), "resonance")
    running = running_places(branch.stage, plan)
    gaps = np.abs(np.sqrt(np.maximum(branch.squares[:, running], 0)) / (order * speeds[running]) - 1).min(axis=0)
    closest, separation = float(speeds[running[gaps.argmin()]]), float(gaps.min())
    crossing = min(crossings, key=lambda speed: abs(speed - closest), default=None)
    verdict = "too close" if separation < plan.settings.separation else "clear"
    return Encounter(branch, order, separation, closest, crossing, verdict)


def is_doubtful(one: Encounter, plan: Plan) -> bool:
    """Whether a clear mode would be clear no longer, once lowered by its mesh's error."""
    return one.verdict == "clear" and without_mesh_error(one, plan).verdict != "clear"


def without_mesh_error(one: Encounter, plan: Plan) -> Encounter:
    """As it is likely to be on a mesh with no error."""
    return encounter(replace(one.branch, squares=one.branch.squares / (1 + one.branch.error) ** 2), one.order, plan)


def worth_listing(encounters: list[Encounter]) -> list[Encounter]:
    """Those that are not clear, those that cross in the diagram, and the nearest mode of every order."""
    nearest = {one.order: one for one in reversed(encounters)}
    return [one for one in encounters if one.verdict != "clear" or one.crossing or one is nearest[one.order]]


def _crossings(speeds: Floats, squares: Floats, order: int) -> list[float]:
    excess = squares - (order * speeds) ** 2
    before = np.flatnonzero((excess[:-1] > 0) != (excess[1:] > 0))
    shares = excess[before] / (excess[before] - excess[before + 1])
    return np.sqrt(speeds[before] ** 2 + shares * np.diff(speeds**2)[before]).tolist()
