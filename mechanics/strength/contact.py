"""A shrink fit over the range of speed: pressure, torque capacity, and the speeds at which it lets go."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ..loads.names import TORQUE
from ..loads.shrink_fit import FitContact
from ..state import WheelState
from .speeds import FIRST_GUESS, first_speed


@dataclass(frozen=True, eq=False)
class ContactState:
    """A shrink fit at one speed."""

    pressures: Floats  # at the fit's stations
    mean_pressure: float
    closed_share: float  # of the bore's length
    torque_capacity: float  # by Coulomb friction
    torque: float


@dataclass(frozen=True)
class ReleaseSpeeds:
    """None for what never happens."""

    first_opening: float | None
    loose: float | None  # where the bore's mean growth has taken up the interference
    lift_off: float | None
    slip: float | None


def contact_at(state: WheelState, fit: FitContact, speed: float) -> ContactState:
    factors, model = state.response.factors(speed), state.model
    pressures = fit.pressures(factors)
    force = float(pressures @ fit.areas)
    return ContactState(
        pressures=pressures,
        mean_pressure=force / fit.areas.sum(),
        closed_share=fit.areas[pressures > 0].sum() / fit.areas.sum(),
        torque_capacity=model.support.friction * force * state.mesh.sectors * fit.radius,
        torque=abs(model.load.drive_torque) * factors.get((TORQUE, 0), 0.0),
    )


def release_speeds(state: WheelState, fit: FitContact) -> ReleaseSpeeds:
    response = state.response

    def slipping(speed: float) -> float:
        contact = contact_at(state, fit, speed)
        return contact.torque - contact.torque_capacity

    def opening(speed: float) -> float:
        """Above zero once the pressure would have to pull somewhere to keep the whole bore closed."""
        return float(np.linalg.solve(fit.flexibility, fit.gap(response.factors(speed))).max())

    return ReleaseSpeeds(
        first_opening=first_speed(opening, response.rated_speed),
        loose=first_speed(lambda speed: float(fit.gap(response.factors(speed)).sum()), response.rated_speed),
        lift_off=lift_off_speed(state, fit),
        slip=first_speed(slipping, response.rated_speed) if TORQUE in response.loads else None,
    )


def shaft_stress(state: WheelState, fit: FitContact, pressure: float) -> float:
    """The highest in the shaft under a contact pressure: by Lamé, at a hollow shaft's inner wall."""
    hollow = (state.model.support.shaft_inner_diameter / (2 * fit.radius)) ** 2
    return pressure * (2 / (1 - hollow) if hollow else 1)


def lift_off_speed(state: WheelState, fit: FitContact) -> float | None:
    """Where the last of the free wheel's gaps opens. Each is a straight line in the square of the speed."""
    at_rest = fit.gap(state.response.factors(0.0))
    slopes = (fit.gap(state.response.factors(FIRST_GUESS)) - at_rest) / FIRST_GUESS**2
    closed = at_rest < 0
    if (slopes[closed] <= 0).any():
        return None
    square = float((-at_rest[closed] / slopes[closed]).max(initial=0.0))
    return square**0.5 if (at_rest + square * slopes)[~closed].min(initial=0.0) >= 0 else None
