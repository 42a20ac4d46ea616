"""The verdict on a system and its main figures."""

from ...post.report.blocks import Block, Cell, Table, Text, show
from .records import Answer, Repair
from .result import SystemResult
from .wording import chance, listed

_HOURS_A_YEAR = 8760


def summary(result: SystemResult) -> list[Block]:
    period = "" if result.mission_time_h is None else f" over {result.mission_time_h:g} h"
    period += ", without repair" if result.repair else ""
    if result.command == "tree":
        verdict = f"The probability of '{result.top}' is {chance(result.probability)}{period}."
    else:
        verdict = f"The reliability of '{result.top}' is {chance(result.reliability)}{period}."
    if result.repair:
        verdict += f" With repair the availability is {chance(result.repair.availability)}."
    blocks: list[Block] = [Text(verdict), *_weakest(result), Table(["Measure", "Value"], _figures(result))]
    return [*blocks, _variants(result)] if result.variants else blocks


def _weakest(result: SystemResult) -> list[Block]:
    if not result.weakest_links:
        return []
    names, share = result.weakest_links, show(100 * (result.importances[0].fussell_vesely or 0.0), 3)
    subject = f"links are {listed(names)}: if one" if len(names) > 1 else f"link is {listed(names)}: if it"
    sentence = f"The weakest {subject} never failed, the probability of failure would fall by {share} %."
    blocks = {block.name: block for block in result.blocks}
    for block in result.blocks:
        if weak := blocks.get(block.weakest_member or ""):
            branch = f"In '{block.name}' the likeliest to fail is '{weak.name}' ({show(weak.probability, 3)})."
            return [Text(f"{sentence} {branch}")]
    return [Text(sentence)]


def _figures(answer: Answer) -> list[tuple[str, Cell]]:
    rows: list[tuple[str, Cell]] = [
        ("Reliability", chance(answer.reliability)),
        ("Probability of failure", chance(answer.probability)),
    ]
    if bounds := answer.bounds:
        span = f"{show(bounds.probability_low, 3)} – {show(bounds.probability_high, 3)}"
        rows.append((f"Its {100 * bounds.confidence:g} % bounds over the uncertain rates", span))
    rows += [("Mean life without repair, h", answer.mean_life_h), *(_repair(answer.repair) if answer.repair else ())]
    counts = {"Minimal cuts": answer.minimal_cut_set_count, "Minimal paths": answer.minimal_path_set_count}
    rows += [("Coefficient of planned use", answer.planned_use)]
    rows += [(label, f"{count:,}") for label, count in counts.items() if count is not None]
    return [row for row in rows if row[1] is not None]


def _repair(repair: Repair) -> list[tuple[str, Cell]]:
    frequency = repair.failure_frequency_per_h
    return [
        ("Availability", chance(repair.availability)),
        ("Forced stops a year", frequency and frequency * _HOURS_A_YEAR),
        ("Mean time between stops, h", repair.mean_up_time_h),
        ("Mean length of a stop, h", repair.mean_down_time_h),
        ("Reliability with repair (estimate)", repair.estimated_reliability),
        ("Operational availability", repair.operational_availability),
        ("Coefficient of technical use", repair.technical_use),
    ]


def _variants(result: SystemResult) -> Table:
    answers = [result, *result.variants]
    columns: dict[str, list[Cell]] = {
        "Variant": ["base", *(variant.name for variant in result.variants)],
        "Reliability": [chance(answer.reliability) for answer in answers],
        "Failure": [answer.probability for answer in answers],
        "Gain": [None, *(f"{variant.gain:+.4g}" for variant in result.variants)],
        "Mean life, h": [answer.mean_life_h for answer in answers],
        "Availability": [chance(answer.repair.availability) if answer.repair else None for answer in answers],
        "Weakest link": [listed(answer.weakest_links, 1) or None for answer in answers],
    }
    shown = {header: cells for header, cells in columns.items() if any(cell is not None for cell in cells)}
    return Table(
        list(shown), list(zip(*shown.values(), strict=True)), "The gain is in reliability, over the base case."
    )
