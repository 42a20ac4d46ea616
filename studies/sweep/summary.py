"""The counts, the best points and the table that lead the report and the terminal's output."""

from collections.abc import Sequence

from ...post.report.blocks import Block, Bullets, Cell, Table, Text, show
from ..stress.verdict import STATUS_WORDS, with_error
from .columns import parameters
from .limits import limit_texts
from .result import SweepResult
from .rows import SolvedRow, SweepRow

MAX_ROWS_SHOWN = 24
HEADERS = ("Peak von Mises, MPa", "Peak is", "Safety factor", "Allowed speed, rpm", "Displacement, mm", "Mass, kg")


def summary(result: SweepResult) -> list[Block]:
    rows = result.results
    blocks: list[Block] = [*_counts(result), *limit_texts(result.keys, rows, holds), *_best(result)]
    if len(rows) <= MAX_ROWS_SHOWN:
        blocks.append(points_table(result, range(len(rows)), "All points"))
    return blocks


def points_table(result: SweepResult, indices: Sequence[int], caption: str) -> Table:
    varied = parameters(result.keys, result.results)
    rows = [
        [result.results[index].point, *(one.cells[index] for one in varied), *_measures(result.results[index])]
        for index in indices
    ]
    return Table(["Point", *(parameter.header for parameter in varied), *HEADERS], rows, caption)


def holds(row: SolvedRow) -> bool:
    """Whether the required safety factor is there, error bar and all, and the fit stays on."""
    low = row.safety_factor_range[0] if row.safety_factor_range else row.safety_factor
    is_loose = row.service.allowed_speed_limit != "strength" and (row.allowed_speed_rpm or 0) < row.speed_rpm
    return not is_loose and (low is None or low >= row.service.required_safety_factor)


def _measures(row: SweepRow) -> list[Cell]:
    if not isinstance(row, SolvedRow):
        return [None, "failed", None, None, None, None]
    return [
        with_error(row.peak_von_mises_mpa, row.peak_uncertainty_mpa),
        STATUS_WORDS[row.peak_status],
        show(row.safety_factor, 3),
        row.allowed_speed_rpm,
        show(row.max_displacement_mm, 3),
        row.mass_kg,
    ]


def _counts(result: SweepResult) -> list[Text]:
    solved = [row for row in result.results if isinstance(row, SolvedRow)]
    short, rough = sum(not holds(row) for row in solved), sum(row.peak_status != "converged" for row in solved)
    counts = (
        f"{result.point_count - result.failed_count:,} of {result.point_count:,} points solved, {result.failed_count:,}"
        f" failed. Solves in this run: {result.solve_count:,}; points saved earlier: {result.reused_count:,}."
    )
    texts = [Text(counts, "caution" if result.failed_count else "plain")]
    if short:
        cause = "the required safety factor, counting the error bar, or the fit does not hold"
        texts.append(Text(f"{short:,} of {len(solved):,} rows fall short of {cause}.", "bad"))
    if rough:
        texts.append(Text(f"In {rough:,} of {len(solved):,} rows the peak is not a converged one.", "caution"))
    return texts


def _best(result: SweepResult) -> list[Block]:
    loaded = {i: row for i, row in enumerate(result.results) if isinstance(row, SolvedRow) and row.safety_factor}
    if len(loaded) < 2:
        return []
    sound = [index for index, row in loaded.items() if holds(row)]
    lowest = min(loaded, key=lambda index: loaded[index].peak_von_mises_mpa)
    best = {
        "Lowest peak": lowest,
        "Highest safety factor": max(loaded, key=lambda index: loaded[index].safety_factor or 0),
        "Highest allowed speed": max(loaded, key=lambda index: round(loaded[index].allowed_speed_rpm or 0, 3)),
    }
    if sound:
        best["Lightest that holds"] = min(sound, key=lambda index: round(loaded[index].mass_kg, 6))
    ceiling = loaded[lowest].peak_von_mises_mpa + (loaded[lowest].peak_uncertainty_mpa or 0)
    ties = sum(row.peak_von_mises_mpa - (row.peak_uncertainty_mpa or 0) <= ceiling for row in loaded.values()) - 1
    varied, lines = parameters(result.keys, result.results), []
    for index in dict.fromkeys(best.values()):
        row, titles = loaded[index], ", ".join(title for title, own in best.items() if own == index)
        values = ", ".join(f"{one.key} {one.words(one.cells[index])}" for one in varied)
        lines.append(
            f"{titles.capitalize()}: point {row.point} ({values}). Peak "
            f"{with_error(row.peak_von_mises_mpa, row.peak_uncertainty_mpa)} MPa, safety factor "
            f"{show(row.safety_factor, 3)}, allowed speed {show(row.allowed_speed_rpm)} rpm, {show(row.mass_kg)} kg."
            + (f" Other rows within the error bars of this peak: {ties:,}." if ties and index == lowest else "")
        )
    return [Text("The best points:"), Bullets(lines)]
