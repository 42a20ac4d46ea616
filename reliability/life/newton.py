"""Newton's method for many small maximisations at once, as a bootstrap needs them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Flags, Floats, Integers

Objective = Callable[[Floats, Integers], Floats]
"""Values at points of shape (..., problems, unknowns), for the problems with the given numbers."""

_STENCILS = {1: np.array([[1.0], [-1]]), 2: np.array([[1.0, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, -1]])}
_STEP = 5e-4
_MAX_ITERATIONS = 80
_MAX_HALVINGS = 30
_MAX_STEP_LENGTH = 2.0


@dataclass(frozen=True)
class Maximum:
    """One row for each problem. `curvature` is minus the Hessian."""

    point: Floats
    value: Floats
    curvature: Floats
    converged: Flags


def maximise(objective: Objective, start: Floats, weight: float, tolerance: float = 1e-9) -> Maximum:
    """Climb from each row of `start`, in one or two unknowns, until less than `tolerance` is left to gain.

    The objective is a sum of about `weight` terms of order one, which sets the steps of the finite differences.
    """
    point, (problems, unknowns) = start.astype(float), start.shape
    curvature = np.zeros((problems, unknowns, unknowns))
    steps = np.full(point.shape, _STEP / 10)
    converged = np.zeros(problems, dtype=bool)
    with np.errstate(all="ignore"):
        value = objective(point, np.arange(problems))
        active = np.flatnonzero(np.isfinite(value))
        for _ in range(_MAX_ITERATIONS):
            if not active.size:
                break
            slope, bend = _derivatives(objective, point[active], value[active], steps[active], active)
            sound = np.isfinite(bend).all(axis=(1, 2))
            active, slope, bend = active[sound], slope[sound], bend[sound]
            curvature[active] = bend
            width = np.sqrt(weight / np.maximum(np.abs(np.diagonal(bend, axis1=1, axis2=2)), 1e-6 * weight))
            steps[active] = _STEP * np.minimum(width, 1 + np.abs(point[active]))
            move = _uphill(slope, bend, width, point[active])
            gain = (move * slope).sum(axis=1) / 2
            moved = _advance(objective, point, value, move, active, gain < tolerance)
            # A step that gains nothing this near the top has met the rounding of the objective.
            converged[active] = (gain < tolerance) | (~moved & (gain < 1e-7 * weight))
            active = active[moved & ~converged[active]]
    return Maximum(point, value, curvature, converged)


def _derivatives(
    objective: Objective, point: Floats, value: Floats, steps: Floats, problems: Integers
) -> tuple[Floats, Floats]:
    unknowns = point.shape[1]
    rise = objective(point + _STENCILS[unknowns][:, None, :] * steps, problems) - value
    ahead, behind = rise[:unknowns].T, rise[unknowns : 2 * unknowns].T
    bend = -((ahead + behind) / steps**2)[:, :, None] * np.eye(unknowns)
    if unknowns == 2:
        bend[:, 0, 1] = bend[:, 1, 0] = (rise[:4].sum(axis=0) - rise[4] - rise[5]) / (2 * steps.prod(axis=1))
    return (ahead - behind) / (2 * steps), bend


def _uphill(slope: Floats, bend: Floats, width: Floats, point: Floats) -> Floats:
    """Newton's step, with negative curvatures mirrored so that it always climbs."""
    sizes, axes = np.linalg.eigh(bend * width[:, :, None] * width[:, None, :])
    along = np.einsum("pij,pi->pj", axes, slope * width) / np.maximum(np.abs(sizes), 1e-9)
    move = np.einsum("pij,pj->pi", axes, along) * width
    reach = (np.abs(move) / (_MAX_STEP_LENGTH + np.abs(point))).max(axis=1, keepdims=True)
    return move / np.maximum(reach, 1)


def _advance(objective: Objective, point: Floats, value: Floats, move: Floats, active: Integers, last: Flags) -> Flags:
    """Take each move, halved until it gains; a `last` move is tried once."""
    moved = np.zeros(len(active), dtype=bool)
    waiting = np.arange(len(active))
    for halvings in range(_MAX_HALVINGS):
        if not waiting.size:
            break
        rows = active[waiting]
        trial = point[rows] + move[waiting] / 2**halvings
        reached = objective(trial, rows)
        better = np.isfinite(reached) & (reached > value[rows])
        point[rows[better]], value[rows[better]] = trial[better], reached[better]
        moved[waiting[better]] = True
        waiting = waiting[~better & ~last[waiting]]
    return moved
