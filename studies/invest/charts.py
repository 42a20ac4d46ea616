"""Charts of a cash flow and of its net present value."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...economics.cash_flows import CashFlows
from ...post.report.blocks import Chart
from ...post.report.charts import BLUE, GREEN, GREY, ORANGE, RED, SKY, new_chart
from .spread import Spread

if TYPE_CHECKING:
    from matplotlib.axis import Axis

HALF = (5, 3.6)
MAX_BARS = 15


def label_money(axis: "Axis", name: str, currency: str) -> None:
    """Ticks in thousands or millions, named in the label: a corner's "1e6" is easily missed."""
    largest = float(np.abs(axis.get_view_interval()).max())
    size, word = next(
        ((size, word) for size, word in ((1e9, "billion"), (1e6, "million"), (1e3, "thousand")) if largest >= 5 * size),
        (1, ""),
    )
    axis.set_major_formatter(lambda value, _: f"{value / size:.6g}".replace("-", "−"))
    unit = f"{word} {currency}".strip()
    axis.set_label_text(f"{name}, {unit}" if unit else name)


def cash_flow_chart(flows: CashFlows, rate: float, currency: str) -> Chart:
    figure, axes = new_chart("Years from the start", size=HALF)
    width = 0.7 * np.median(np.diff(flows.times)) if len(flows.times) > 1 else 0.7
    if len(flows.times) <= 300:
        axes.bar(flows.times, flows.amounts, width, color=SKY, label="Net flow")
    else:
        axes.vlines(flows.times, 0, flows.amounts, color=SKY, label="Net flow")
    axes.plot(flows.times, np.cumsum(flows.amounts), "--", color=GREY, label="Running total")
    axes.plot(flows.times, np.cumsum(flows.discounted(rate)), color=BLUE, label="Discounted total")
    if payback := flows.payback(rate):
        axes.plot(payback, 0, "o", color=RED, label=f"Payback, {payback:.1f} years")
    axes.axhline(0, color="black", linewidth=0.8)
    axes.locator_params(axis="x", integer=True)
    axes.legend(frameon=False)
    label_money(axes.yaxis, "Amount", currency)
    return Chart(figure, "The cash flow and its running totals.", half_width=True)


def rate_chart(flows: CashFlows, rate: float, returns: Sequence[float], currency: str) -> Chart:
    figure, axes = new_chart("Discount rate, %", size=HALF)
    # Near -100 % the curve grows without bound and would flatten everything else.
    marked = [0.0, rate, *(one for one in returns if -0.5 < one < 10)]
    margin = 0.3 * max(max(marked) - min(marked), 0.1)
    rates = np.linspace(max(min(marked) * 1.1, (min(marked) - 1) / 2), max(marked) + margin, 200)
    axes.plot(100 * rates, [flows.net_present_value(one) for one in rates], color=BLUE)
    axes.axhline(0, color="black", linewidth=0.8)
    axes.plot(100 * rate, flows.net_present_value(rate), "s", color=GREEN, label=f"Your rate, {100 * rate:g} %")
    for one in marked[2:]:
        axes.plot(100 * one, 0, "o", color=RED, label=f"IRR, {100 * one:.2f} %")
    axes.legend(frameon=False)
    label_money(axes.yaxis, "NPV", currency)
    return Chart(figure, "Net present value against the discount rate.", half_width=True)


def tornado_chart(spread: Spread, npv: float, currency: str) -> Chart:
    swings = [swing for swing in spread.tornado if swing.npv_at_low != swing.npv_at_high][:MAX_BARS][::-1]
    figure, axes = new_chart(size=(8, 1.4 + 0.45 * len(swings)))
    places = np.arange(len(swings))
    axes.barh(places, [swing.npv_at_low - npv for swing in swings], 0.6, npv, color=ORANGE, label="Input at its low")
    axes.barh(places, [swing.npv_at_high - npv for swing in swings], 0.6, npv, color=BLUE, label="Input at its high")
    axes.set_yticks(places, [f"{swing.key[-60:]}\n{swing.low} to {swing.high}" for swing in swings], fontsize=9)
    axes.use_sticky_edges = False
    axes.axvline(npv, color="black", linewidth=0.8)
    figure.legend(frameon=False, loc="outside upper right", ncols=2)
    label_money(axes.xaxis, "NPV", currency)
    return Chart(figure, "Tornado: one input at a time over its range, the others as stated.")


def draws_chart(spread: Spread, currency: str) -> Chart:
    figure, axes = new_chart(y_label="Draws", size=(8, 3))
    counts, edges = np.histogram(spread.draws, 40 if spread.percentile_5 < spread.percentile_95 else 1)
    centres = (edges[:-1] + edges[1:]) / 2
    axes.bar(centres, counts, 0.92 * np.diff(edges), color=[RED if centre < 0 else SKY for centre in centres])
    axes.vlines([spread.percentile_5, spread.percentile_95], 0, counts.max(), color=GREY, linestyles="--")
    label_money(axes.xaxis, "NPV", currency)
    return Chart(
        figure, "NPV with all uncertain inputs drawn at once. Red is a loss; nine draws in ten lie between the lines."
    )
