"""What a wheel is made of at given points: one zone's material, or in a joint two that share their strain.

Sharing the strain is Voigt's rule of mixtures (Jones, Mechanics of Composite Materials, chapter 3). It keeps the
stiffness of a joint between those of its two sides.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...fem.tensors import IDENTITY
from ...geometry.designs import Design
from ...geometry.solid_mesh import SolidMesh
from ...materials.elasticity import isotropic_stiffness, strain_rotation
from ...materials.isotropic import IsotropicMaterial
from ...materials.laminates.laminate import Laminate
from ...materials.laminates.stack import Stack
from ...materials.temperature import ROOM_TEMPERATURE
from .ply_axes import laminate_axes, laminate_depths
from .zones import Zone

# A ply's properties are evaluated at this many temperatures across the wheel.
TEMPERATURE_LEVELS = 33


@dataclass(frozen=True, eq=False)
class Constituent:
    """One zone's material at those of the points where there is some. Tensors are in the wheel's axes."""

    mesh: SolidMesh
    impeller: Design | None
    zone: Zone
    places: Integers  # among all the points
    points: Floats
    shares: Floats
    temperatures: Floats

    @cached_property
    def axes(self) -> Floats:
        assert isinstance(self.zone.material, Laminate)
        return laminate_axes(self.zone.material, self.impeller, self.zone.parts[0], self.points)

    def stacks(self) -> Iterator[tuple[Flags, Stack]]:
        """A laminate's stack at each level of temperature, with the points that are at that level."""
        laminate = self.zone.material
        assert isinstance(laminate, Laminate)
        varies = laminate.matrix_modulus_retention.is_known or laminate.matrix_strength_retention.is_known
        warmer = self.temperatures - self.temperatures.min()
        levels = np.round(warmer * ((TEMPERATURE_LEVELS - 1) / warmer.max() if varies and warmer.any() else 0.0))
        for level in np.unique(levels):
            yield levels == level, laminate.stack_at(float(self.temperatures[levels == level].mean()))

    def stiffness(self) -> Floats:
        material = self.zone.material
        if isinstance(material, IsotropicMaterial):
            return isotropic_stiffness(material.modulus_at(self.temperatures), material.poisson_ratio)
        stiffness = np.empty((len(self.places), 6, 6))
        for here, stack in self.stacks():
            rotation = strain_rotation(self.axes[here])
            stiffness[here] = rotation.swapaxes(1, 2) @ stack.stiffness(self._depths[here]) @ rotation
        return stiffness

    def thermal_strain(self) -> Floats:
        material = self.zone.material
        if isinstance(material, IsotropicMaterial):
            return material.thermal_strain(self.temperatures)[:, None] * IDENTITY
        expansion = np.empty((len(self.places), 6))
        for here, stack in self.stacks():
            expansion[here] = times(
                strain_rotation(self.axes[here].swapaxes(1, 2)), stack.expansion(self._depths[here])
            )
        return expansion * (self.temperatures - ROOM_TEMPERATURE)[:, None]

    def in_joint(self) -> "Constituent":
        """Only where it is mixed with another."""
        mixed = self.shares < 1
        return replace(
            self,
            places=self.places[mixed],
            points=self.points[mixed],
            shares=self.shares[mixed],
            temperatures=self.temperatures[mixed],
        )

    @cached_property
    def _depths(self) -> Floats:
        assert isinstance(self.zone.material, Laminate)
        return laminate_depths(self.zone.material, self.impeller, self.zone.parts[0], self.mesh, self.points)


@dataclass(frozen=True, eq=False)
class Mixture:
    count: int  # of points
    constituents: tuple[Constituent, ...]

    def stiffness(self) -> Floats:
        total = np.zeros((self.count, 6, 6))
        for one in self.constituents:
            total[one.places] += one.shares[:, None, None] * one.stiffness()
        return total

    def thermal_strain(self) -> Floats:
        """The strain at which the mixture is free of stress."""
        strain = np.empty((self.count, 6))
        for one in self.constituents:
            strain[one.places] = one.thermal_strain()
        if len(self._joint.places):
            strain[self._joint.places] = np.linalg.solve(self._joint.stiffness, self._joint.thermal[..., None])[..., 0]
        return strain

    def own_stress(self, one: Constituent, stress: Floats, strain: Floats, heated: float) -> Floats:
        """The stress in one constituent at its places, from the mixture's stress and total strain at all points."""
        own = stress[one.places]
        if one in self._joint.parts:
            rows, stiffness, thermal = self._joint.parts[one]
            own[one.shares < 1] += times(stiffness - self._joint.stiffness[rows], strain[self._joint.places[rows]])
            own[one.shares < 1] -= heated * (thermal - self._joint.thermal[rows])
        return own

    @cached_property
    def _joint(self) -> "_Joint":
        mixed = {one: one.in_joint() for one in self.constituents if (one.shares < 1).any()}
        places = np.unique(np.concatenate([np.empty(0, np.int64), *(part.places for part in mixed.values())]))
        joint = _Joint(places, np.zeros((len(places), 6, 6)), np.zeros((len(places), 6)), {})
        for one, part in mixed.items():
            rows, stiffness = np.searchsorted(places, part.places), part.stiffness()
            thermal = times(stiffness, part.thermal_strain())
            joint.parts[one] = rows, stiffness, thermal
            joint.stiffness[rows] += part.shares[:, None, None] * stiffness
            joint.thermal[rows] += part.shares[:, None] * thermal
        return joint


@dataclass(frozen=True, eq=False)
class _Joint:
    """Stiffness, and stiffness times thermal strain, where two constituents mix: of the mixture and of each."""

    places: Integers
    stiffness: Floats
    thermal: Floats
    parts: dict[Constituent, tuple[Integers, Floats, Floats]]


def times(matrices: Floats, vectors: Floats) -> Floats:
    return np.einsum("nij,nj->ni", matrices, vectors)
