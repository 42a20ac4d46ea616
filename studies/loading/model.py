"""A wheel's case as the finite elements see it. Stress, vibration and exported decks all start here."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ...fem.load_case import SurfaceMass
from ...fem.mapping import gauss_points
from ...fem.model import Anisotropic, Isotropic, MaterialField, Mesh, Supports
from ...fem.tensors import IDENTITY
from ...geometry.impeller import Impeller
from ...geometry.wheel_mesh import Region, WheelMesh
from ...inputs.arrays import Flags, Floats, Integers
from ...materials.elasticity import isotropic_stiffness, strain_rotation
from ...materials.isotropic import IsotropicMaterial
from ...materials.laminate import Laminate
from ...materials.material import Material
from ...materials.stack import Stack
from ...materials.table import MaterialTable
from ...materials.temperature import ROOM_TEMPERATURE
from .case import Load, Support
from .checks import check_case, find_shaft
from .fibres import laminate_axes, laminate_depths
from .forces import coated_faces
from .passage import bore_faces, find_passage, polar_axes, radii_of
from .zones import Zone, find_zones, interface_nodes, stacks_at


@dataclass(frozen=True, eq=False)
class WheelModel:
    """One mesh in one material. On a shrink fit the wheel is free, and the shaft acts on it as a pressure."""

    wheel: WheelMesh
    impeller: Impeller | None
    material: Material
    load: Load
    support: Support
    shaft: IsotropicMaterial | None  # of a shrink fit
    zones: tuple[Zone, ...]
    warnings: tuple[str, ...]

    @property
    def mesh(self) -> Mesh:
        return Mesh(self.wheel.points, self.wheel.cells)

    @property
    def supports(self) -> Supports:
        is_fixed = self.support.kind == "fixed"
        fixed = np.unique(bore_faces(self.wheel, 'support.kind = "fixed"')) if is_fixed else np.empty(0, np.int64)
        return Supports(fixed=fixed, sectors=self.wheel.sectors, ties=self.wheel.ties)

    @property
    def coating(self) -> SurfaceMass | None:
        layer = self.load.coating
        return SurfaceMass(coated_faces(self.wheel), layer.thickness * layer.density) if layer else None

    @property
    def has_plies(self) -> bool:
        return any(isinstance(zone.material, Laminate) for zone in self.zones)

    def temperature_at(self, points: Floats) -> Floats:
        eye, tip = self.load.temperatures or (ROOM_TEMPERATURE, ROOM_TEMPERATURE)
        if eye == tip:
            return np.full(points.shape[:-1], eye)
        return eye + (tip - eye) * find_passage(self.wheel).rise(points)

    def by_element(self, values: list[float]) -> Floats:
        """One value for each zone, spread over its elements."""
        spread = np.empty(len(self.wheel.cells))
        for zone, value in zip(self.zones, values, strict=True):
            spread[zone.elements] = value
        return spread

    def material_field(self) -> MaterialField:
        """Stiffness at the working temperature, and density."""
        densities = [zone.material.density for zone in self.zones]
        elasticity = self._anisotropic() if self.has_plies else self._isotropic()
        if len(self.zones) == 1:
            return MaterialField(elasticity, densities[0])
        groups = self.by_element([zone.part for zone in self.zones]).astype(np.int64)
        return MaterialField(elasticity, self.by_element(densities), groups=groups)

    def thermal_strain(self) -> Floats | None:
        """(elements, 4, 6): the free strain at the Gauss points, if the case has a temperature."""
        if self.load.temperatures is None:
            return None
        points = gauss_points(self.mesh)
        strain = np.empty((*points.shape[:2], 6))
        for zone in self.zones:
            own, temperatures = points[zone.elements], self.temperature_at(points[zone.elements])
            if isinstance(zone.material, IsotropicMaterial):
                strain[zone.elements] = zone.material.thermal_strain(temperatures)[..., None] * IDENTITY
                continue
            expansion = np.empty((temperatures.size, 6))
            for here, stack, axes, depth in self._stacks(zone, zone.material, own.reshape(-1, 3)):
                expansion[here] = np.einsum("nij,nj->ni", strain_rotation(axes.swapaxes(1, 2)), stack.expansion(depth))
            strain[zone.elements] = expansion.reshape(-1, 4, 6) * (temperatures - ROOM_TEMPERATURE)[..., None]
        return strain

    def bore_expansion(self, thermal_strain: Floats) -> float:
        """The free hoop strain of the innermost material. A fixed bore follows it, as on a shaft that warms with it."""
        centres = self.wheel.points[self.wheel.cells[:, :4]].mean(axis=1)
        inner = radii_of(self.wheel.points)[self.wheel.cells].min(axis=1)
        near = np.flatnonzero(inner <= 1.001 * inner.min())
        in_polar_axes = strain_rotation(polar_axes(centres[near])) @ thermal_strain[near].swapaxes(1, 2)
        return float(in_polar_axes[:, 1].mean())

    def singular_edges(self) -> dict[str, Integers]:
        """The nodes of each kind of edge at which the support or a change of material makes the stress unbounded."""
        edges = {}
        if self.support.kind == "fixed":
            on_bore = self.wheel.face_regions == Region.BORE
            edges["edge of the fixed bore"] = np.intersect1d(self.wheel.faces[on_bore], self.wheel.faces[~on_bore])
        if len({self._elastic_identity(zone) for zone in self.zones}) > 1:
            edges["joint between parts"] = np.intersect1d(interface_nodes(self.wheel, self.zones), self.wheel.faces)
        return edges

    def _elastic_identity(self, zone: Zone) -> object:
        material = zone.material
        if isinstance(material, Laminate) or self.load.temperatures:
            return zone.part
        return material.youngs_modulus, material.poisson_ratio

    def _isotropic(self) -> Isotropic:
        materials = [zone.material for zone in self.zones if isinstance(zone.material, IsotropicMaterial)]
        if len(materials) == 1 and self.load.temperatures is None:
            return Isotropic(materials[0].youngs_modulus, materials[0].poisson_ratio)
        moduli = self.temperature_at(self.wheel.points[self.wheel.cells[:, :4]].mean(axis=1))
        for zone, material in zip(self.zones, materials, strict=True):
            moduli[zone.elements] = material.modulus_at(moduli[zone.elements])
        return Isotropic(moduli, self.by_element([material.poisson_ratio for material in materials]))

    def _anisotropic(self) -> Anisotropic:
        points = gauss_points(self.mesh)
        stiffness = np.empty((*points.shape[:2], 6, 6))
        for zone in self.zones:
            own, material = points[zone.elements], zone.material
            if isinstance(material, IsotropicMaterial):
                moduli = material.modulus_at(self.temperature_at(own))
                stiffness[zone.elements] = isotropic_stiffness(moduli, material.poisson_ratio)
                continue
            turned = np.empty((4 * len(own), 6, 6))
            for here, stack, axes, depth in self._stacks(zone, material, own.reshape(-1, 3)):
                rotation = strain_rotation(axes)
                turned[here] = rotation.swapaxes(1, 2) @ stack.stiffness(depth) @ rotation
            stiffness[zone.elements] = turned.reshape(-1, 4, 6, 6)
        return Anisotropic(stiffness)

    def _stacks(self, zone: Zone, laminate: Laminate, points: Floats) -> Iterator[tuple[Flags, Stack, Floats, Floats]]:
        axes = laminate_axes(laminate, self.impeller, zone.part, points)
        depth = laminate_depths(laminate, self.impeller, zone.part, self.wheel, self.wheel.cells[zone.elements], points)
        for here, stack in stacks_at(laminate, self.temperature_at(points)):
            yield here, stack, axes[here], depth[here]


def wheel_model(
    wheel: WheelMesh,
    impeller: Impeller | None,
    material: Material,
    load: Load,
    support: Support,
    own: Mapping[str, MaterialTable] | None = None,
) -> WheelModel:
    """`own` holds the case's own materials, among which the shaft's may be."""
    zones, shaft = find_zones(wheel, impeller, material), find_shaft(material, support, own)
    return WheelModel(wheel, impeller, material, load, support, shaft, zones, check_case(material, load, support, own))
