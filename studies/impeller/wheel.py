"""The wheel of each variant, and what a result says about it."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

from ...core.errors import located
from ...core.progress import announce
from ...core.time_budget import time_budget
from ...core.wording import all_of
from ...geometry.blading.gas_path import GasPath
from ...geometry.blading.options import Blading
from ...geometry.blading.reader import read_gas_path
from ...geometry.designs import design_wheel
from ...geometry.imported.options import WheelFile
from ...geometry.sizing.duty import SizingRules
from ...geometry.wheel import Wheel
from .case import ImpellerCase, Variant
from .facts import assumed_values, wheel_facts

BLADING_PATHS = ("file", "hub", "shroud", "main", "splitter")


def prepare_wheels(variants: Sequence[Variant]) -> tuple[list[Variant], list[Wheel]]:
    """Each variant as it is to be solved, and its wheel. Equal geometry is sized or imported once."""
    by_geometry: dict[Hashable, Wheel] = {}
    for variant in variants:
        if geometry_key(variant) not in by_geometry:
            with time_budget(variant.case.mesh.max_time):
                by_geometry[geometry_key(variant)] = prepare_wheel(variant)
    wheels = [by_geometry[geometry_key(variant)] for variant in variants]
    return [with_usual_support(one, wheel.has_bore) for one, wheel in zip(variants, wheels, strict=True)], wheels


def with_usual_support(variant: Variant, has_bore: bool) -> Variant:
    """A wheel with no bore is free unless the case says otherwise."""
    is_held = has_bore or variant.case.support.is_stated
    return variant if is_held else replace(variant, case=variant.case.with_free_bore())


def geometry_key(variant: Variant) -> Hashable:
    case = variant.case
    return (case.geometry,) if isinstance(case.geometry, WheelFile) else (case.duty, case.sizing, case.geometry)


def case_warnings(case: ImpellerCase, wheel: Wheel) -> tuple[str, ...]:
    if wheel.findings is None:
        return (*wheel.warnings, *_idle_tables(case), *_assumptions(wheel))
    bore = wheel.findings.bore_shape
    unfit = f"The bore is {bore.words}, but the shrink fit is solved as on a round one, so it is only a guide."
    is_unfit = case.support.kind == "shrink-fit" and not bore.is_round
    return (*wheel.warnings, *_idle_tables(case), *([unfit] if is_unfit else []))


def _idle_tables(case: ImpellerCase) -> tuple[str, ...]:
    keys = case.geometry
    source = "geometry.file" if isinstance(keys, WheelFile) else "geometry.blading" if keys.blading else ""
    duty = "[duty] gives at most the speed" if case.duty and source else ""
    if not isinstance(keys, WheelFile) and keys.is_twisted and not case.duty:
        source = source or "its dimensions"
    sizing = "[sizing] has no effect" if case.sizing != SizingRules() and source else ""
    sound = ["This is the sound wheel: only `romashka repair` reads [damage]."] if case.damage else []
    return (*(f"The wheel comes from {source}, so {idle}." for idle in (duty, sizing) if idle), *sound)


def _assumptions(wheel: Wheel) -> tuple[str, ...]:
    """Whoever sizes a wheel expects defaults. Whoever has a real one must know where ours differs from it."""
    assumed = assumed_values(wheel.impeller) if wheel.impeller and not wheel.impeller.sizing else {}
    listed = all_of([f"{key} = {value}" for key, value in assumed.items()])
    return (f"These keys of [geometry] are not given, and are assumed: {listed}.",) if assumed else ()


def located_blading(variant: Variant) -> Blading | None:
    """The case's blade files, wherever the program runs."""
    keys = None if isinstance(variant.case.geometry, WheelFile) else variant.case.geometry.blading
    paths = {key: getattr(keys, key) for key in BLADING_PATHS} if keys else {}
    return keys and keys.model_copy(update={key: str(variant.document.path(at)) for key, at in paths.items() if at})


def prepare_wheel(variant: Variant, gas_path: GasPath | None = None) -> Wheel:
    """`gas_path` is what its blade files hold, if they have been read."""
    case = variant.case
    with located(variant.document.name):
        if isinstance(case.geometry, WheelFile):
            path = variant.document.path(case.geometry.file or "")
            announce(f"Reading {path.name}")
            wheel = Wheel.from_file(path, **{key: value for key, value in case.geometry if key != "file"})
            announce("; ".join(f"{label}: {text}" for label, text in wheel_facts(wheel)))
            for decision in wheel.warnings:
                announce(decision)
            return wheel
        if gas_path is None and (blading := located_blading(variant)):
            gas_path = read_gas_path(blading)
        return Wheel(design_wheel(case.geometry, case.duty, case.sizing, gas_path))


def wheel_warnings(variants: Sequence[Variant], wheels: Sequence[Wheel]) -> list[str]:
    """The base's, then under its name what else holds for the first variant of each other wheel."""
    names: dict[tuple[Wheel, tuple[str, ...]], str] = {}
    for variant, wheel in zip(variants, wheels, strict=True):
        names.setdefault((wheel, case_warnings(variant.case, wheel)), variant.name)
    base = case_warnings(variants[0].case, wheels[0])
    others = [(name, text) for (_, texts), name in names.items() for text in texts if text not in base]
    return [*base, *(f"Variant '{name}': {text}" for name, text in others)]


def filled_inputs(variants: Sequence[Variant], wheels: Sequence[Wheel]) -> dict[str, Any]:
    """The case as one table with every default filled in; a variant holds what differs from the base."""
    base, *others = (_filled(variant, wheel) for variant, wheel in zip(variants, wheels, strict=True))
    changes = {variant.name: _changes(base, table) for variant, table in zip(variants[1:], others, strict=True)}
    return base | ({"variants": changes} if changes else {})


def _filled(variant: Variant, wheel: Wheel) -> dict[str, Any]:
    geometry = wheel.impeller.as_dimensions() if wheel.impeller else variant.case.geometry
    table = variant.case.model_copy(update={"geometry": geometry, "load": variant.case.load_table}).as_table()
    unused = {"modes", "spin_test", "damage", "sweep", "optimise"} | (set() if wheel.impeller else {"sizing"})
    return {key: value for key, value in table.items() if key not in unused and value != {}}


def _changes(base: dict[str, Any], table: dict[str, Any]) -> dict[str, Any]:
    return {
        key: _changes(base[key], value) if isinstance(value, dict) and isinstance(base.get(key), dict) else value
        for key, value in table.items()
        if base.get(key) != value
    }
