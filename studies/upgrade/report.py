"""The words, tables and charts of an `upgrade` report."""

import math

import numpy as np

from ...economics.finance import money
from ...post.report.blocks import Block, Bullets, Chapter, Chart, Report, Table, Text, show
from ...post.report.charts import GREEN, RED, new_chart
from ..invest.charts import label_money
from ..invest.report import payback_in_words, spread_blocks, spread_rows
from .result import Alternative, Link, Outcome, UpgradeResult

ASSUMPTIONS = (
    "Stress and strength are independent and normal. The reported error of the peak counts as one standard deviation.",
    "A listed strength is taken as the mean, and reaching it at the peak counts as failure. For a ductile steel with "
    "a guaranteed minimum both are cautious, so they overstate what a stronger wheel saves.",
    "A failed wheel is replaced by an equal one, and the period's expected failures are spread evenly over it.",
    "The wheel's rate replaces its parts' in the diagram. Overspeed, erosion, surge and resonance are not in it.",
    "Availability is that of the long run: each failed part is repaired at once, and the station is either up or down.",
    "Repairs count for the parts that are priced, except cold spares; the rest are the same in every option.",
    "The spread is that of the expected NPV over the ranges given. Whether a rare failure really happens is not in it.",
)
COSTS = {
    "Lost throughput": "yearly_throughput_cost",
    "Repairs": "yearly_repair_cost",
    "Vented gas": "yearly_gas_cost",
    "Upkeep": "yearly_upkeep",
}


def summary(result: UpgradeResult) -> list[Block]:
    best = next((one for one in result.alternatives if one.name == result.best), None)
    verdict = Text("No alternative pays: keep the baseline.", "caution")
    if best:
        verdict = Text(f"'{best.name}' pays best: {money(best.npv, result.currency)} more than the baseline.", "good")
    options = (result.baseline, *result.alternatives)
    largest = max(max(one.price, one.yearly_cost) for one in options)
    rows = [
        ["Availability", *(f"{one.availability:.5f}" for one in options)],
        ["Forced stops a year", *(one.yearly_forced_stops for one in options)],
        ["Yearly cost", *(money(one.yearly_cost, beside=largest) for one in options)],
        ["Price", *(money(one.price, beside=largest) for one in options)],
    ]
    worths = [_worth(one, largest) for one in result.alternatives]
    rows += [[measure, None, *(worth[measure] for worth in worths)] for measure in worths[0]]
    unit = f"Amounts in {result.currency}" if result.currency else ""
    notes = () if result.alternatives[0].spread else ("For the spread of the NPV, give ranges under [uncertain].",)
    return [verdict, Table(["", *(one.name for one in options)], rows, unit), Bullets((*result.conventions, *notes))]


def report(result: UpgradeResult) -> Report:
    chapters = [
        Chapter("Where the money goes", [_cost_chart(result), _npv_chart(result)]),
        Chapter("The baseline, link by link", [_link_table(result.baseline, None)]),
    ]
    for one in result.alternatives:
        blocks: list[Block] = [_link_table(one, result.baseline)]
        if one.spread:
            blocks += spread_blocks(one.spread, one.npv, result.currency)
        chapters.append(Chapter(f"{one.name}, link by link", blocks))
    return Report("Does the upgrade pay?", chapters, ASSUMPTIONS)


def _worth(one: Alternative, largest: float) -> dict[str, str]:
    limit = one.break_even_price
    return {
        "Break-even price": "none" if limit is None or limit < 0 else money(limit, beside=largest),
        "NPV against the baseline": money(one.npv, beside=largest),
        **(dict(spread_rows(one.spread, "")) if one.spread else {}),
        "Discounted payback": "never" if one.npv < 0 else payback_in_words(one.discounted_payback_years),
    }


def _link_table(outcome: Outcome, baseline: Outcome | None) -> Table:
    before = {link.name: link for link in baseline.links} if baseline else {}

    def compared(link: Link) -> list[str | None]:
        old = before.get(link.name)
        return [old and ("same" if math.isclose(old.value, link.value) else _value(old))] if baseline else []

    rows = [[link.name, _value(link), *compared(link), link.unit, link.origin, link.source] for link in outcome.links]
    return Table(["Link", "Value", *(["Baseline"] if baseline else []), "Unit", "Origin", "From"], rows)


def _value(link: Link) -> str:
    if link.name == "Availability":
        return show(link.value, 6)
    return money(link.value) if abs(link.value) >= 1e4 else show(link.value)


def _cost_chart(result: UpgradeResult) -> Chart:
    options = (result.baseline, *result.alternatives)
    figure, axes = new_chart(size=(5, max(3.6, 0.3 * len(options))))
    left = np.zeros(len(options))
    for label, field in COSTS.items():
        costs = np.array([getattr(one, field) for one in options])
        axes.barh(range(len(options)), costs, 0.6, left, label=label)
        left += costs
    axes.set_yticks(range(len(options)), [one.name[:30] for one in options])
    axes.invert_yaxis()
    figure.legend(frameon=False, loc="outside upper right", ncols=2)
    label_money(axes.xaxis, "Yearly cost", result.currency)
    return Chart(figure, "The expected cost of a year.", half_width=True)


def _npv_chart(result: UpgradeResult) -> Chart:
    figure, axes = new_chart(size=(5, max(3.6, 0.3 * len(result.alternatives))))
    for place, one in enumerate(result.alternatives):
        axes.barh(place, one.npv, 0.6, color=GREEN if one.npv > 0 else RED)
        if one.spread:
            axes.plot([one.spread.percentile_5, one.spread.percentile_95], [place, place], "|-", color="black")
    axes.set_yticks(range(len(result.alternatives)), [one.name[:30] for one in result.alternatives])
    axes.invert_yaxis()
    axes.axvline(0, color="black", linewidth=0.8)
    label_money(axes.xaxis, "NPV", result.currency)
    return Chart(figure, "NPV against the baseline; a line spans nine draws in ten.", half_width=True)
