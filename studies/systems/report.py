"""The report on a block diagram or a fault tree."""

from collections.abc import Mapping

from ...post.files.folder import Writer
from ...post.files.sheets import write_csv
from ...post.report.blocks import Block, Chapter, Chart, Report, Table, Text
from .charts import curve_chart, importance_chart
from .drawing.diagram import draw_blocks
from .drawing.tree import draw_tree
from .records import Answer, Importance, MinimalSet
from .result import SystemResult
from .summary import summary as summary
from .wording import chance, rule

MAX_ROWS = 60
MAX_VARIANTS_DRAWN = 6

_ASSUMPTIONS = (
    "Parts fail independently, except for shared parts and the stated common causes.",
    "Each part works or has failed, and all work at the start. Reliability and mean life allow no repair.",
    "Probabilities are exact sums over a binary decision diagram: no cut set is dropped or taken as independent.",
    "A cold standby is one event in the cuts, paths and importances.",
)
_REPAIR_ASSUMPTION = "Availability is that of the long run. Each failed part is repaired at once, by a crew of its own."


def report(result: SystemResult) -> Report:
    is_tree = result.command == "tree"
    draw = draw_tree if is_tree else draw_blocks
    chapters = [Chapter("The tree" if is_tree else "The diagram", draw(result))]
    if result.curve:
        caption = "Without repair. The dashed line marks the mission time."
        chapters.append(Chapter("Reliability over time", [Chart(curve_chart(result), caption)]))
    if result.importances:
        chapters.append(Chapter("Importance", _importance(result)))
    chapters.append(Chapter("Minimal cuts and paths", _sets(result)))
    for variant in result.variants[:MAX_VARIANTS_DRAWN]:
        groups = variant.structure.groups
        used = variant.structure.under(variant.top)
        changed = [name for name in used if name in groups and groups[name] != result.structure.groups.get(name)]
        verdict = f"Reliability {chance(variant.reliability)}, a gain of {variant.gain:+.4g}."
        drawings = draw(variant, changed) if changed else []
        chapters.append(Chapter(f"Variant: {variant.name}", [Text(verdict), *drawings, _importance_table(variant, 5)]))
    chapters.append(Chapter("Gates and events" if is_tree else "Blocks and parts", _members(result)))
    title = f"Fault tree: {result.top}" if is_tree else f"Block diagram: {result.top}"
    return Report(title, chapters, [*_ASSUMPTIONS, *([_REPAIR_ASSUMPTION] if result.repair else [])])


def _importance(answer: Answer) -> list[Block]:
    meaning = Text(
        "With Q the probability that the system fails, Q0 the same if the part never fails and Q1 if it has failed: "
        "Fussell-Vesely is (Q − Q0) / Q, Birnbaum Q1 − Q0, risk achievement Q1 / Q and risk reduction Q / Q0. "
        "A part under a common cause stands here for its own failures alone. "
        "Improve what has a high Fussell-Vesely share; do not take out of service what has a high risk achievement."
    )
    return [meaning, Chart(importance_chart(answer), "The parts that matter most."), _importance_table(answer, 25)]


def _importance_table(answer: Answer, most: int) -> Table:
    rows = [
        [
            row.name,
            row.probability,
            row.fussell_vesely,
            row.birnbaum,
            row.risk_achievement_worth,
            float("inf") if row.risk_reduction_is_infinite else row.risk_reduction_worth,
        ]
        for row in answer.importances
    ]
    headers = ["Name", "Probability of failure", "Fussell-Vesely", "Birnbaum", "Risk achievement", "Risk reduction"]
    return Table(headers, rows[:most], _cut_short(len(rows), most))


def _sets(answer: Answer) -> list[Block]:
    def table(kind: str, event: str, sets: tuple[MinimalSet, ...], count: int | None) -> Block:
        if not sets:
            return Text(f"No minimal {kind}s are listed.")
        rows = [[", ".join(row.members) or "(no event is needed)", len(row.members), row.probability] for row in sets]
        caption = (
            f"All {count} minimal {kind}s."
            if count == len(sets)
            else f"The likeliest {len(sets)} of {count:,} minimal {kind}s."
        )
        return Table([f"Minimal {kind}", "Size", f"Probability that all {event}"], rows, caption)

    return [
        table("cut", "fail", answer.cut_sets, answer.minimal_cut_set_count),
        table("path", "work", answer.path_sets[:5], answer.minimal_path_set_count),
    ]


def _members(answer: Answer) -> list[Block]:
    groups = answer.structure.groups
    blocks = [
        [row.name, rule(groups[row.name]), chance(row.reliability), row.probability, row.weakest_member]
        for row in answer.blocks
    ]
    parts = [
        [
            row.name,
            chance(row.reliability),
            row.probability,
            row.failure_rate_per_h,
            row.repair_time_h,
            row.unavailability,
        ]
        for row in answer.parts
    ]
    headers = ["Name", "Reliability", "Probability of failure", "Rate, 1/h", "Repair, h", "Unavailability"]
    shown = [column for column in range(len(headers)) if column == 0 or any(row[column] is not None for row in parts)]
    return [
        Table(
            ["Name", "Rule", "Reliability", "Probability of failure", "Weakest member"],
            blocks[:MAX_ROWS],
            _cut_short(len(blocks), MAX_ROWS),
        ),
        Table(
            [headers[column] for column in shown],
            [[row[column] for column in shown] for row in parts[:MAX_ROWS]],
            _cut_short(len(parts), MAX_ROWS),
        ),
    ]


def _cut_short(count: int, most: int) -> str:
    return f"The first {most} of {count}; results.json has them all." if count > most else ""


def files(result: SystemResult) -> Mapping[str, Writer]:
    rows = [list(Importance.model_fields), *(list(row.model_dump().values()) for row in result.importances)]
    return {"importances.csv": lambda path: write_csv(path, rows)}
