"""The report of a sweep."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...post.files.folder import Writer
from ...post.files.sheets import write_csv, write_xlsx
from ...post.report.blocks import Block, Chapter, Report, Table, Text
from .charts import LABELS, curve_chart, influence_chart, map_chart, measured
from .columns import Parameter, parameters
from .influence import RANKED, Influence
from .result import CSV_FILE, XLSX_FILE, SweepResult
from .rows import FailedRow, SolvedRow
from .summary import MAX_ROWS_SHOWN, points_table
from .summary import summary as summary

PEAK = "peak_von_mises_mpa"
MAX_CHARTED = 6  # parameters
MAX_NAMES = 20  # along one axis
MAX_ROWS_LISTED = 300
OPENING = "`romashka sweep CASE --point N` writes point N as an ordinary case, for `run`, `modes` or `export`."
SHARING = (
    "Points that differ only in speed, density, strength or modulus share their meshes and their stiffness matrix, "
    "except on a shrink fit. Every other point is meshed and refined by itself, so neighbours also differ by the "
    "error of their meshes."
)


def report(result: SweepResult) -> Report:
    rows = [row for row in result.results if isinstance(row, SolvedRow)]
    order = [one.key for one in result.influences if one.measure == PEAK]
    varied = sorted(parameters(result.keys, rows), key=lambda one: order.index(one.key) if one.key in order else 0)
    chapters = [
        Chapter("Influence of the parameters", _influence(result.influences, rows, varied)),
        Chapter("Curves", _curves(rows, varied, result.influences)),
        Chapter("Maps", _maps(rows, varied)),
        Chapter("Points", _points(result)),
    ]
    title = result.inputs.get("title", "Sweep of the impeller")
    return Report(title, [chapter for chapter in chapters if chapter.blocks], (SHARING, *result.assumptions))


def _influence(influences: Sequence[Influence], rows: Sequence[SolvedRow], varied: Sequence[Parameter]) -> list[Block]:
    if len(varied) < 2:
        return []
    if not influences:
        return [Text("These points cannot tell the parameters' effects apart; add more.")]
    found = {(one.key, one.measure): one for one in influences}
    table = Table(
        ["Parameter", *(LABELS[measure].split(",")[0] for measure in RANKED)],
        [
            [key, *(_effect(found.get((key, measure))) for measure in RANKED)]
            for key in dict.fromkeys(one.key for one in influences)
        ],
        "By how much the highest value exceeds the lowest as one parameter changes, and in brackets the share of all "
        "variation that it explains. What the shares leave is interaction and the error of the meshes.",
    )
    errors = [(row.peak_uncertainty_mpa or 0) / row.peak_von_mises_mpa for row in rows if row.peak_von_mises_mpa]
    on_peak = [one for one in influences if one.measure == PEAK]
    return [influence_chart(on_peak, float(np.median(errors))), table] if on_peak else [table]


def _effect(influence: Influence | None) -> str | None:
    return influence and f"{100 * (influence.ratio - 1):.1f} % ({100 * influence.share:.0f} %)"


def _curves(rows: Sequence[SolvedRow], varied: Sequence[Parameter], influences: Sequence[Influence]) -> list[Block]:
    """By each number; by words only where there is no number, since they are the colours otherwise."""
    charted = [one for one in varied if one.is_numeric] or [one for one in varied if len(one.levels) <= MAX_NAMES]
    changing = [measure for measure in RANKED if np.ptp(np.nan_to_num(measured(rows, measure))) > 1e-9]
    flat = {(one.key, one.measure) for one in influences if one.ratio == 1}
    return [
        curve_chart(rows, along, [one for one in varied if one is not along], measure)
        for along in charted[:MAX_CHARTED]
        for measure in [one for one in changing if (along.key, one) not in flat][: None if len(charted) <= 2 else 2]
    ]


def _maps(rows: Sequence[SolvedRow], varied: Sequence[Parameter]) -> list[Block]:
    numeric = [one for one in varied if one.is_numeric]
    if len(numeric) < 2:
        return []
    return [map_chart(rows, numeric[0], numeric[1], measure) for measure in (PEAK, "safety_factor")]


def _points(result: SweepResult) -> list[Block]:
    rows, blocks = result.results, []
    failed = {row.point: row for row in rows if isinstance(row, FailedRow)}
    if failed:
        cells = [
            [row.point, "; ".join(f"{key} = {value}" for key, value in row.values.items()), row.reason]
            for row in list(failed.values())[:MAX_ROWS_LISTED]
        ]
        blocks.append(Table(["Point", "Values", "Why it failed"], cells, "Failed points"))
    if len(rows) > MAX_ROWS_LISTED:
        ranked = sorted(range(len(rows)), key=lambda index: -(rows[index].safety_factor or 0))
        blocks.append(points_table(result, ranked[:MAX_ROWS_SHOWN], "The highest safety factors"))
    elif len(rows) > MAX_ROWS_SHOWN:
        blocks.append(points_table(result, range(len(rows)), "All points"))
    return [*blocks, Text(f"Every row is in sweep.csv and sweep.xlsx. {OPENING}")]


def files(result: SweepResult) -> Mapping[str, Writer]:
    table = result.table()
    rows = [list(table[0]), *(list(row.values()) for row in table)]
    return {
        CSV_FILE: lambda path: write_csv(path, rows),
        XLSX_FILE: lambda path: write_xlsx(path, {"Points": rows}),
    }
