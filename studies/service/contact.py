"""A shrink fit over the range of speed: pressure, torque capacity, and the speeds at which it lets go."""

import math

import numpy as np

from ...inputs.unit_names import MEGAPASCAL, RPM
from ..loading.fit import Fit
from ..loading.names import TORQUE
from ..loading.state import WheelState
from .case import Service
from .records import Contact, ShrinkFit, SpeedLimit
from .speeds import FIRST_GUESS, first_speed, margin_speeds

CHART_POINTS = 61
AT_ONCE = 0.99


def assess_fit(state: WheelState, service: Service) -> ShrinkFit | None:
    fit, shaft, response = state.response.fit, state.model.shaft, state.response
    if fit is None or shaft is None:
        return None

    def slipping(speed: float) -> float:
        contact = _contact(state, fit, "", speed)
        return contact.torque_n_m - contact.torque_capacity_n_m

    def opening(speed: float) -> float:
        """Above zero once the pressure would have to pull somewhere to keep the whole bore closed."""
        return float(np.linalg.solve(fit.flexibility, fit.gap(response.weights(speed))).max())

    speeds = {"at rest": 0.0} | margin_speeds(response.rated_speed, service)
    lift_off = _lift_off_speed(state, fit)
    first_opening = first_speed(opening, response.rated_speed)
    loose = first_speed(lambda speed: float(fit.gap(response.weights(speed)).sum()), response.rated_speed)
    slip = first_speed(slipping, response.rated_speed) if TORQUE in response.loads else None
    top = 1.05 * max(speeds["overspeed"], 1.1 * (loose or 0.0))
    return ShrinkFit(
        shaft_material=shaft.name,
        stations_mm=tuple(1e3 * (fit.stations - fit.stations[0])),
        contacts=tuple(_contact(state, fit, name, speed) for name, speed in speeds.items()),
        first_opening_speed_rpm=first_opening and first_opening / RPM,
        loose_speed_rpm=loose and loose / RPM,
        lift_off_speed_rpm=lift_off and lift_off / RPM,
        slip_speed_rpm=slip and slip / RPM,
        by_speed=tuple(_contact(state, fit, "", speed) for speed in np.linspace(0, top, CHART_POINTS)),
    )


def fit_limits(fit: ShrinkFit | None) -> list[tuple[float, SpeedLimit]]:
    """Each speed, in rpm, at which the fit lets go, and how."""
    if fit is None:
        return []
    limits: list[tuple[float | None, SpeedLimit]] = [(fit.lift_off_speed_rpm, "lift-off"), (fit.slip_speed_rpm, "slip")]
    # A bore that hangs on by one end holds no wheel. Where it opens all at once, that is its lift-off.
    if (fit.loose_speed_rpm or math.inf) < AT_ONCE * (fit.lift_off_speed_rpm or math.inf):
        limits.append((fit.loose_speed_rpm, "loosening"))
    return [(speed, limit) for speed, limit in limits if speed is not None]


def fit_warnings(state: WheelState, fit: ShrinkFit) -> list[str]:
    """Each is about the lowest of the assessed speeds at which it holds."""
    warnings = []
    free = next((contact for contact in fit.contacts if contact.peak_pressure_mpa == 0), None)
    slipping = next((c for c in fit.contacts if c.torque_n_m > c.torque_capacity_n_m and c.name != "overspeed"), None)
    ajar = next((contact for contact in fit.contacts if contact.closed_share < 1), None)
    if free:
        warnings.append(
            f"The bore lifts off the shaft at {fit.lift_off_speed_rpm or 0:.0f} rpm, so {_when(free)} the wheel is "
            "free: the fit neither centres nor drives it. Raise support.diametral_interference."
        )
    if slipping and slipping is not free:
        warnings.append(
            f"The fit slips {_when(slipping)}: it carries {slipping.torque_capacity_n_m:.0f} N·m of the "
            f"{slipping.torque_n_m:.0f} N·m. Raise support.diametral_interference, or drive through a key."
        )
    if ajar and ajar is not free:
        warnings.append(f"The bore has begun to open {_when(ajar)}: {ajar.closed_share:.0%} of its length still bears.")
    return warnings + _shaft_warnings(state, fit)


def _shaft_warnings(state: WheelState, fit: ShrinkFit) -> list[str]:
    model, solved = state.model, state.response.fit
    assert model.shaft is not None and solved is not None
    hollow = ((model.support.shaft_inner_diameter or 0.0) / (2 * solved.radius)) ** 2
    stress = max(contact.peak_pressure_mpa for contact in fit.contacts) * (2 / (1 - hollow) if hollow else 1)
    strength = model.shaft.strength / MEGAPASCAL
    if stress <= strength:
        return []
    return [f"The fit crushes the shaft: {stress:.0f} MPa against a strength of {strength:.0f} MPa."]


def _when(contact: Contact) -> str:
    return "at rest" if contact.speed_rpm == 0 else f"at {contact.speed_rpm:.0f} rpm ({contact.name})"


def _lift_off_speed(state: WheelState, fit: Fit) -> float | None:
    """Where the last of the free wheel's gaps opens. Each is a straight line in the square of the speed."""
    at_rest = fit.gap(state.response.weights(0.0))
    slopes = (fit.gap(state.response.weights(FIRST_GUESS)) - at_rest) / FIRST_GUESS**2
    closed = at_rest < 0
    if (slopes[closed] <= 0).any():
        return None
    square = float((-at_rest[closed] / slopes[closed]).max(initial=0.0))
    return square**0.5 if (at_rest + square * slopes)[~closed].min(initial=0.0) >= 0 else None


def _contact(state: WheelState, fit: Fit, name: str, speed: float) -> Contact:
    weights = state.response.weights(speed)
    pressures, model = fit.pressures(weights), state.model
    force = float(pressures @ fit.areas)
    return Contact(
        name=name,
        speed_rpm=speed / RPM,
        mean_pressure_mpa=force / fit.areas.sum() / MEGAPASCAL,
        peak_pressure_mpa=pressures.max() / MEGAPASCAL,
        closed_share=fit.areas[pressures > 0].sum() / fit.areas.sum(),
        torque_capacity_n_m=model.support.friction * force * state.mesh.sectors * fit.radius,
        torque_n_m=abs(model.load.drive_torque) * weights.get((TORQUE, 0), 0.0),
        pressures_mpa=tuple(pressures / MEGAPASCAL),
    )
