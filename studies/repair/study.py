"""The study of a daisy repair."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...core.errors import RomashkaError, located
from ...core.progress import announce, working_on
from ...core.time_budget import time_budget
from ...core.wording import all_of
from ...geometry.daisy.scallop import daisy_keys
from ...geometry.export.formats import sector_step_file, step_file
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
from ..stress.judgement import judge
from ..stress.variants import assess_variants
from .case import read_damage
from .layout import Layout, lay_out
from .result import Cut, RepairResult, RimChange

if TYPE_CHECKING:
    from ..stress.assess import Assessment
    from ..stress.rows import StressRow

DRAWING_FILE, OUTLINE_FILE = "cut.pdf", "cut.dxf"
WHEEL_FILE, SECTOR_FILE = "repaired.step", "repaired-sector.step"
NOTHING_CUT = dict.fromkeys(("cut_depth_mm", "cut", "after", "rim", "rim_stress", "modes_before", "modes_after"))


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
    damage = read_damage(base)
    check_variant(base)
    check_solver(base)
    case = base.case.model_copy(update={"materials": base.case.materials[:1], "damage": None})
    before, plan = Variant("before", case, base.document), make_plan(base)
    warm_up([before])
    began = time.monotonic()
    (before,), (wheel,) = prepare_wheels([before])
    with located(base.document.name), time_budget(case.mesh.max_time):
        layout = lay_out(wheel, damage)
        pairs = [(before, wheel), *([] if layout.obstacle else [_cut(before, wheel, layout)])]
    variants, wheels = zip(*pairs, strict=True)
    announce("Meshing and solving")
    assessed = assess_variants(variants, wheels, (time.monotonic() - began) / len(pairs), Region.DAISY_ROOT)
    rows = [one.row.model_copy(update={"fields_file": f"{one.row.variant}.vtu"}) for one in assessed]
    outcome = _too_deep(layout) if layout.obstacle else _outcome(layout, rows, assessed, wheels[1])
    modes = {} if layout.obstacle else _modes(variants, wheels, plan)
    warnings = [*_not_used(base, others), *layout.notes, *material_warnings([before]), *case_warnings(case, wheels[-1])]
    warnings += [
        *(text for one in assessed for text in one.warnings),
        *outcome.pop("warnings"),
        *modes.pop("warnings", ()),
    ]
    assumptions = [*(text for one in assessed for text in one.assumptions), *modes.pop("assumptions", ())]
    tables = {"damage": damage.model_copy(update={"margin": layout.damage.margin}), "modes": plan.filled()}
    return RepairResult(
        inputs=filled_inputs([before], [wheel]) | {name: table.as_table() for name, table in tables.items()},
        warnings=tuple(dict.fromkeys(warnings)),
        deepest_cut_mm=round(layout.deepest / MILLIMETRE, 1),
        before=rows[0],
        wheels=tuple(WheelFacts.of(variant.name, own) for variant, own in pairs),
        assumptions=tuple(dict.fromkeys(assumptions)),
        layout=layout,
        solved_fields=tuple(one.fields for one in assessed),
        **outcome | modes,
    )


def _cut(before: Variant, wheel: Wheel, layout: Layout) -> tuple[Variant, Wheel]:
    daisy = daisy_keys(layout.cuts[0])
    case = before.case.model_copy(update={"geometry": before.case.geometry.model_copy(update={"daisy": daisy})})
    return replace(before, name="after", case=case), wheel.with_daisy(daisy)


def _not_used(base: Variant, others: Sequence[Variant]) -> list[str]:
    unused = [
        *(f"the material {name}" for name in base.case.materials[1:]),
        *(f"variant '{one.name}'" for one in others),
    ]
    return [f"A repair is judged on the base case in its first material, without {all_of(unused)}."] if unused else []


def _too_deep(layout: Layout) -> dict[str, Any]:
    empty = {"modes": (), "shop_files": (), "solids": {}, "warnings": ()}
    return NOTHING_CUT | empty | {"repairable": False, "obstacle": layout.obstacle}


def _outcome(
    layout: Layout, rows: Sequence["StressRow"], assessed: Sequence["Assessment"], wheel: Wheel
) -> dict[str, Any]:
    """A wheel that held before the cut, and does not after it, is not repaired."""
    before, after = (one.solution for one in assessed)
    assert before and after
    rim, first = rim_stress(after.convergence, before.state, layout.cuts), layout.cuts[0]
    failed, fails = (any(judge(one)[0] == "bad" for one in (row, row.free_bore) if one) for row in rows)
    repairable = failed or not fails
    solids, warnings = _solids(wheel) if repairable else ({}, ())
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
        uncertainty_mpa=rim.error / MEGAPASCAL if after.convergence.has_error else None,
        before_mpa=rim.uncut / MEGAPASCAL,
        place=rim.place,
        safety_factor=rim.safety_factor,
    )
    return {
        "repairable": repairable,
        "obstacle": None if repairable else "strength",
        "cut_depth_mm": cut.depth_mm if repairable else None,
        **{"cut": cut, "after": rows[1], "rim": change, "rim_stress": rim},
        "shop_files": (DRAWING_FILE, OUTLINE_FILE, *solids) if repairable else (),
        **{"solids": solids, "warnings": warnings},
    }


def _solids(wheel: Wheel) -> tuple[dict[str, bytes], tuple[str, ...]]:
    announce("Building the repaired wheel")
    shape = whole_shape(wheel)
    assert isinstance(shape, Solid)
    try:
        return {WHEEL_FILE: step_file(shape)}, ()
    except RomashkaError as error:
        if shape.sectors == 1 or not error.bad_input:
            raise
    note = f"The sectors could not be fused into one sound solid, so {SECTOR_FILE} holds one of the {shape.sectors}."
    return {SECTOR_FILE: sector_step_file(shape)}, (note,)


def _modes(variants: Sequence[Variant], wheels: Sequence[Wheel], plan: Plan) -> dict[str, Any]:
    solved = []
    for variant, wheel in zip(variants, wheels, strict=True):
        with located(variant.document.name), working_on(variant.name):
            announce("finding the natural frequencies")
            (found,) = solve_case_modes(variant.case, wheel, plan, variant.case.found_materials())
            solved.append(Solved(variant, plan, found.vibration, None))
    before, after = solved
    with located(before.variant.document.name):
        return {
            "modes_before": wheel_modes(before, None, ""),
            "modes_after": wheel_modes(after, before, ""),
            "modes": (*mode_rows(before), *mode_rows(after)),
            "warnings": [f"{one.label}: {text}" for one in solved for text in cautions.warnings(one.vibration)],
            "assumptions": cautions.assumptions(after.vibration),
        }
