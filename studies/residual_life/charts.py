"""The charts of `residual-life`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...core.wording import capitalised
from ...post.report.charts import BLUE, COLOURS, GREY, RED, new_chart
from ...reliability.residual.paths import SHARES
from ...reliability.residual.thinning import thinned
from .records import CurveFit, FleetLives, UnitLife
from .result import ResidualLifeResult
from .summary import percent, time_name, with_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_IN_COLOUR = 6
MAX_PATHS = 100
MAX_POINTS = 150  # of one path
MAX_LABEL_LENGTH = 24
HALF_WIDTH = (5, 4.2)


def paths_chart(result: ResidualLifeResult, urgent: Sequence[UnitLife]) -> "Figure":
    figure, axes = _readings_chart(result)
    paths, sign, model = {path.name: path for path in result.evidence.paths}, result.evidence.sign, result.choice.model
    for unit, colour in zip(urgent[:MAX_IN_COLOUR], COLOURS, strict=False):
        path = paths[unit.name]
        life = (unit.life or 0.0) - result.evidence.origins.get(unit.name, 0.0)
        drawn = thinned(path, 3 * MAX_POINTS)
        axes.plot(drawn.times, sign * drawn.values, color=colour, linewidth=1.2, label=_label(unit))
        if model and life > path.age:
            times = np.linspace(path.age, life, 30)
            limit = result.evidence.limit_of(unit.name)
            trend = sign * model.trend(result.evidence.for_a_model(path), limit, life, times)
            axes.plot(times, trend, "--", color=colour, linewidth=1.2)
            axes.errorbar(life, trend[-1], xerr=_error_bars([unit]), fmt="o", color=colour, capsize=3, markersize=4)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def fleet_curve_chart(result: ResidualLifeResult, curve: CurveFit) -> "Figure":
    figure, axes = _readings_chart(result)
    oldest = result.evidence.fleet.oldest_age
    times = np.linspace(0, np.clip(curve.life_high or curve.life or 0, oldest, 4 * oldest), 100)
    mean, half = np.polyval(curve.coefficients, times), curve.tolerance_factor * curve.deviation
    axes.fill_between(times, mean - half, mean + half, color=BLUE, alpha=0.15, linewidth=0, label="tolerance band")
    axes.plot(times, mean, color=BLUE, label="fleet curve")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def queue_chart(result: ResidualLifeResult, units: Sequence[UnitLife]) -> "Figure":
    figure, axes = new_chart(with_unit("Remaining life", time_name(result)), size=HALF_WIDTH)
    rows = np.arange(len(units))
    axes.errorbar([unit.remaining_life or 0 for unit in units], rows, xerr=_error_bars(units), fmt="o", markersize=4)
    axes.set_yticks(rows, [_label(unit) for unit in units], fontsize=8)
    axes.set(ylim=(len(units) - 0.5, -0.5), xlim=(0, None))
    _mark_horizon(result, axes)
    return figure


def survival_chart(result: ResidualLifeResult, urgent: Sequence[UnitLife]) -> "Figure":
    figure, axes = new_chart(with_unit("Further time", time_name(result)), "Chance of lasting, %", HALF_WIDTH)
    by_name, units = {path.name: path for path in result.evidence.paths}, urgent[:MAX_IN_COLOUR]
    paths = [by_name[unit.name] for unit in units]
    forecasts = result.choice.forecast(paths, result.evidence)
    for unit, (_, lives) in zip(units, forecasts, strict=True):
        age = (unit.age or 0.0) - result.evidence.origins.get(unit.name, 0.0)
        axes.plot([0, *np.maximum(lives.quantiles - age, 0)], [100, *(100 - 100 * SHARES)], label=_label(unit))
    longest = max(min(unit.remaining_high or np.inf, 3 * (unit.remaining_life or 0)) for unit in units)
    axes.set(xlim=(0, 1.15 * max(longest, result.horizon or 0) or None), ylim=(0, 102))
    _mark_horizon(result, axes)
    axes.legend(frameon=False, fontsize=8)
    return figure


def fleet_life_chart(result: ResidualLifeResult, fleet: FleetLives) -> "Figure":
    figure, axes = new_chart(with_unit("Time", time_name(result)), "Units at the end of life, %", (8, 3.2))
    known = {part: life for part, life in fleet.life_by_percent_failed.items() if life is not None and part < 99}
    axes.plot(list(known.values()), list(known))
    if fleet.gamma_percent_life is not None:
        axes.plot(fleet.gamma_percent_life, 100 - 100 * result.gamma, "o", label=f"{percent(result.gamma)} life")
        axes.legend(frameon=False)
    axes.set(xlim=(0, None), ylim=(0, 100))
    return figure


def back_test_chart(result: ResidualLifeResult) -> "Figure":
    assert result.choice.method
    score, unit = result.choice.scores[result.choice.method], time_name(result)
    figure, axes = new_chart(with_unit("Time that it took", unit), with_unit("Forecast", unit), (6, 4))
    for shown, colour, label in ((score.covered, BLUE, "within the interval"), (~score.covered, RED, "outside it")):
        axes.plot(score.truths[shown], (score.truths + score.errors)[shown], ".", color=colour, label=label)
    axes.axline((0, 0), slope=1, color=GREY, linewidth=0.8)
    axes.legend(frameon=False)
    return figure


def _readings_chart(result: ResidualLifeResult) -> tuple["Figure", "Axes"]:
    label = with_unit(capitalised(result.reading), result.reading_unit)
    figure, axes = new_chart(with_unit("Time", time_name(result)), label, (9, 4.4))
    for path in result.evidence.paths[:: 1 + len(result.units) // (MAX_PATHS + 1)]:
        drawn, style = thinned(path, MAX_POINTS), "." if len(path.times) == 1 else "-"
        axes.plot(drawn.times, result.evidence.sign * drawn.values, style, color="#b8c0ca", linewidth=0.7)
    limits = sorted({unit.limit for unit in result.units if unit.limit is not None}) or [result.limit]
    for number, limit in enumerate(limits if len(limits) <= MAX_IN_COLOUR else [limits[0], limits[-1]]):
        name = "mean at failure" if "history" in result.inputs else "limit"
        axes.axhline(limit, color="black", linewidth=1, label=None if number else name)
    return figure, axes


def _error_bars(units: Sequence[UnitLife]) -> np.ndarray:
    """An interval with no upper end is drawn downwards only."""
    middle = np.array([unit.remaining_life for unit in units], dtype=float)
    ends = np.array([[unit.remaining_low, unit.remaining_high] for unit in units], dtype=float)
    return np.nan_to_num(np.abs(ends.T - middle))


def _mark_horizon(result: ResidualLifeResult, axes: "Axes") -> None:
    if result.horizon is not None:
        axes.axvline(result.horizon, color=GREY, linestyle=":", label="horizon")


def _label(unit: UnitLife) -> str:
    """Matplotlib hides a label that starts with an underscore, so a hair space comes first."""
    return f"\N{HAIR SPACE}{unit.name[:MAX_LABEL_LENGTH]}"
