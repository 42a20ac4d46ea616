"""A loaded wheel as the finite elements see it. Stress, vibration and exported decks all start here."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arrays import Flags, Floats, Integers
from ..core.cylindrical import polar_axes, radii_of
from ..fem.elements.mapping import gauss_points
from ..fem.load_case import SurfaceMass
from ..fem.model import Anisotropic, Isotropic, MaterialField, Mesh, Supports
from ..fem.recovery import NodeSides, node_sides
from ..fem.tensors import IDENTITY
from ..geometry.designs import Design
from ..geometry.wheel import WheelMesh
from ..materials.elasticity import strain_rotation
from ..materials.isotropic import IsotropicMaterial
from ..materials.laminates.laminate import Laminate
from ..materials.material import Material
from ..materials.temperature import ROOM_TEMPERATURE
from .layups.mixture import Constituent, Mixture
from .layups.zones import Zone, find_zones, zone_shares
from .loads.checks import check_loading
from .loads.load import Load
from .loads.passage import bore_faces, find_passage
from .loads.support import Support
from .loads.surface_loads import coated_faces


@dataclass(frozen=True, eq=False)
class WheelModel:
    """One mesh in one material. On a shrink fit the wheel is free, and the shaft acts on it as a pressure."""

    mesh: WheelMesh
    material: Material
    load: Load
    support: Support
    zones: tuple[Zone, ...]
    warnings: tuple[str, ...]

    @property
    def impeller(self) -> Design | None:
        return self.mesh.wheel.impeller

    @property
    def shaft(self) -> IsotropicMaterial | None:
        return self.support.shaft(self.material)

    @property
    def body(self) -> Mesh:
        return Mesh(self.mesh.points, self.mesh.cells)

    @property
    def supports(self) -> Supports:
        is_fixed = self.support.kind == "fixed"
        fixed = np.unique(bore_faces(self.mesh, 'support.kind = "fixed"')) if is_fixed else np.empty(0, np.int64)
        return Supports(
            fixed=fixed, sectors=self.mesh.sectors, ties=self.mesh.ties, interpolated=self.mesh.interpolated
        )

    @property
    def coating(self) -> SurfaceMass | None:
        return SurfaceMass(coated_faces(self.mesh), self.load.coating) if self.load.coating else None

    @property
    def has_plies(self) -> bool:
        return any(isinstance(zone.material, Laminate) for zone in self.zones)

    def temperature_at(self, points: Floats) -> Floats:
        eye, tip = self.load.temperatures or (ROOM_TEMPERATURE, ROOM_TEMPERATURE)
        if eye == tip:
            return np.full(points.shape[:-1], eye)
        return eye + (tip - eye) * find_passage(self.mesh).rise(points)

    @property
    def eye_temperature(self) -> float:
        return self.load.temperatures[0] if self.load.temperatures else ROOM_TEMPERATURE

    def by_element(self, values: Sequence[float]) -> Floats:
        """One value for each zone, given to its elements."""
        by_element = np.empty(len(self.mesh.cells))
        for zone, value in zip(self.zones, values, strict=True):
            by_element[zone.elements] = value
        return by_element

    def densities(self) -> Floats:
        return self.by_element([zone.material.density for zone in self.zones])

    def group_of(self, zone: Zone) -> int:
        """Zones of one material share a number, and stress is averaged among their elements only."""
        return list(dict.fromkeys(one.material for one in self.zones)).index(zone.material)

    @cached_property
    def groups(self) -> Integers | None:
        """Of each element; None in a wheel of one material. Elements that hold a mixture form the last group."""
        numbers = np.array([self.group_of(zone) for zone in self.zones])
        if not numbers.any():
            return None
        shares = zone_shares(self.zones, self.impeller, gauss_points(self.body).reshape(-1, 3))
        of_group = np.arange(numbers.max() + 1)[:, None] == numbers
        is_pure = (of_group @ shares).reshape(len(of_group), -1, 4).min(axis=2) > 1 - 1e-9
        return np.where(is_pure.any(axis=0), is_pure.argmax(axis=0), len(of_group))

    @cached_property
    def metal_nodes(self) -> tuple[tuple[IsotropicMaterial, Flags], ...]:
        """Each isotropic zone's material, with whether each node belongs to it."""
        count, cells = len(self.mesh.points), self.mesh.cells
        if isinstance(self.material, IsotropicMaterial):
            return ((self.material, np.ones(count, bool)),)
        return tuple(
            (zone.material, np.isin(np.arange(count), cells[zone.elements]))
            for zone in self.zones
            if isinstance(zone.material, IsotropicMaterial)
        )

    @cached_property
    def sides(self) -> NodeSides:
        return node_sides(self.mesh.cells, len(self.mesh.points), self.groups)[0]

    def material_field(self) -> MaterialField:
        """Stiffness at the working temperature, and density."""
        material = self.material
        if not isinstance(material, IsotropicMaterial):
            stiffness = self._mixture(gauss_points(self.body).reshape(-1, 3)).stiffness().reshape(-1, 4, 6, 6)
            return MaterialField(Anisotropic(stiffness), self.densities(), groups=self.groups)
        modulus = material.youngs_modulus
        if self.load.temperatures:
            modulus = material.modulus_at(self.temperature_at(self.mesh.points[self.mesh.cells[:, :4]].mean(axis=1)))
        return MaterialField(Isotropic(modulus, material.poisson_ratio), material.density)

    def thermal_strain(self) -> Floats | None:
        """(elements, 4, 6): the free strain at the Gauss points, if the load has a temperature."""
        if self.load.temperatures is None:
            return None
        return self._mixture(gauss_points(self.body).reshape(-1, 3)).thermal_strain().reshape(-1, 4, 6)

    @cached_property
    def at_nodes(self) -> Mixture:
        return self._mixture(self.mesh.points)

    def bore_expansion(self, thermal_strain: Floats) -> float:
        """The free hoop strain of the innermost material. A fixed bore follows it, as on a shaft that warms with it."""
        centres = self.mesh.points[self.mesh.cells[:, :4]].mean(axis=1)
        inner = radii_of(self.mesh.points)[self.mesh.cells].min(axis=1)
        near = np.flatnonzero(inner <= 1.001 * inner.min())
        in_polar_axes = strain_rotation(polar_axes(centres[near])) @ thermal_strain[near].swapaxes(1, 2)
        return float(in_polar_axes[:, 1].mean())

    def split_thermal_strain(self, thermal_strain: Floats, centre_height: float) -> tuple[Floats, Floats]:
        """The wheel first swells evenly with its bore, without stress: that displacement, and the strain left over."""
        swelling = self.bore_expansion(thermal_strain)
        rest = thermal_strain - swelling * IDENTITY
        if np.abs(rest).max() <= 1e-9 * abs(swelling):
            rest[:] = 0  # rounding only, on which the solver would spend its iterations
        points, fixed = self.mesh.points, self.supports.fixed
        return swelling * (points - [0, 0, points[fixed, 2].mean() if len(fixed) else centre_height]), rest

    def _mixture(self, points: Floats) -> Mixture:
        temperatures, constituents = self.temperature_at(points), []
        for zone, shares in zip(self.zones, zone_shares(self.zones, self.impeller, points), strict=True):
            if len(here := np.flatnonzero(shares)):
                values = points[here], shares[here], temperatures[here]
                constituents.append(Constituent(self.mesh, self.impeller, zone, here, *values))
        return Mixture(len(points), tuple(constituents))


def wheel_model(mesh: WheelMesh, material: Material, load: Load, support: Support) -> WheelModel:
    zones, warnings = find_zones(mesh, mesh.wheel.impeller, material), check_loading(material, load, support)
    return WheelModel(mesh, material, load, support, zones, warnings)
