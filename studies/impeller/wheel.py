"""A variant's wheel, whether sized from a duty or brought from a file, behind one interface."""

import threading
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...geometry.cad import build_solid
from ...geometry.design import design_impeller
from ...geometry.duty import SizingRules
from ...geometry.impeller import Impeller
from ...geometry.importing.imported import ImportedWheel
from ...geometry.importing.options import WheelFile
from ...geometry.importing.wheel import import_wheel
from ...geometry.meshing import mesh_impeller, mesh_solid
from ...geometry.places import REGION_WORDS, place_in_words
from ...geometry.sizing import size_wheel
from ...geometry.solid import MeshDensity, Solid
from ...geometry.wheel_mesh import Region, WheelMesh
from ...inputs.arrays import Floats
from ...inputs.errors import located
from ...inputs.progress import announce
from ...inputs.units import format_quantity
from .case import ImpellerCase, Variant


@dataclass(frozen=True, eq=False)
class Wheel:
    """Variants that differ only in loads or materials share one of these, and with it their first mesh."""

    design: Impeller | ImportedWheel
    warnings: tuple[str, ...]
    _first_meshes: dict[float, WheelMesh] = field(default_factory=dict)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def impeller(self) -> Impeller | None:
        return self.design if isinstance(self.design, Impeller) else None

    @property
    def is_given_mesh(self) -> bool:
        return isinstance(self.design, ImportedWheel) and isinstance(self.design.shape, WheelMesh)

    def solid(self) -> Solid | None:
        """None for a given mesh."""
        shape = build_solid(self.design) if isinstance(self.design, Impeller) else self.design.shape
        return shape if isinstance(shape, Solid) else None

    def mesh(self, density: MeshDensity) -> WheelMesh:
        """A given mesh is returned as it is."""
        if density.spots:
            return self._mesh(density)
        with self._lock:
            if density.scale not in self._first_meshes:
                self._first_meshes[density.scale] = self._mesh(density)
            return self._first_meshes[density.scale]

    def facts(self) -> list[tuple[str, str]]:
        """The main dimensions, or what was found in the file."""
        return _impeller_facts(self.design) if isinstance(self.design, Impeller) else self.design.findings.rows()

    def place(self, point: Floats, region: Region) -> str:
        """Where a point of the surface lies, in words."""
        if isinstance(self.design, Impeller):
            return place_in_words(self.design, point, region)
        radius = f"at radius {1e3 * np.hypot(*point[:2]):.4g} mm"
        return radius if region == Region.OTHER else f"{REGION_WORDS[region]}, {radius}"

    def user_point(self, point: Floats) -> Floats:
        """A point of the mesh in the frame of the user's file."""
        return point if isinstance(self.design, Impeller) else self.design.placement.to_file(point)

    def _mesh(self, density: MeshDensity) -> WheelMesh:
        if isinstance(self.design, Impeller):
            return mesh_impeller(self.design, density)
        shape = self.design.shape
        return mesh_solid(shape, density) if isinstance(shape, Solid) else shape


def _impeller_facts(wheel: Impeller) -> list[tuple[str, str]]:
    lengths = ("outer_diameter", "eye_diameter", "bore_diameter", "outlet_width", "blade_thickness", "fillet_radius")
    angles = (format_quantity(angle, "°", 3) for angle in (wheel.inlet_blade_angle, wheel.outlet_blade_angle))
    return [
        *((name.replace("_", " ").capitalize(), format_quantity(getattr(wheel, name), "mm")) for name in lengths),
        ("Blades", str(wheel.blade_count)),
        ("Blade angles, inlet and outlet", ", ".join(angles).replace(" °", "°")),
        (
            "Daisy cut",
            f"{format_quantity(wheel.daisy.depth, 'mm')} deep, {wheel.daisy.discs}" if wheel.daisy else "none",
        ),
        ("Model", "the full wheel" if wheel.full_wheel else f"one sector of {wheel.sectors}"),
    ]


def prepare_wheels(variants: Sequence[Variant]) -> list[Wheel]:
    """One wheel for each variant; equal geometry is sized or imported once."""
    wheels: dict[Hashable, Wheel] = {}
    for variant in variants:
        if geometry_key(variant) not in wheels:
            wheels[geometry_key(variant)] = prepare_wheel(variant)
    return [wheels[geometry_key(variant)] for variant in variants]


def geometry_key(variant: Variant) -> Hashable:
    case = variant.case
    if isinstance(case.geometry, WheelFile):
        return case.geometry, _idle_tables(case)
    return case.duty, case.sizing, case.geometry


def _idle_tables(case: ImpellerCase) -> tuple[str, ...]:
    """Warnings for a wheel from a file."""
    duty = "[duty] gives at most the speed" if case.duty else ""
    sizing = "[sizing] has no effect" if case.sizing != SizingRules() else ""
    return tuple(f"The wheel comes from geometry.file, so {idle}." for idle in (duty, sizing) if idle)


def prepare_wheel(variant: Variant) -> Wheel:
    case = variant.case
    with located(variant.document.name):
        if isinstance(case.geometry, WheelFile):
            path = variant.document.path(case.geometry.file or "")
            announce(f"Reading {path.name}")
            imported = import_wheel(path, case.geometry)
            announce("; ".join(f"{label}: {text}" for label, text in imported.findings.rows()))
            return Wheel(imported, imported.warnings + _idle_tables(case))
        assert case.duty is not None
        impeller = design_impeller(size_wheel(case.duty, case.sizing), case.geometry)
    return Wheel(impeller, impeller.warnings)


def wheel_warnings(variants: Sequence[Variant], wheels: Sequence[Wheel]) -> list[str]:
    """The base's, then under its name what else holds for the first variant of each other wheel."""
    base, names = wheels[0], {}
    for variant, wheel in zip(variants, wheels, strict=True):
        names.setdefault(wheel, variant.name)
    others = [(name, text) for wheel, name in names.items() for text in wheel.warnings if text not in base.warnings]
    return [*base.warnings, *(f"Variant '{name}': {text}" for name, text in others)]


def filled_inputs(variants: Sequence[Variant], wheels: Sequence[Wheel]) -> dict[str, Any]:
    """The case as one table with every default filled in; a variant holds what differs from the base."""
    base, *others = (_filled(variant, wheel) for variant, wheel in zip(variants, wheels, strict=True))
    changes = {variant.name: _changes(base, table) for variant, table in zip(variants[1:], others, strict=True)}
    return base | ({"variants": changes} if changes else {})


def _filled(variant: Variant, wheel: Wheel) -> dict[str, Any]:
    geometry = wheel.impeller.as_dimensions() if wheel.impeller else variant.case.geometry
    table = variant.case.model_copy(update={"geometry": geometry, "load": variant.case.rated_load}).as_table()
    unused = {"modes", "sweep", "optimise"} | (set() if wheel.impeller else {"sizing"})
    return {key: value for key, value in table.items() if key not in unused and value != {}}


def _changes(base: dict[str, Any], table: dict[str, Any]) -> dict[str, Any]:
    return {
        key: _changes(base[key], value) if isinstance(value, dict) and isinstance(base.get(key), dict) else value
        for key, value in table.items()
        if base.get(key) != value
    }
