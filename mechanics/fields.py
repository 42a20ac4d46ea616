"""The solved fields of a wheel in one material, and the scalar maps that can be drawn from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from ..core.arrays import Floats
from ..core.cylindrical import radial_component
from ..fem.tensors import hoop_stress, principal_stresses, radial_stress, von_mises
from ..geometry.solid import Point, as_point
from ..geometry.solid_mesh import SolidMesh
from ..inputs.unit_names import MEGAPASCAL, MILLIMETRE

VON_MISES, DISPLACEMENT = "von_mises_mpa", "total_displacement_mm"
SAFETY_FACTOR, PLASTIC_STRAIN = "safety_factor", "plastic_strain_percent"
MAX_SAFETY_FACTOR = 1000.0  # stands for more, where there is next to no stress


@dataclass(frozen=True)
class Extreme:
    """The worst value of a scalar map, in that map's unit, and its place."""

    value: float
    point: Point


@dataclass(frozen=True, eq=False)
class WheelFields:
    """Nodal results on a wheel or on one sector of it, in SI."""

    title: str  # for pictures
    material: str
    mesh: SolidMesh
    displacement: Floats  # (nodes, 3)
    stress: Floats  # (nodes, 6): xx, yy, zz, xy, yz, xz
    peak_point: Point
    peak_value: float  # the von Mises stress behind the safety factor; a singular edge may show more
    plastic_strain: Floats | None = None  # (nodes,), after a spin test; the fields above are then those left at rest
    safety_factor: Floats | None = None  # (nodes,), under load
    extremes: Mapping[str, Extreme] = field(default_factory=dict)  # of those two, with singular edges left out

    def extreme(self, name: str) -> Extreme:
        """The one that the results state, where they state one; otherwise the nodal value of the largest size."""
        if name == VON_MISES:
            return Extreme(self.peak_value / MEGAPASCAL, self.peak_point)
        if name in self.extremes:
            return self.extremes[name]
        values = SCALAR_MAPS[name].values(self)
        node = int(values.argmin() if name == SAFETY_FACTOR else np.abs(values).argmax())
        return Extreme(float(values[node]), as_point(self.mesh.points[node]))

    @property
    def map_names(self) -> list[str]:
        """The keys of `SCALAR_MAPS` that these fields have."""
        optional = {SAFETY_FACTOR: self.safety_factor, PLASTIC_STRAIN: self.plastic_strain}
        return [name for name in SCALAR_MAPS if optional.get(name, self.stress) is not None]

    @property
    def largest_displacement(self) -> float:
        return largest_magnitude(self.displacement)


def largest_magnitude(vectors: Floats) -> float:
    return float(np.linalg.norm(vectors, axis=1).max())


@dataclass(frozen=True)
class ScalarMap:
    """A nodal scalar that is the same in every sector, with its values in `unit`."""

    title: str
    unit: str
    values: Callable[[WheelFields], Floats]

    @property
    def label(self) -> str:
        return ", ".join(filter(None, [self.title, self.unit]))


def _stress_map(title: str, measure: Callable[[Floats, Floats], Floats]) -> ScalarMap:
    return ScalarMap(title, "MPa", lambda fields: measure(fields.stress, fields.mesh.points) / MEGAPASCAL)


def _displacement_map(title: str, measure: Callable[[Floats, Floats], Floats]) -> ScalarMap:
    return ScalarMap(title, "mm", lambda fields: measure(fields.displacement, fields.mesh.points) / MILLIMETRE)


# The keys name the arrays in VTU files and in pyvista meshes.
SCALAR_MAPS = {
    VON_MISES: _stress_map("Von Mises stress", lambda stress, _: von_mises(stress)),
    SAFETY_FACTOR: ScalarMap("Safety factor", "", lambda fields: np.asarray(fields.safety_factor)),
    PLASTIC_STRAIN: ScalarMap("Plastic strain", "%", lambda fields: 100 * np.asarray(fields.plastic_strain)),
    "max_principal_mpa": _stress_map("Largest principal stress", lambda stress, _: principal_stresses(stress)[:, 0]),
    "min_principal_mpa": _stress_map("Least principal stress", lambda stress, _: principal_stresses(stress)[:, 2]),
    "hoop_stress_mpa": _stress_map("Hoop stress", hoop_stress),
    "radial_stress_mpa": _stress_map("Radial stress", radial_stress),
    DISPLACEMENT: _displacement_map("Total displacement", lambda moved, _: np.linalg.norm(moved, axis=1)),
    "radial_displacement_mm": _displacement_map("Radial displacement", radial_component),
    "axial_displacement_mm": _displacement_map("Axial displacement", lambda moved, _: moved[:, 2]),
}


def point_arrays(fields: WheelFields) -> dict[str, Floats]:
    """Every nodal array that users get, named with its unit."""
    scalars = {name: SCALAR_MAPS[name].values(fields) for name in fields.map_names}
    return scalars | {"displacement_mm": fields.displacement / MILLIMETRE, "stress_mpa": fields.stress / MEGAPASCAL}
