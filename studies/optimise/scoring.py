"""A solved wheel against the goal and the limits."""

import math
from dataclasses import dataclass

from ...core.errors import RomashkaError
from ...inputs.unit_names import MEGAPASCAL, MILLIMETRE
from ...mechanics.adaptive.singularities import SHARP_CORNER
from ...post.result import Record
from ..stress.rows import StressRow
from ..sweep.running.outcome import Outcome
from .case import Goal, Limits
from .surrogate import Reading, Score

# Shares. Mass, growth and frequencies converge long before the peak, and have no error bar of their own.
MASS_ERROR, GROWTH_ERROR, SEPARATION_ERROR = 0.002, 0.005, 0.005
FAR_FROM_RESONANCE = 1.0
GOAL_WORDS = {"peak-stress": ("peak stress", "MPa"), "mass": ("mass", "kg"), "allowed-speed": ("allowed speed", "rpm")}


class LimitCheck(Record):
    """`value` is at the worse end of its error bar."""

    key: str
    unit: str
    limit: float
    value: float
    holds: bool


@dataclass(frozen=True)
class Judge:
    goal: Goal
    limits: Limits
    is_sized: bool

    def objection(self, outcome: Outcome) -> str | None:
        """Why a design cannot be compared with the others."""
        if not outcome.rows:
            return outcome.reason
        row = outcome.rows[0]
        if self.is_sized and any(edges.kind == SHARP_CORNER for edges in row.singularities):
            return "it has a sharp corner, where the peak stress has no limit; keep fillet_radius above zero."
        if not row.safety_factor or not self.value(row):
            return "nothing loads it, or it has no allowed speed; check [load] and [support]."
        return None

    def value(self, row: StressRow) -> float:
        values = {"peak-stress": row.peak_von_mises_mpa, "mass": row.mass_kg, "allowed-speed": row.allowed_speed_rpm}
        return values[self.goal] or 0.0

    def error(self, row: StressRow) -> float:
        """Of the goal, as a share of it. Stress goes with the square of the speed."""
        errors = {"peak-stress": _peak_error(row), "mass": MASS_ERROR, "allowed-speed": _margin_error(row) / 2}
        return max(errors[self.goal], MASS_ERROR)

    def score(self, outcome: Outcome) -> Score | None:
        if self.objection(outcome):
            return None
        row, sign = outcome.rows[0], -1 if self.goal == "allowed-speed" else 1
        cost = Reading(sign * math.log(self.value(row)), self.error(row))
        return Score(cost, tuple(excess for _, excess in self._checks(outcome)))

    def checks(self, outcome: Outcome) -> tuple[LimitCheck, ...]:
        return () if self.objection(outcome) else tuple(check for check, _ in self._checks(outcome))

    def _checks(self, outcome: Outcome) -> list[tuple[LimitCheck, Reading]]:
        row, limits = outcome.rows[0], self.limits
        if limits.eye_growth and row.eye_growth_mm is None:
            raise RomashkaError("optimise.limits.eye_growth: this wheel has no shroud with an eye; remove the limit.")
        factor = row.safety_factor_range[0] if row.safety_factor_range else row.safety_factor or 0.0
        separation = FAR_FROM_RESONANCE if outcome.separation is None else outcome.separation
        # Key, its unit, that unit in SI, the value, its error, and whether the limit is an upper (1) or a lower one.
        measures = (
            ("safety_factor", "", 1.0, factor, _margin_error(row), -1),
            ("peak_stress", "MPa", MEGAPASCAL, row.peak_von_mises_mpa * (1 + _peak_error(row)), _peak_error(row), 1),
            ("mass", "kg", 1.0, row.mass_kg, MASS_ERROR, 1),
            ("tip_growth", "mm", MILLIMETRE, row.tip_growth_mm, GROWTH_ERROR, 1),
            ("eye_growth", "mm", MILLIMETRE, row.eye_growth_mm or 0.0, GROWTH_ERROR, 1),
            ("separation", "%", 0.01, 100 * separation, SEPARATION_ERROR, -1),
        )
        checks = []
        for key, unit, size, value, error, side in measures:
            if (stated := getattr(limits, key)) is not None:
                limit = stated / size
                excess = side * (value - limit) / (100 if unit == "%" else limit)
                check = LimitCheck(key=key, unit=unit, limit=limit, value=value, holds=excess <= 0)
                checks.append((check, Reading(excess, error)))
        return checks


def _peak_error(row: StressRow) -> float:
    return (row.peak_uncertainty_mpa or 0.0) / row.peak_von_mises_mpa


def _margin_error(row: StressRow) -> float:
    return row.safety_factor / row.safety_factor_range[0] - 1 if row.safety_factor and row.safety_factor_range else 0.0
