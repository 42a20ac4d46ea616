"""The charts of an overhaul study."""

from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Floats
from ...inputs.unit_names import HOUR
from ...post.report.charts import BLUE, GREEN, GREY, ORANGE, RED, new_chart, new_charts
from .result import OverhaulPlan, OverhaulResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HALF = (5, 3.6)


def _amount(name: str, unit: str) -> str:
    return f"{name}, {unit.strip()}" if unit.strip() else name


def cost_chart(result: OverhaulResult, plans: list[OverhaulPlan], best: OverhaulPlan) -> "Figure":
    label = _amount("Cost per running hour", result.currency)
    figure, axes = new_chart("Interval between overhauls, thousand h", label, _HALF)
    intervals = [plan.interval_h / 1000 for plan in plans]
    axes.plot(intervals, [plan.cost_per_h for plan in plans], "o-", color=BLUE, markersize=4, label="Total")
    axes.plot(
        intervals, [plan.loss_cost / result.service_life_h for plan in plans], color=ORANGE, label="Lost efficiency"
    )
    axes.plot(intervals, [plan.repair_cost / result.service_life_h for plan in plans], color=GREY, label="Repairs")
    axes.plot(best.interval_h / 1000, best.cost_per_h, "*", color=RED, markersize=14, label="Best")
    axes.set_ylim(bottom=0)
    figure.legend(loc="outside upper center", ncols=4, frameon=False, fontsize="small", columnspacing=1)
    return figure


def efficiency_chart(hours: Floats, efficiency: Floats) -> "Figure":
    figure, axes = new_chart("Running time, thousand h", "Efficiency, %", _HALF)
    axes.plot(hours / 1000, 100 * efficiency, color=BLUE)
    return figure


def choice_charts(result: OverhaulResult) -> "Figure":
    figure, (cost, efficiency, rate) = new_charts(1, 3, (10.5, 3.6))
    largest = max(np.abs(outcome.cumulative_cost).max() for outcome in result.outcomes)
    size, prefix = (1e6, "million") if largest >= 1e7 else (1.0, "")
    styles = zip((BLUE, ORANGE, GREEN), ("-", "--", "-"), strict=True)
    for outcome, choice, (colour, line) in zip(result.outcomes, result.choices, styles, strict=False):
        time = outcome.times / HOUR / 1000
        spent = np.r_[outcome.cumulative_cost, outcome.total] / size
        cost.plot(np.r_[time, time[-1]], spent, line, color=colour, label=choice.name.capitalize())
        cost.plot(time[-1], spent[-1], "o", color=colour)
        efficiency.plot(time, 100 * choice.efficiency * outcome.conditions / outcome.conditions[0], line, color=colour)
        rate.plot(time, 1000 * HOUR * outcome.failure_rates, line, color=colour)
    labels = (_amount("Cost so far", f"{prefix} {result.currency}"), "Efficiency, %", "Failures per 1000 h")
    for axes, label in zip((cost, efficiency, rate), labels, strict=True):
        axes.set(xlabel="From today, thousand h", ylabel=label)
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    return figure
