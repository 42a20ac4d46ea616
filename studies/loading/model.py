"""A wheel's case as the finite elements see it. Stress, vibration and exported decks all start here."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...fem.load_case import SurfaceMass
from ...fem.mapping import gauss_points
from ...fem.model import Anisotropic, Isotropic, MaterialField, Mesh, Supports
from ...geometry.impeller import Impeller
from ...geometry.wheel_mesh import Region, WheelMesh
from ...inputs.arrays import Floats, Integers
from ...materials.elasticity import strain_rotation
from ...materials.isotropic import IsotropicMaterial
from ...materials.laminate import Laminate
from ...materials.material import Material
from ...materials.table import MaterialTable
from ...materials.temperature import ROOM_TEMPERATURE
from ...post.peak.singularities import FIXED_BORE
from .case import Load, Support
from .checks import check_case, find_shaft
from .forces import coated_faces
from .mixture import Constituent, Mixture
from .passage import bore_faces, find_passage, polar_axes, radii_of
from .zones import Zone, find_zones, zone_shares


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
        material = self.material
        if not isinstance(material, IsotropicMaterial):
            stiffness = self._mixture(gauss_points(self.mesh).reshape(-1, 3)).stiffness().reshape(-1, 4, 6, 6)
            return MaterialField(
                Anisotropic(stiffness), self.by_element([zone.material.density for zone in self.zones])
            )
        modulus = material.youngs_modulus
        if self.load.temperatures:
            modulus = material.modulus_at(self.temperature_at(self.wheel.points[self.wheel.cells[:, :4]].mean(axis=1)))
        return MaterialField(Isotropic(modulus, material.poisson_ratio), material.density)

    def thermal_strain(self) -> Floats | None:
        """(elements, 4, 6): the free strain at the Gauss points, if the case has a temperature."""
        if self.load.temperatures is None:
            return None
        return self._mixture(gauss_points(self.mesh).reshape(-1, 3)).thermal_strain().reshape(-1, 4, 6)

    @cached_property
    def at_nodes(self) -> Mixture:
        return self._mixture(self.wheel.points)

    def bore_expansion(self, thermal_strain: Floats) -> float:
        """The free hoop strain of the innermost material. A fixed bore follows it, as on a shaft that warms with it."""
        centres = self.wheel.points[self.wheel.cells[:, :4]].mean(axis=1)
        inner = radii_of(self.wheel.points)[self.wheel.cells].min(axis=1)
        near = np.flatnonzero(inner <= 1.001 * inner.min())
        in_polar_axes = strain_rotation(polar_axes(centres[near])) @ thermal_strain[near].swapaxes(1, 2)
        return float(in_polar_axes[:, 1].mean())

    def singular_edges(self) -> dict[str, Integers]:
        """The nodes of each kind of edge at which the support makes the stress unbounded."""
        if self.support.kind != "fixed":
            return {}
        on_bore = self.wheel.face_regions == Region.BORE
        return {FIXED_BORE: np.intersect1d(self.wheel.faces[on_bore], self.wheel.faces[~on_bore])}

    def _mixture(self, points: Floats) -> Mixture:
        temperatures, constituents = self.temperature_at(points), []
        for zone, shares in zip(self.zones, zone_shares(self.zones, self.impeller, points), strict=True):
            if len(here := np.flatnonzero(shares)):
                values = points[here], shares[here], temperatures[here]
                constituents.append(Constituent(self.wheel, self.impeller, zone, here, *values))
        return Mixture(len(points), tuple(constituents))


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
