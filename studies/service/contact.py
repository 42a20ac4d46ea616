"""A shrink fit as the records of a result."""

import math
from collections.abc import Mapping

import numpy as np

from ...inputs.unit_names import MEGAPASCAL, RPM
from ...mechanics.loads.shrink_fit import FitContact
from ...mechanics.state import WheelState
from ...mechanics.strength.contact import contact_at, release_speeds
from .records import Contact, ShrinkFit, SpeedLimit, optional_rpm

CHART_POINTS = 61
AT_ONCE = 0.99


def fit_record(state: WheelState, speeds: Mapping[str, float]) -> ShrinkFit | None:
    """`speeds` are those of the margins, by name."""
    fit, shaft = state.response.fit, state.model.shaft
    if fit is None or shaft is None:
        return None
    release = release_speeds(state, fit)
    top = 1.05 * max(*speeds.values(), 1.1 * (release.loose or 0.0))
    return ShrinkFit(
        shaft_material=shaft.name,
        stations_mm=tuple(1e3 * (fit.stations - fit.stations[0])),
        contacts=tuple(_contact(state, fit, name, speed) for name, speed in {"at rest": 0.0, **speeds}.items()),
        first_opening_speed_rpm=optional_rpm(release.first_opening),
        loose_speed_rpm=optional_rpm(release.loose),
        lift_off_speed_rpm=optional_rpm(release.lift_off),
        slip_speed_rpm=optional_rpm(release.slip),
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


def _contact(state: WheelState, fit: FitContact, name: str, speed: float) -> Contact:
    contact = contact_at(state, fit, speed)
    return Contact(
        name=name,
        speed_rpm=speed / RPM,
        mean_pressure_mpa=contact.mean_pressure / MEGAPASCAL,
        peak_pressure_mpa=contact.pressures.max() / MEGAPASCAL,
        closed_share=contact.closed_share,
        torque_capacity_n_m=contact.torque_capacity,
        torque_n_m=contact.torque,
        pressures_mpa=tuple(contact.pressures / MEGAPASCAL),
    )
