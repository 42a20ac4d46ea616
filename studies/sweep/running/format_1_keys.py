"""The names under which format 1 stored its points, so that those folders still resume.

They were digests of Python's text for the objects of version 0.1.0. That text is rebuilt here from fixed lists, which
must never change. A case that uses anything newer has no such name.
"""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any

from ....geometry.daisy.options import Daisy
from ....geometry.generated.dimensions import Dimensions
from ....geometry.imported.files import file_bytes
from ....geometry.imported.options import WheelFile
from ....geometry.sizing.duty import Duty, SizingRules
from ....geometry.wheel import Wheel
from ....inputs.case.section import Section
from ....materials.fatigue import Fatigue
from ....materials.isotropic import IsotropicMaterial
from ....materials.laminates.laminate import Laminate
from ....materials.laminates.ply import Ply
from ....materials.library import DESCRIPTIVE, find_material
from ....materials.material import Assembly
from ....materials.temperature import Retention
from ...impeller.case import ImpellerCase
from ...impeller.loads import Coating, LoadTable, SupportTable
from ...impeller.meshing import Meshing
from ...service.case import Service
from .outcome import FORMAT_1_VERSION

# For each class: its name then, followed by its fields then.
LAYOUTS = {
    Duty: "Duty speed tip_speed mass_flow inlet_density compression_ratio",
    SizingRules: """SizingRules outlet_width_ratio inlet_width_ratio inlet_diameter_ratio hub_diameter_ratio
        eye_diameter_ratio head_coefficient deviation incidence inlet_density_ratio relative_pitch
        blade_thickness_ratio hub_bend_ratio shroud_bend_ratio""",
    Dimensions: """Dimensions outer_diameter inlet_diameter hub_diameter eye_diameter inlet_width outlet_width
        inlet_blade_angle outlet_blade_angle blade_count blade_thickness hub_bend_radius shroud_bend_radius
        bore_diameter hub_disc_thickness hub_disc_rim_thickness shroud_thickness shroud_rim_thickness
        eye_ring_thickness eye_ring_length fillet_radius daisy full_wheel""",
    Daisy: "Daisy depth root_radius discs",
    WheelFile: "WheelFile file sectors unit axis origin solid bore_diameter full_wheel",
    LoadTable: """Load speed inlet_pressure outlet_pressure torque power temperature inlet_temperature
        outlet_temperature coating""",
    Coating: "Coating thickness density",
    SupportTable: "Support kind diametral_interference shaft_material shaft_inner_diameter friction",
    Service: "Service maximum_continuous overspeed required_safety_factor burst_utilisation",
    Meshing: "Meshing tolerance refine scale max_unknowns max_time set_distance",
    IsotropicMaterial: """IsotropicMaterial name density youngs_modulus poisson_ratio yield_strength ultimate_strength
        thermal_expansion modulus_retention yield_retention ultimate_retention expansion_retention temperature_limit
        fatigue notes""",
    Laminate: """Laminate name density ply layup axes matrix_modulus_retention matrix_strength_retention
        temperature_limit fatigue notes""",
    Assembly: "Assembly name hub blades shroud notes",
    Ply: """Ply moduli shear_moduli poisson_ratios tensile_strengths compressive_strengths shear_strengths
        thermal_expansions""",
    Retention: "Retention temperatures shares",
    Fatigue: "Fatigue endurance_limit curve",
}
TYPICAL = "these are typical figures, not design allowables. Use the certificate of the actual part."
# The library's notes then.
NOTES = {
    "30ХН2МФА": (
        "785 MPa yield and 880 MPa ultimate hold for 25 mm bar, not for a wheel-sized forging. A 100-500 mm forging of "
        "grade KP 490 has 490 and 655 MPa, which gives 0.62 of the safety factor: see the material "
        '"30ХН2МФА forging".',
    ),
    "17-4PH H900": (
        TYPICAL,
        "H900 is the strongest condition. The overaged conditions, such as H1150, are much weaker.",
    ),
    **dict.fromkeys(("30ХН2МФА forging", "13Cr4Ni", "Ti-6Al-4V", "Inconel 718", "Al 7075-T6"), (TYPICAL,)),
}


def sized_shape_key(case: ImpellerCase) -> str:
    return _digest(case.duty, case.sizing, case.geometry)


def file_shape_key(path: Path, options: WheelFile, wheel: Wheel) -> str:
    content = hashlib.sha256(file_bytes(path))
    if wheel.is_given_mesh:
        content.update(wheel.mesh().points.tobytes() + wheel.mesh().cells.tobytes())
    return _digest(content.hexdigest(), options.model_copy(update={"file": None}))


def point_key(variant: str, shape: str, case: ImpellerCase, with_separation: bool) -> str | None:
    if case.solver.given_keys():
        return None
    materials, support = case.found_materials(), case.found_support()
    shafts = [support.shaft(material) for material in materials]
    modes = json.dumps(case.modes, sort_keys=True, default=str) if with_separation else None
    tables = case.load_table, case.support, case.service, case.mesh
    return _digest(FORMAT_1_VERSION, variant, shape, materials, shafts, *tables, modes)


def _digest(*parts: object) -> str:
    return hashlib.sha256(_text(parts).encode(errors="backslashreplace")).hexdigest()[:32]


def _text(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(_text, value))}{',' * (len(value) == 1)})"
    if type(value) not in LAYOUTS:
        return repr(value)
    name, *known = LAYOUTS[type(value)].split()
    # A later field that is in use joins the text, which then matches no stored point.
    shown = [*known, *(field for field in _fields_in_use(value) if field not in (*known, *DESCRIPTIVE))]
    values = {field: _notes_then(value.notes) if field == "notes" else getattr(value, field) for field in shown}
    return f"{name}({', '.join(f'{field}={_text(own)}' for field, own in values.items())})"


def _notes_then(notes: tuple[str, ...]) -> tuple[str, ...]:
    then = {note: (note,) for note in notes}
    for name, released in NOTES.items():
        first, *others = find_material(name).notes
        then |= {first: tuple(f"{name}: {note}" for note in released)} | dict.fromkeys(others, ())
    return tuple(old for note in notes for old in then[note])


def _fields_in_use(value: Any) -> Iterable[str]:
    if isinstance(value, Section):
        return value.model_dump(exclude_defaults=True)
    assert is_dataclass(value)
    return [field.name for field in fields(value) if getattr(value, field.name) != field.default]
