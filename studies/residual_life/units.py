"""The verdict on each unit."""

import math
from collections.abc import Iterator

from ...post.report.blocks import show
from ...reliability.residual.fleet_curve import FleetCurve
from ...reliability.residual.paths import MAX_FORECAST_HORIZON, MIN_READINGS, Lives, UnitPath
from ...reliability.residual.screening import sudden_recovery
from .case import ResidualLifeCase
from .choice import Choice
from .evidence import Evidence
from .records import UnitLife

FAR_FORECAST = 4  # times the age of the oldest unit


def judge_units(
    evidence: Evidence, choice: Choice, case: ResidualLifeCase, horizon: float | None
) -> Iterator[UnitLife]:
    settled = {path.name: _without_forecast(path, evidence, choice, horizon) for path in evidence.paths}
    running = [path for path in evidence.paths if settled[path.name] is None]
    forecasts = choice.forecast(running, evidence.fleet.limit)
    oldest = evidence.fleet.oldest_age if running else 0.0
    curve = choice.models.get("fleet-curve")
    early, typical, _ = curve.band_lives() if isinstance(curve, FleetCurve) else (0, 0, 0)
    for path in evidence.paths:
        verdict = settled[path.name] or _forecast(path, *next(forecasts), oldest, case, horizon)
        if choice.method == "fleet-curve" and verdict["status"] == "forecast" and 0 < typical < math.inf:
            verdict["band_margin"] = path.age * (1 - early / typical)
        if len(path.times):
            verdict |= {"age": path.age, "last_reading": evidence.sign * path.values[-1]}
        yield UnitLife.model_validate(verdict | {"name": path.name, "reading_count": len(path.times)})


def _without_forecast(path: UnitPath, evidence: Evidence, choice: Choice, horizon: float | None) -> dict | None:
    """A random path has no fixed limit, so no running unit is past it."""
    if len(path.times) and path.values[-1] >= evidence.fleet.limit and choice.method != "random-path":
        crossing = path.crossing(evidence.fleet.limit)
        note = "Past the limit since the first reading." if crossing is None else "Already past the limit."
        chance = None if horizon is None else 0.0
        return {
            "status": "past the limit",
            "note": note,
            "life": crossing,
            "remaining_life": 0,
            "chance_of_lasting": chance,
        }
    if len(path.times) < MIN_READINGS:
        note = f"Too few readings: a forecast needs them at {MIN_READINGS} different times."
        return {"status": "too few readings", "note": note}
    if path.name in evidence.improving:
        note = (
            "The readings move away from the limit. After a repair, keep only the readings since; if the unit is "
            "past the limit, set direction."
        )
        return {"status": "improving", "note": note}
    return None


def _forecast(
    path: UnitPath, median: float, lives: Lives, oldest: float, case: ResidualLifeCase, horizon: float | None
) -> dict:
    early, late = lives.interval(case.confidence)
    low, middle, high = (
        life - path.age if life < MAX_FORECAST_HORIZON * oldest else None for life in (early, median, late)
    )
    chance = None if horizon is None else lives.survival(path.age + horizon)
    verdict = {"remaining_low": low, "remaining_high": high, "chance_of_lasting": chance}
    if middle is None:
        return verdict | {"status": "never reaches the limit", "note": "The trend does not reach the limit."}
    notes = []
    if (recovery := sudden_recovery(path)) is not None:
        notes.append(f"Its reading jumps back at {show(recovery)}, as after a repair; if so, keep only the later ones.")
    if path.age + middle > FAR_FORECAST * oldest:
        notes.append(f"The forecast is {(path.age + middle) / oldest:.0f} times the age of the oldest unit.")
    return verdict | {
        "status": "forecast",
        "note": " ".join(notes),
        "life": path.age + middle,
        "remaining_life": middle,
        "remaining_by_regime": {name: middle / severity for name, severity in case.regimes.items()},
    }
