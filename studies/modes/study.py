"""The study of resonance."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...inputs.document import Overrides, Source
from ...inputs.errors import located
from ...inputs.progress import announce
from ...post.folder import file_stem
from ..impeller.case import Variant, read_variants
from ..impeller.wheel import Wheel, filled_inputs, prepare_wheels
from ..loading.solve import solve_wheel
from ..stress.solving import check_variant, solve_variant
from ..stress.track import Track
from . import cautions
from .assess import Solved, mode_rows, mode_shapes, wheel_modes
from .fatigue import missing_data
from .meshing import modal_mesh
from .plan import Plan, make_plan
from .result import ModesResult
from .solving import solve_vibration


def modes(source: Source, *, overrides: Overrides | None = None) -> ModesResult:
    """Natural frequencies, resonances, fatigue and balance of every variant of an impeller case in every material.

    `source` is a case file or the same tables as a mapping; `overrides` holds values by dotted key.
    """
    variants = read_variants(source, overrides)
    for variant in variants:
        check_variant(variant)
    plans = [make_plan(variant) for variant in variants]
    wheels = prepare_wheels(variants)
    solved = [one for parts in zip(variants, wheels, plans, strict=True) for one in _solve_variant(*parts)]
    bases = {one.material: one for one in solved if one.variant is variants[0]}
    records = []
    for number, one in enumerate(solved, start=1):
        base = None if one.variant is variants[0] else bases.get(one.material)
        with located(one.variant.document.name):
            records.append(wheel_modes(one, base, f"{number}-{file_stem(one.variant.name, one.material)}.npz"))
    warnings = [text for one in solved for text in _warnings(one)]
    return ModesResult(
        inputs=_inputs(variants, wheels, plans),
        warnings=tuple(dict.fromkeys(warnings)),
        modes=tuple(row for one in solved for row in mode_rows(one)),
        results=tuple(records),
        assumptions=tuple(dict.fromkeys(text for one in solved for text in _assumptions(one))),
        shapes=tuple(map(mode_shapes, solved)),
    )


def _solve_variant(variant: Variant, wheel: Wheel, plan: Plan) -> list[Solved]:
    case, solved = variant.case, []
    with located(variant.document.name):
        announce(f"{variant.name}: meshing, and solving for the steady stress")
        mesh, materials = modal_mesh(wheel, case), case.found_materials()
        states = solve_wheel(mesh, wheel.impeller, materials, case.rated_load, case.support, case.material)
        for state, track in zip(states, _static_tracks(variant, wheel, plan), strict=True):
            announce(f"{variant.name}: modes in {state.material.name}, {state.unknowns:,} unknowns")
            solved.append(Solved(variant, wheel, solve_vibration(wheel, state, plan), track))
    return solved


def _static_tracks(variant: Variant, wheel: Wheel, plan: Plan) -> Sequence[Track | None]:
    """The peak as `run` finds it, for each material whose life in starts can be given."""
    materials = variant.case.found_materials()
    has_data = [plan.rated > 0 and missing_data(material) is None for material in materials]
    names = tuple(name for name, known in zip(variant.case.materials, has_data, strict=True) if known)
    if not names:
        return [None] * len(materials)
    chosen = replace(variant, case=variant.case.model_copy(update={"materials": names}))
    tracks = iter(solve_variant(chosen, wheel).tracks)
    return [next(tracks) if known else None for known in has_data]


def _warnings(solved: Solved) -> list[str]:
    own = [f"{solved.label}: {text}" for text in cautions.warnings(solved.vibration)]
    tolerance = solved.variant.case.mesh.tolerance
    if solved.track and not solved.wheel.is_given_mesh and (error := solved.track.step.stress_error) > tolerance:
        own.append(
            f"{solved.label}: the life in starts rests on a peak stress known only to ± {100 * error:.0f} %, and "
            "is far less certain than that; let the mesh refine (see the [mesh] table)."
        )
    return [*solved.wheel.warnings, *solved.vibration.state.warnings, *own]


def _assumptions(solved: Solved) -> list[str]:
    return [*cautions.assumptions(solved.vibration), *solved.vibration.state.material.notes]


def _inputs(variants: Sequence[Variant], wheels: Sequence[Wheel], plans: Sequence[Plan]) -> dict[str, Any]:
    inputs = filled_inputs(variants, wheels)
    base, *others = (plan.filled().as_table() for plan in plans)
    for variant, table in zip(variants[1:], others, strict=True):
        if changes := {key: value for key, value in table.items() if base.get(key) != value}:
            inputs["variants"][variant.name]["modes"] = changes
    return inputs | {"modes": base}
