"""The margin at any speed, and the speed at which a margin is used up."""

from collections.abc import Callable
from dataclasses import dataclass

from ...core.arrays import Floats
from ...fem.tensors import von_mises
from ..loads.names import LoadFactors
from ..state import WheelState
from ..utilisation import safety_factor, utilisation

FIRST_GUESS = 1000.0  # rad/s, for a wheel that is rated at rest
MAX_DOUBLINGS = 12
STEP = 1e-4  # of a load, to find the peak's slope

# The governing value of a nodal field: its highest, with singular edges kept out.
PeakOf = Callable[[Floats], float]


@dataclass(frozen=True)
class LoadContribution:
    """One load's part in the governing stress at the rated speed."""

    load: str
    share: float  # the shares add up to 1; a negative one relieves the peak
    safety_factor_without: float | None


def first_speed(excess: Callable[[float], float], guess: float) -> float | None:
    """The speed at which `excess` rises through zero; None if it never does."""
    from scipy.optimize import brentq

    if excess(0.0) >= 0:
        return 0.0
    low, high = 0.0, guess or FIRST_GUESS
    for _ in range(MAX_DOUBLINGS):
        if excess(high) >= 0:
            # In the square of the speed the function is nearly straight.
            return float(brentq(lambda square: excess(square**0.5), low**2, high**2, rtol=1e-7)) ** 0.5  # pyright: ignore
        low, high = high, 2 * high
    return None


class SpeedRange:
    """The governing stress of one solved wheel at other speeds and under other mixes of its loads."""

    def __init__(self, state: WheelState, peak: PeakOf) -> None:
        self._state, self._peak, self._response = state, peak, state.response
        self._rated = state.response.rated_speed
        self._stress, self._used = peak(state.von_mises), peak(state.utilisation)

    def margin_at(self, speed: float) -> tuple[float, float | None]:
        """The peak von Mises stress and the safety factor."""
        if self._response.goes_with_speed_squared:
            ratio = self._response.stress_ratio(speed)
            return ratio * self._stress, safety_factor(ratio * self._used)
        factors = self._response.factors(speed)
        stress = self._state.model.sides.governing_stress(self._response.stress(factors))
        return self._peak(von_mises(stress)), safety_factor(self._used_under(factors))

    def speed_at(self, factor: float) -> float | None:
        """The lowest speed at which the safety factor has fallen to `factor`."""
        if self._response.goes_with_speed_squared:
            return self._response.speed_for_stress_ratio(1 / (factor * self._used)) if self._used else None
        return first_speed(lambda speed: factor * self._used_under(self._response.factors(speed)) - 1, self._rated)

    def load_contributions(self) -> list[LoadContribution]:
        """Each share is the peak's slope with that load. By Euler's theorem on homogeneous functions they add to 1."""
        loads, factors = self._response.loads, self._response.factors(self._rated)
        if len(loads) == 1 or safety_factor(self._used) is None:
            return [LoadContribution(loads[0], 1.0, None)]
        contributions = []
        for load in loads:
            raised = {key: factor * (1 + STEP * (key[0] == load)) for key, factor in factors.items()}
            share = (self._used_under(raised) / self._used - 1) / STEP
            without = safety_factor(self._used_under(self._response.factors(self._rated, without=load)))
            contributions.append(LoadContribution(load, share, without))
        return contributions

    def _used_under(self, factors: LoadFactors) -> float:
        return self._peak(utilisation(self._state.model, self._response, factors))
