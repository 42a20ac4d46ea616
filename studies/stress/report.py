"""The chapters of the stress report."""

from collections.abc import Mapping, Sequence
from functools import partial
from importlib import import_module

from ...core.threads import concurrently
from ...mechanics.adaptive.places import CURES
from ...post.files.folder import Writer
from ...post.files.vtu import write_fields
from ...post.report.blocks import Block, Cell, Chapter, Chart, Report, Table, Text, show, side_by_side
from ...post.report.charts import new_chart
from ..impeller.as_read import as_read_chapters, facts_table
from ..service.ranking import ranking_chapters
from ..service.report import service_chapters
from .clearance_report import clearance_chapters, clearance_summary
from .ranks import candidates_by_variant
from .result import StressResult
from .rows import RegionPeak, StressRow
from .verdict import percent, summary_blocks, with_error
from .yielding_report import yielding_chapters

COLUMNS_AT_ONCE = 4
MAX_HISTORIES = 8
WIDE_BAR = 0.1
METHOD = (
    "Linear elasticity with small displacements, on curved ten-node tetrahedra. A stress above yield shows that the "
    "wheel yields there, not the stress that it would really carry.",
    "Stress is extrapolated from the Gauss points and averaged at the nodes within one material.",
    "The error bar covers the mesh alone, not the scatter of strength, the tolerances of manufacture or the loads.",
    "This is a static check. Resonance and fatigue from vibration are the work of `romashka modes`.",
)


def summary(result: StressResult) -> list[Block]:
    return [*summary_blocks(result.results), *clearance_summary(result.results)]


def files(result: StressResult) -> Mapping[str, Writer]:
    pairs = zip(result.results, result.solved_fields, strict=True)
    return {row.fields_file: partial(write_fields, fields) for row, fields in pairs if row.fields_file}


def report(result: StressResult) -> Report:
    from ...post.pictures.galleries import Galleries
    from ...post.pictures.model import model_chapters
    from .pictures import hot_spot, map_chapters, weakest_first

    rows, free = result.results, [row.free_bore for row in result.results if row.free_bore]
    solved = list(zip(rows, result.solved_fields, strict=True))
    freed, galleries = list(zip(free, result.free_bore_fields, strict=False)), Galleries()
    meshes = {row.variant: fields.mesh for row, fields in zip(rows, result.solved_fields, strict=True)}
    import_module("matplotlib")  # both threads need it, and one must not meet it half imported by the other
    (picture, maps), (as_read, model, history) = concurrently(
        lambda: (hot_spot(galleries, [*solved, *freed]), map_chapters(galleries, solved, freed)),
        lambda: (
            as_read_chapters(result.wheels, meshes),
            model_chapters([fields for _, fields in weakest_first([*solved, *freed])]),
            _history(rows),
        ),
    )
    chapters = [
        *as_read,
        *model,
        *maps,
        Chapter("Results in detail", detail_tables(rows)),
        *clearance_chapters(rows),
        *ranking_chapters(candidates_by_variant(rows)),
        *service_chapters([(row.label, row.service) for row in rows]),
        *yielding_chapters(rows),
        Chapter("How well the peak is known", [*history, *_singularities(rows), *_solver_checks(rows)]),
        *([] if as_read else [Chapter("The wheel", [facts_table(result.wheels)])]),
    ]
    title = result.inputs.get("title", "Stress in the impeller")
    return Report(title, chapters, (*result.assumptions, *METHOD), picture)


def detail_tables(rows: Sequence[StressRow]) -> list[Block]:
    groups = [rows[start : start + COLUMNS_AT_ONCE] for start in range(0, len(rows), COLUMNS_AT_ONCE)]
    details = [side_by_side({row.label: _detail(row) for row in group}) for group in groups]
    return [*details, *map(_regions, groups)]


def _detail(row: StressRow) -> dict[str, Cell]:
    span = row.safety_factor_range
    return {
        "Speed, rpm": row.speed_rpm,
        "Solver": row.solver,
        "Peak von Mises stress, MPa": with_error(row.peak_von_mises_mpa, row.peak_uncertainty_mpa),
        "Place of the peak": row.peak_place,
        "Its x, y, z, mm": ", ".join(f"{coordinate:.4g}" for coordinate in row.peak_position_mm),
        "Safety factor within the error bar": f"{show(span[0], 3)} to {show(span[1], 3)}" if span else None,
        **({"Place of the least margin": row.safety_factor_place} if row.safety_factor_place != row.peak_place else {}),
        "Largest principal stress, MPa": row.max_principal_mpa,
        "Least principal stress, MPa": row.min_principal_mpa,
        "Largest hoop stress, MPa": row.max_hoop_stress_mpa,
        "Largest radial stress, MPa": row.max_radial_stress_mpa,
        "Growth of the eye's radius, mm": show(row.eye_growth_mm, 3),
        "Growth of the tip's radius, mm": show(row.tip_growth_mm, 3),
        "Polar moment of inertia, kg·m²": row.polar_inertia_kg_m2,
    }


def _regions(rows: Sequence[StressRow]) -> Table:
    columns = {row.label: {peak.region.capitalize(): _region_cell(peak) for peak in row.regions} for row in rows}
    caption = "Peak von Mises stress by region, MPa. Only places that could hold the wheel's peak are refined."
    return side_by_side(columns, caption)


def _region_cell(peak: RegionPeak) -> str:
    """A wide bar is one-sided: a coarse mesh reads low."""
    value, error = peak.peak_von_mises_mpa, peak.uncertainty_mpa
    if error and error > WIDE_BAR * value:
        return f"{show(value, 3)} (up to {show(value + error, 2)})"
    return with_error(value, error)


def _history(rows: Sequence[StressRow]) -> list[Block]:
    """Of each variant's first material; the others share its meshes."""
    firsts = list({row.variant: row for row in reversed(rows)}.values())[::-1]
    table = Table(
        ["Variant and material", "Mesh", "Unknowns", "Element at the peak, mm", "Peak, MPa"],
        [
            [
                row.label,
                number,
                step.unknowns,
                show(step.element_size_mm, 2),
                with_error(step.peak_von_mises_mpa, step.peak_uncertainty_mpa),
            ]
            for row in firsts
            for number, step in enumerate(row.history, start=1)
        ],
    )
    refined = [row for row in firsts if len(row.history) > 1][:MAX_HISTORIES]
    return [_history_chart(refined), table] if refined else [table]


def _history_chart(rows: Sequence[StressRow]) -> Chart:
    figure, axes = new_chart("Mesh", "Peak von Mises stress, MPa", (8, 3.2))
    for shift, row in enumerate(rows):
        meshes = [number + 0.05 * (shift - (len(rows) - 1) / 2) for number in range(1, len(row.history) + 1)]
        peaks = [step.peak_von_mises_mpa for step in row.history]
        errors = [step.peak_uncertainty_mpa or 0.0 for step in row.history]
        axes.errorbar(meshes, peaks, errors, marker="o", capsize=3, label=row.label)
    axes.set_xticks(range(1, max(len(row.history) for row in rows) + 1))
    axes.legend(frameon=False)
    return Chart(figure, "The peak and its error bar as the mesh is refined at every place that could hold it")


def _solver_checks(rows: Sequence[StressRow]) -> list[Block]:
    def cell(difference: float | None) -> str:
        return "not checked" if difference is None else percent(difference)

    lines = [
        [
            *(row.label, check.solver, check.unknowns),
            *map(cell, (check.stress_difference_percent, check.displacement_difference_percent)),
        ]
        for row in rows
        if (check := row.solver_check)
    ]
    caption = (
        "The first mesh, solved again by a second solver: the largest difference at any node, over the largest value. "
        "This checks the arithmetic, not the mesh."
    )
    headers = ["Variant and material", "Checked by", "Unknowns", "Stress", "Displacement"]
    return [Table(headers, lines, caption)] if lines else []


def _singularities(rows: Sequence[StressRow]) -> list[Block]:
    found = [(row, edges) for row in rows for edges in row.singularities]
    if not found:
        return []
    cures = [f"{kind.capitalize()}: {CURES[kind]}." for kind in dict.fromkeys(edges.kind for _, edges in found)]
    explanation = (
        "On the edges below the elastic stress is singular: it grows without limit as the mesh is refined. The stress "
        "is read at a set distance from them, and what lies nearer is kept out of the peak and the safety factor."
    )
    table = Table(
        ["Variant and material", "Edge", "Highest at the set distance, MPa", "Where", "Governs"],
        [[row.label, edges.kind, edges.von_mises_at_distance_mpa, edges.place, edges.governs] for row, edges in found],
    )
    return [Text(" ".join([explanation, *cures])), table]
