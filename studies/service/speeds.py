"""The margin at any speed, and the speed at which a margin is used up."""

from collections.abc import Callable

from ...fem.tensors import von_mises
from ...inputs.unit_names import MEGAPASCAL, RPM
from ..loading.names import FIT, TEMPERATURE, Weights
from ..loading.state import WheelState
from ..loading.strength import utilisation
from .case import Service
from .records import LoadShare, Margin, Peak, safety_factor

FIRST_GUESS = 1000.0  # rad/s, for a wheel that is rated at rest
MOST_DOUBLINGS = 12
STEP = 1e-4  # of a load, to find the peak's slope


def margin_speeds(rated: float, service: Service) -> dict[str, float]:
    continuous = rated * service.maximum_continuous
    return {"rated": rated, "maximum continuous": continuous, "overspeed": continuous * service.overspeed}


def first_speed(excess: Callable[[float], float], guess: float) -> float | None:
    """The speed at which `excess` rises through zero; None if it never does."""
    from scipy.optimize import brentq

    if excess(0.0) >= 0:
        return 0.0
    low, high = 0.0, guess or FIRST_GUESS
    for _ in range(MOST_DOUBLINGS):
        if excess(high) >= 0:
            # In the square of the speed the function is nearly straight.
            return float(brentq(lambda square: excess(square**0.5), low**2, high**2, rtol=1e-7)) ** 0.5  # pyright: ignore
        low, high = high, 2 * high
    return None


class SpeedRange:
    """The governing stress of one solved wheel at other speeds and under other mixes of its loads."""

    def __init__(self, state: WheelState, peak: Peak) -> None:
        self._state, self._peak, self._response = state, peak, state.response
        self._rated, self._used = state.response.rated_speed, peak(state.utilisation)
        self._all_go_with_speed = self._rated > 0 and not {FIT, TEMPERATURE} & set(self._response.loads)

    def margins(self, service: Service) -> tuple[Margin, ...]:
        margins, at_rated = [], self._peak(self._state.von_mises)
        for name, speed in margin_speeds(self._rated, service).items():
            if self._all_go_with_speed:
                stress, used = (value * (speed / self._rated) ** 2 for value in (at_rated, self._used))
            else:
                weights = self._response.weights(speed)
                stress = self._peak(von_mises(self._response.stress(weights)))
                used = self._used_under(weights)
            values = {
                "speed_rpm": speed / RPM,
                "peak_von_mises_mpa": stress / MEGAPASCAL,
                "safety_factor": safety_factor(used),
            }
            margins.append(Margin.model_validate({"name": name, **values}))
        return tuple(margins)

    def speed_at(self, factor: float) -> float | None:
        """The lowest speed at which the safety factor has fallen to `factor`."""
        if self._all_go_with_speed:
            return self._rated / (factor * self._used) ** 0.5 if self._used else None
        return first_speed(lambda speed: factor * self._used_under(self._response.weights(speed)) - 1, self._rated)

    def load_shares(self) -> tuple[LoadShare, ...]:
        """Each share is the peak's slope with that load. The peak is homogeneous in the loads, so they add up to 1."""
        loads, weights = self._response.loads, self._response.weights(self._rated)
        if len(loads) == 1 or safety_factor(self._used) is None:
            return (LoadShare(load=loads[0], share=1.0, safety_factor_without=None),)
        shares = []
        for load in loads:
            raised = {key: weight * (1 + STEP * (key[0] == load)) for key, weight in weights.items()}
            share = (self._used_under(raised) / self._used - 1) / STEP
            without = safety_factor(self._used_under(self._response.weights(self._rated, without=load)))
            shares.append(LoadShare(load=load, share=share, safety_factor_without=without))
        return tuple(shares)

    def _used_under(self, weights: Weights) -> float:
        return self._peak(utilisation(self._state.model, self._response, weights))
