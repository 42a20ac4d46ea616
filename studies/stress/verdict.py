"""The verdict and the side-by-side table that lead the report and the terminal's output."""

import math
from collections.abc import Iterable, Sequence
from typing import Protocol, Self, TypeVar

import numpy as np

from ...core.wording import uncapitalised
from ...geometry.generated.places import REGION_WORDS
from ...geometry.solid_mesh import Region
from ...mechanics.solvers import MAX_DIFFERENCE
from ...post.report.blocks import Block, Table, Text, Tone, show
from .judgement import WORST_FIRST, judge
from .rows import StressRow
from .yielding_report import show_starts, yielding_note

STATUS_WORDS = {
    "converged": "converged",
    "singular": "singular",
    "not-converged": "not converged",
    "quick": "one mesh",
    "given-mesh": "given mesh",
}
MAX_VERDICTS = 4


class _HasFreeBore(Protocol):
    @property
    def free_bore(self) -> Self | None: ...


Row = TypeVar("Row", bound=_HasFreeBore)


def summary_blocks(rows: Sequence[StressRow]) -> list[Block]:
    free = [row.free_bore for row in rows if row.free_bore]
    verdicts = [*_verdicts(rows, ""), *_verdicts(free, "With a free bore: "), *support_note(rows)]
    notes = [*map(Text, _comparisons(rows)), *yielding_note([row.free_bore or row for row in rows], MAX_VERDICTS)]
    return [*verdicts, *material_cautions(rows), _main_table(rows), *notes, *_daisy_note(rows), *_solver_note(rows)]


def material_cautions(rows: Sequence[StressRow]) -> list[Text]:
    """One paragraph. Variants of one wheel differ little, so each material speaks once."""
    cautions = {row.material: "; and ".join(row.material_cautions) for row in rows[::-1] if row.material_cautions}
    text = " ".join(f"{material}: {caution}." for material, caution in reversed(cautions.items()))
    return [Text(text, "caution")] if text else []


def grouped_verdicts(judged: Iterable[tuple[Tone, str, str]]) -> list[Text]:
    """From each row's tone, words and name: one sentence for the rows that are judged alike, the worst first."""
    groups: dict[tuple[Tone, str], list[str]] = {}
    for tone, words, name in judged:
        groups.setdefault((tone, words), []).append(name)
    order = sorted(groups, key=lambda judgement: WORST_FIRST.index(judgement[0]))
    return [Text(_sentence(words, groups[tone, words]), tone) for tone, words in order]


def _verdicts(rows: Sequence[StressRow], opening: str) -> list[Text]:
    def judged(row: StressRow) -> tuple[Tone, str, str]:
        tone, words = judge(row)
        words = opening + uncapitalised(words) if opening else words
        return tone, words, f"{row.label} (safety factor {show(row.safety_factor, 3)})"

    # A long list is cut short, and the weakest must not be among those left out.
    weakest_first = sorted(rows, key=lambda row: row.safety_factor or math.inf)
    return grouped_verdicts(map(judged, weakest_first if len(rows) > MAX_VERDICTS else rows))


def support_note(rows: Sequence[StressRow]) -> list[Text]:
    row = next((row for row in rows if row.free_bore), None)
    if row is None or (free := row.free_bore) is None:
        return []
    higher, lower = (with_error(one.peak_von_mises_mpa, one.peak_uncertainty_mpa) for one in (free, row))
    text = (
        f"The case states no support, and a free bore gives a higher peak than a fixed one: {higher} against {lower} "
        f"MPa ({row.label}). With a free bore it lies at: {free.peak_place}. A keyed or sliding fit is nearer to "
        'free; set support.kind to "free", "fixed" or "shrink-fit".'
    )
    return [Text(text, "caution")]


def with_error(value: float, error: float | None) -> str:
    """To the digits that the error leaves meaning."""
    if not error:
        return show(value)
    decimals = max(0, 1 - int(f"{error:.1e}".split("e")[1]))
    return f"{value:.{decimals}f} ± {error:.{decimals}f}"


def _sentence(words: str, names: Sequence[str]) -> str:
    more = f"; and {len(names) - MAX_VERDICTS} more" if len(names) > MAX_VERDICTS else ""
    return f"{words}: {'; '.join(names[:MAX_VERDICTS])}{more}."


def _comparisons(rows: Sequence[StressRow]) -> list[str]:
    first = rows[0]
    if not first.peak_von_mises_mpa:
        return []
    materials = [row for row in rows[1:] if row.variant == first.variant]
    variants = [row for row in rows[1:] if row.material == first.material]
    return [
        f"The peak ({first.label}, {show(first.speed_rpm, 5)} rpm) lies at: {first.peak_place}.",
        *(_against(row.material, row, first.material, first) for row in materials[:MAX_VERDICTS]),
        *(_against(f"Variant '{row.variant}'", row, "the base", first) for row in variants[:MAX_VERDICTS]),
    ]


def _against(name: str, row: StressRow, base_name: str, base: StressRow) -> str:
    def change(key: str) -> str:
        return f"{100 * (getattr(row, key) / getattr(base, key) - 1):+.1f} %"

    errors = (row.peak_uncertainty_mpa or 0) + (base.peak_uncertainty_mpa or 0)
    is_lost = abs(row.peak_von_mises_mpa - base.peak_von_mises_mpa) < errors
    stress = change("peak_von_mises_mpa") + (" (the error bars overlap)" if is_lost else "")
    if _singular_kinds(row) != _singular_kinds(base):
        stress = "not comparable, since a singular edge hides a peak"
    return (
        f"{name} against {base_name}: peak stress {stress}, displacement {change('max_displacement_mm')}, "
        f"mass {change('mass_kg')}."
    )


def _singular_kinds(row: StressRow) -> set[str]:
    """The stress at a set distance from a sharp root is lower than the peak in a fillet, though the root is worse."""
    return {edges.kind for edges in row.singularities} if row.peak_status == "singular" else set()


def _daisy_note(rows: Sequence[StressRow]) -> list[Text]:
    roots = [(row, peak) for row in rows for peak in row.regions if peak.region == REGION_WORDS[Region.DAISY_ROOT]]
    if not roots:
        return []
    row, peak = max(roots, key=lambda pair: pair[1].peak_von_mises_mpa)
    text = (
        f"A daisy cut raises the stress at the rim. It is {with_error(peak.peak_von_mises_mpa, peak.uncertainty_mpa)} "
        f"MPa at the cut's root ({row.label}), and `romashka repair` sets that beside the uncut disc's."
    )
    return [Text(text)]


def _solver_note(rows: Sequence[StressRow]) -> list[Text]:
    checks = [row.solver_check for row in rows if row.solver_check and row.solver_check.difference_percent is not None]
    if not checks:
        return []
    difference, allowed = max(check.difference_percent or 0.0 for check in checks), 100 * MAX_DIFFERENCE
    solvers = " and ".join(dict.fromkeys(check.solver for check in checks))
    some = "" if len(checks) == len(rows) else f" in {len(checks)} of the {len(rows)} rows"
    text = (
        f"The {solvers} solver solved the first mesh again{some}. Its stresses and displacements differ by at most "
        f"{percent(difference)}, where {allowed:g} % is allowed."
    )
    return [Text(text, "caution" if difference > allowed else "plain")]


def percent(value: float) -> str:
    """To two digits and with no exponent, however small."""
    return f"{np.format_float_positional(value, 2, fractional=False, trim='-')} %"


def _main_table(rows: Sequence[StressRow]) -> Table:
    headers = ["Variant", "Material", "Peak von Mises, MPa", "Peak is", "Safety factor", "Taken against"]
    return Table(
        [*headers, "Displacement, mm", "Mass, kg", "Allowed speed, rpm", "Starts"],
        [
            [
                row.variant,
                row.material + support,
                with_error(row.peak_von_mises_mpa, row.peak_uncertainty_mpa),
                STATUS_WORDS[row.peak_status],
                show(row.safety_factor, 3),
                row.strength_name + (f", {show(row.strength_mpa)} MPa" if row.strength_mpa else ""),
                show(row.max_displacement_mm, 3),
                row.mass_kg,
                row.allowed_speed_rpm,
                show_starts(row.start_stop_cycles),
            ]
            for row, support in by_support(rows)
        ],
    )


def by_support(rows: Sequence[Row]) -> list[tuple[Row, str]]:
    """Each row and its free bore's, with the words that tell them apart."""
    return [
        pair
        for row in rows
        for pair in ([(row, ", bore fixed"), (row.free_bore, ", bore free")] if row.free_bore else [(row, "")])
    ]
