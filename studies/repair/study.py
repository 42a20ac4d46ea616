"""The study of a daisy repair."""

import time
from collections.abc import Sequence
from dataclasses import replace

from ...core.errors import located
from ...core.progress import announce, working_on
from ...core.time_budget import time_budget
from ...core.wording import all_of
from ...geometry.daisy.scallop import daisy_keys
from ...geometry.export.formats import sector_step_file, step_file
from ...geometry.kernel.calls import suppress_unsound
from ...geometry.solid import Solid
from ...geometry.solid_mesh import Region
from ...geometry.wheel import Wheel
from ...inputs.case.document import Overrides, Source
from ...inputs.unit_names import MEGAPASCAL, MILLIMETRE
from ...mechanics.strength.rim import rim_stress
from ..export.shapes import whole_shape
from ..impeller.as_read import WheelFacts
from ..impeller.case import Variant, read_variants
from ..impeller.materials import material_warnings
from ..impeller.solving import check_variant
from ..impeller.warm_up import warm_up
from ..impeller.wheel import case_warnings, filled_inputs, prepare_wheels
from ..modes import cautions
from ..modes.assess import Solved, mode_rows, wheel_modes
from ..modes.plan import Plan, make_plan
from ..modes.solving import check_solver, solve_case_modes
from ..stress.assess import Assessment
from ..stress.judgement import holds
from ..stress.rows import StressRow
from ..stress.variants import assess_variants
from .case import read_damage
from .layout import Layout, lay_out
from .result import DRAWING_FILE, OUTLINE_FILE, SECTOR_FILE, WHEEL_FILE, Cut, RepairResult, RimChange


def repair(source: Source, *, overrides: Overrides | None = None) -> RepairResult:
    """The smallest daisy cut that removes the case's [damage], and the wheel before and after it.

    Damage that no cut can remove is a result, not an error. The base case is judged, in its first material.

    Parameters
    ----------
    source : str, Path or dict
        A case file, or the same tables as a mapping. Its quantities are text with their units.
    overrides : dict, optional
        Values by dotted key, as `--set` gives them. None removes a key.

    Returns
    -------
    RepairResult
        Its `save` also writes the drawing, the outline as DXF and the repaired wheel as STEP.

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> result = romashka.repair("examples/repair.toml", overrides={"damage.depth": "80 mm", "mesh.refine": False})
    >>> result.repairable, result.obstacle
    (False, 'depth')
    """
    base, *others = read_variants(source, overrides)
    damage, plan = read_damage(base), make_plan(base)
    check_variant(base)
    check_solver(base)
    case = base.case.model_copy(update={"materials": base.case.materials[:1], "damage": None})
    warm_up([base])
    began = time.monotonic()
    variants, wheels = prepare_wheels([Variant("before", case, base.document)])
    with located(base.document.name), time_budget(case.mesh.max_time):
        layout = lay_out(wheels[0], damage)
        if not layout.obstacle:
            variants.append(_with_cut(variants[0], layout))
            wheels.append(wheels[0].with_daisy(daisy_keys(layout.cuts[0])))
    announce("Meshing and solving")
    assessed = assess_variants(variants, wheels, (time.monotonic() - began) / len(wheels), Region.DAISY_ROOT)
    tables = {"damage": damage.model_copy(update={"margin": layout.damage.margin}), "modes": plan.filled()}
    warnings = [*_not_used(base, others), *layout.notes, *material_warnings(variants), *case_warnings(case, wheels[-1])]
    result = RepairResult(
        inputs=filled_inputs(variants[:1], wheels[:1]) | {name: table.as_table() for name, table in tables.items()},
        warnings=tuple(dict.fromkeys([*warnings, *(text for one in assessed for text in one.warnings)])),
        obstacle=layout.obstacle,
        deepest_cut_mm=round(layout.deepest / MILLIMETRE, 1),
        before=_row(assessed[0]),
        wheels=tuple(WheelFacts.of(variant.name, wheel) for variant, wheel in zip(variants, wheels, strict=True)),
        assumptions=assessed[0].assumptions,
        layout=layout,
        solved_fields=tuple(one.fields for one in assessed),
    )
    if layout.obstacle:
        return result
    return _with_modes(_decided(_with_strength(result, *assessed), wheels[1]), variants, wheels, plan)


def _with_cut(before: Variant, layout: Layout) -> Variant:
    geometry = before.case.geometry.model_copy(update={"daisy": daisy_keys(layout.cuts[0])})
    return replace(before, name="after", case=before.case.model_copy(update={"geometry": geometry}))


def _not_used(base: Variant, others: Sequence[Variant]) -> list[str]:
    unused = [*base.case.materials[1:], *(f"variant '{one.name}'" for one in others)]
    return [f"A repair is judged on the base case in its first material, without {all_of(unused)}."] if unused else []


def _row(assessed: Assessment) -> StressRow:
    return assessed.row.model_copy(update={"fields_file": f"{assessed.row.variant}.vtu"})


def _with_strength(result: RepairResult, before: Assessment, after: Assessment) -> RepairResult:
    assert before.solution and after.solution
    layout, convergence = result.layout, after.solution.convergence
    rim, first = rim_stress(convergence, before.solution.state, layout.cuts), layout.cuts[0]
    cut = Cut(
        depth_mm=round(first.depth / MILLIMETRE, 6),
        root_radius_mm=round(first.root_radius / MILLIMETRE, 6),
        discs=first.discs,
        count=len(layout.cuts),
        clearance_mm=round(layout.damage.clearance(layout.cuts) / MILLIMETRE, 2),
        land_mm=round(layout.land / MILLIMETRE, 2),
    )
    change = RimChange(
        after_mpa=rim.peak / MEGAPASCAL,
        uncertainty_mpa=rim.error / MEGAPASCAL if convergence.has_error else None,
        before_mpa=rim.uncut / MEGAPASCAL,
        place=rim.place,
        safety_factor=rim.safety_factor,
    )
    return result.model_copy(update={"cut": cut, "after": _row(after), "rim": change, "rim_stress": rim})


def _decided(result: RepairResult, repaired: Wheel) -> RepairResult:
    """A wheel that held before the cut, and does not after it, is not repaired."""
    assert result.after and result.cut
    before, after = holds(result.before), holds(result.after)
    if after is False and before is not False:
        return result.model_copy(update={"obstacle": "strength", "holds": False})
    name, content, notes = _solid_file(repaired)
    files = {"shop_files": (DRAWING_FILE, OUTLINE_FILE, name), "solids": {name: content}}
    outcome = {
        "repairable": True,
        "holds": after,
        "cut_depth_mm": result.cut.depth_mm,
        "warnings": (*result.warnings, *notes),
    }
    return result.model_copy(update=outcome | files)


def _solid_file(wheel: Wheel) -> tuple[str, bytes, list[str]]:
    announce("Building the repaired wheel")
    shape = whole_shape(wheel)
    assert isinstance(shape, Solid)
    with suppress_unsound():
        return WHEEL_FILE, step_file(shape), []
    note = f"The sectors could not be fused into one solid, so {SECTOR_FILE} holds one of the {shape.sectors}."
    return SECTOR_FILE, sector_step_file(shape), [note]


def _with_modes(result: RepairResult, variants: Sequence[Variant], wheels: Sequence[Wheel], plan: Plan) -> RepairResult:
    solved = []
    for variant, wheel in zip(variants, wheels, strict=True):
        with located(variant.document.name), working_on(variant.name):
            announce("finding the natural frequencies")
            (found,) = solve_case_modes(variant.case, wheel, plan, variant.case.found_materials())
            solved.append(Solved(variant, plan, found.vibration, None))
    before, after = solved
    warnings = [f"{one.label}: {text}" for one in solved for text in cautions.warnings(one.vibration)]
    with located(before.variant.document.name):
        modes = {"modes_before": wheel_modes(before, None, ""), "modes_after": wheel_modes(after, before, "")}
    texts = {
        "warnings": (*result.warnings, *warnings),
        "assumptions": (*result.assumptions, *cautions.assumptions(after.vibration)),
    }
    return result.model_copy(update={**modes, **texts, "modes": (*mode_rows(before), *mode_rows(after))})
