"""Charts of a system's reliability over time and of its parts' importance."""

from typing import TYPE_CHECKING

from ...post.report.charts import BLUE, GREY, ORANGE, new_chart, new_charts
from .records import Answer
from .result import SystemResult
from .wording import clipped

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_BARS = 15
MAX_CURVES = 8
# Above this, R(t) is a flat line, and the probability of failure is drawn in its place.
_FLAT = 0.99


def curve_chart(result: SystemResult) -> "Figure":
    named = [("base", result), *((variant.name, variant) for variant in result.variants)][:MAX_CURVES]
    curves = [(name, answer.curve) for name, answer in named if answer.curve]
    is_flat = all(min(curve.reliability) > _FLAT for _, curve in curves)
    figure, axes = new_chart("Time, h", "Probability of failure, 1 − R(t)" if is_flat else "Reliability R(t)")
    lines = [axes.plot(curve.times_h, curve.probability if is_flat else curve.reliability)[0] for _, curve in curves]
    labels = [name for name, _ in curves]
    mission = result.mission_time_h or 0.0
    axes.axvline(mission, color=GREY, linestyle="--", linewidth=1)
    if bounds := result.bounds:
        span = (
            (bounds.probability_low, bounds.probability_high)
            if is_flat
            else (bounds.reliability_low, bounds.reliability_high)
        )
        lines += axes.plot([mission, mission], span, color=BLUE, marker="_", markersize=12, linewidth=3, alpha=0.5)
        labels.append(f"{100 * bounds.confidence:g} % bounds, base")
    axes.set_xlim(left=0)
    axes.set_ylim(0, None if is_flat else 1.02)
    if len(lines) > 1:
        axes.legend(lines, labels)
    return figure


def importance_chart(answer: Answer) -> "Figure":
    rows = answer.importances[:MAX_BARS]
    figure, (share, slope) = new_charts(1, 2, (8, 1 + 0.26 * len(rows)))
    places = range(len(rows))
    share.barh(places, [row.fussell_vesely or 0.0 for row in rows], color=BLUE)
    slope.barh(places, [row.birnbaum for row in rows], color=ORANGE)
    share.set_yticks(places, [clipped(row.name) for row in rows])
    slope.set_yticks([])
    for axes, label in ((share, "Fussell-Vesely"), (slope, "Birnbaum")):
        axes.set(xlabel=label, ylim=(len(rows) - 0.5, -0.5))
        axes.grid(False, axis="y")
        axes.locator_params(axis="x", nbins=5)
    return figure
