"""The chapters of the spin test's report."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from ...post.files.folder import Writer
from ...post.files.vtu import write_fields
from ...post.report.blocks import Block, Cell, Chapter, Report, Table, Text, side_by_side
from ..impeller.as_read import as_read_chapters, facts_table
from ..service.ranking import MASS, SAFETY_FACTOR, Measure, ranking_chapters
from ..stress.report import COLUMNS_AT_ONCE
from ..stress.verdict import by_support
from ..stress.yielding_report import LIFE, MANY_STARTS, show_starts
from .judgement import judged_row
from .result import GAUGES, SpinTestResult, SpinTestRow
from .verdict import show_growth, show_speed, summary_blocks

TITLES = {
    **{f"permanent_{gauge}_growth_mm": f"Permanent growth of the {gauge}'s radius, mm" for gauge in GAUGES},
    "permanent_displacement_mm": "Largest permanent displacement, mm",
    "max_plastic_strain_percent": "Largest plastic strain at a Gauss point, %",
    "surface_plastic_strain_percent": "The same at the surface, %",
    "yielded_volume_percent": "Share of the wheel that yields, %",
    "residual_von_mises_mpa": "Peak residual stress, MPa",
    "rated_von_mises_afterwards_mpa": "Peak stress at the rated speed afterwards, MPa",
    "interference_left_mm": "Interference left on the diameter, mm",
    "loose_speed_rpm": "The fit is then loose at, rpm",
    "lift_off_speed_rpm": "It then lifts off at, rpm",
    "first_failure_speed_rpm": "First yield or failure, rpm",
    "limit_speed_rpm": "Limit speed, rpm",
    "burst_speed_rpm": "Burst speed, rpm",
    "last_stable_speed_rpm": "Last stable speed, rpm",
}
MESH_EFFECT = (
    "After each ± stands the mesh's effect: how far the figure moves from a coarser mesh to the one that `run` ends "
    "with. It shows the size of the mesh's error, and is not a bound on it."
)
METHOD = (
    "Von Mises plasticity with isotropic hardening and small strains, on curved ten-node tetrahedra. A real metal "
    "yields a little below its proof stress, and sooner on the way back, so a small growth may be somewhat larger.",
    "The wheel is tested under all the loads of the case, with the stiffness and strength of its working temperature. "
    "It is measured cold, at rest and off any shrink fit.",
    "The limit speed is that of collapse at the yield strength, with no hardening. The burst speed is an estimate: it "
    "puts in place of the yield strength the stress at which a spinning ring of this metal stretches without end. "
    "Neither allows for cracks, welds or rivets.",
    "Unless the case sets them, the tolerances are romashka's own, 0.02 % of each radius. Use the drawing's.",
    LIFE,
)


@dataclass(frozen=True)
class _Candidate:
    material: str
    safety_factor: float | None
    burst_margin: float | None
    starts: float | None
    mass_kg: float
    growth_mm: float | None


MEASURES = (
    SAFETY_FACTOR,
    Measure("Burst margin", "burst_margin", True, is_missing_best=False),
    Measure("Starts", "starts", True, is_missing_best=False, shown=show_starts, length=lambda one: math.log10(1 + one)),
    MASS,
    Measure("Permanent growth, µm", "growth_mm", False, is_missing_best=False, shown=show_growth),
)


def summary(result: SpinTestResult) -> list[Block]:
    return summary_blocks(result.results)


def files(result: SpinTestResult) -> Mapping[str, Writer]:
    return {name: partial(write_fields, fields) for name, fields in result.solved_fields.items()}


def report(result: SpinTestResult) -> Report:
    from ...post.pictures.model import model_chapters
    from .pictures import growth_chapters, maps

    rows, fields = result.results, result.solved_fields
    judged = list(map(judged_row, rows))
    meshes = {row.variant: fields[row.fields_file].mesh for row in rows if row.fields_file}
    is_drawable = all(wheel.variant in meshes for wheel in result.wheels)
    solved = [(row, fields[row.fields_file]) for row in judged if row.fields_file]
    picture, map_chapters = maps(solved)
    chapters = [
        *_rankings(judged),
        *growth_chapters(judged),
        *model_chapters([own for row, own in solved if row.yielded_volume_percent]),
        *map_chapters,
        Chapter("Results in detail", _details(rows)),
        *(
            (is_drawable and as_read_chapters(result.wheels, meshes))
            or [Chapter("The wheel", [facts_table(result.wheels)])]
        ),
    ]
    title = result.inputs.get("title", "Spin test of the impeller")
    return Report(title, chapters, (*METHOD, *result.assumptions), picture)


def _rankings(rows: Sequence[SpinTestRow]) -> list[Chapter]:
    by_variant: dict[str, list[_Candidate]] = {}
    for row in rows:
        by_variant.setdefault(row.variant, []).append(_candidate(row))
    words = (
        "The burst margin is the burst speed over the maximum continuous one. The starts' bars are logarithmic. "
        "The growth is the largest of bore, eye and tip."
    )
    return [Chapter(one.title, [*one.blocks, Text(words)]) for one in ranking_chapters(by_variant, MEASURES)]


def _candidate(row: SpinTestRow) -> _Candidate:
    elastic, growths = row.elastic, [abs(one) for one in map(row.growth, GAUGES) if one is not None]
    # Lives past the method's range are all alike, and so are growths that no gauge would show.
    starts = elastic.start_stop_cycles and min(elastic.start_stop_cycles, 2 * MANY_STARTS)
    growth = round(max(growths), 4) if growths else None
    return _Candidate(row.material, elastic.safety_factor, row.burst_margin, starts, elastic.mass_kg, growth)


def _details(rows: Sequence[SpinTestRow]) -> list[Block]:
    columns = [(row.label + support, _detail(row)) for row, support in by_support(rows)]
    starts = range(0, len(columns), COLUMNS_AT_ONCE)
    tables = [_without_empty_rows(side_by_side(dict(columns[start : start + COLUMNS_AT_ONCE]))) for start in starts]
    return [*([Text(MESH_EFFECT)] if any(row.mesh_effect for row in rows) else []), *tables]


def _without_empty_rows(table: Table) -> Table:
    return Table(table.headers, [line for line in table.rows if any(cell is not None for cell in line[1:])])


def _detail(row: SpinTestRow) -> dict[str, Cell]:
    fit = row.elastic.service.fit
    return {
        "Test speed, rpm": show_speed(row.test_speed_rpm),
        **{title: _with_effect(row, key) for key, title in TITLES.items()},
        "Burst taken as": row.burst_basis,
        "Robinson's estimate, rpm": show_speed(row.robinson_speed_rpm),
        "Before the test the fit is loose at, rpm": show_speed(fit and fit.loose_speed_rpm),
        "Before the test it lifts off at, rpm": show_speed(fit and fit.lift_off_speed_rpm),
        "Elastic peak at the rated speed, MPa": row.elastic.peak_von_mises_mpa,
        "Place of the largest plastic strain": row.plastic_strain_place,
        "At collapse it flows fastest at": row.collapse_place,
        "Unknowns": row.unknowns,
        "Unknowns of the coarser mesh": row.coarser_unknowns,
    }


def _with_effect(row: SpinTestRow, key: str) -> Cell:
    value, effect = getattr(row, key), row.mesh_effect and getattr(row.mesh_effect, key)
    if value is None:
        return None
    decimals = 0 if key.endswith(("rpm", "mpa")) else 4 if key.endswith("mm") else 3
    return f"{value:z.{decimals}f}" + ("" if effect is None else f" ± {abs(effect):.{decimals}f}")
