"""A second opinion on a solve, from the other solver."""

from collections.abc import Sequence

import numpy as np

from ..core.arrays import Floats
from ..core.errors import RomashkaError
from ..core.progress import announce
from .solvers import SCIKIT_FEM, TUNED, Verification
from .state import WheelState
from .statics import solve_models

# Fields smaller than these are rounding, as the stress in an evenly heated wheel at rest is.
MIN_DISPLACEMENT, MIN_STRESS = 1e-12, 1e3


def verify_states(states: Sequence[WheelState]) -> list[Verification]:
    """A mesh that is too large for the other solver costs the check, never the result."""
    other, unknowns = TUNED if states[0].solver == SCIKIT_FEM else SCIKIT_FEM, states[0].unknowns
    announce(f"checking the first mesh with the {other} solver")
    try:
        others = solve_models([state.model for state in states], other)
    except RomashkaError as error:
        return [Verification(other, unknowns, refusal=error.message)] * len(states)
    return [
        Verification(
            other,
            unknowns,
            _difference(ours.displacement, theirs.displacement, MIN_DISPLACEMENT),
            _difference(_stress(ours), _stress(theirs), MIN_STRESS),
        )
        for ours, theirs in zip(states, others, strict=True)
    ]


def _stress(state: WheelState) -> Floats:
    """On both sides of a joint, since rounding may decide which of two equal sides governs."""
    return state.response.stress(state.response.factors(state.model.load.speed))


def _difference(ours: Floats, theirs: Floats, floor: float) -> float:
    return float(np.abs(ours - theirs).max() / max(np.abs(ours).max(), floor))
