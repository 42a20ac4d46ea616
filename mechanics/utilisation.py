"""How near each node is to failing: von Mises stress over strength, or for plies the worse of two criteria."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Integers
from ..fem.tensors import von_mises
from ..materials.elasticity import strain_rotation, stress_rotation
from ..materials.isotropic import IsotropicMaterial
from ..materials.laminates.failure import maximum_stress, tsai_wu
from ..materials.laminates.laminate import Laminate
from ..materials.laminates.ply import Ply
from ..materials.temperature import ROOM_TEMPERATURE
from .layups.mixture import Constituent, times
from .layups.zones import Zone
from .loads.names import TEMPERATURE, LoadFactors
from .model import WheelModel
from .superposition import Superposition


@dataclass(frozen=True, eq=False)
class PlyStress:
    """The stress in the plies of one angle, at some nodes of one zone."""

    zone: Zone
    angle: float
    ply: Ply
    nodes: Integers
    stress: Floats  # in the ply's axes


def safety_factor(utilisation: float) -> float | None:
    """None where nothing is stressed."""
    return 1 / utilisation if utilisation > 1e-9 else None


def utilisation(model: WheelModel, response: Superposition, factors: LoadFactors) -> Floats:
    """(nodes,): the inverse of the factor by which all stress could grow before something fails there."""
    if isinstance(model.material, IsotropicMaterial):
        return von_mises(response.stress(factors)) / model.material.strength_at(model.temperature_at(model.mesh.points))
    used = np.zeros(len(model.mesh.points))
    for one, stress, _ in _constituent_fields(model, response, factors, IsotropicMaterial):
        assert isinstance(one.zone.material, IsotropicMaterial)
        own = _presence(one) * von_mises(stress) / one.zone.material.strength_at(one.temperatures)
        used[one.places] = np.maximum(used[one.places], own)
    for plies in ply_stresses(model, response, factors):
        worse = np.maximum(tsai_wu(plies.ply, plies.stress), maximum_stress(plies.ply, plies.stress))
        used[plies.nodes] = np.maximum(used[plies.nodes], worse)
    return used


def ply_stresses(model: WheelModel, response: Superposition, factors: LoadFactors) -> Iterator[PlyStress]:
    """Every angle of a lay-up is tried at every node, since the mesh does not know which ply lies there."""
    heated = factors.get((TEMPERATURE, 0), 0.0)
    for one, stress, strain in _constituent_fields(model, response, factors, Laminate):
        local_strain, local_stress = times(strain_rotation(one.axes), strain), times(stress_rotation(one.axes), stress)
        heating, presence = heated * (one.temperatures - ROOM_TEMPERATURE), _presence(one)[:, None]
        for here, stack in one.stacks():
            for angle in stack.angles:
                own = stack.ply_stress(angle, local_strain[here], local_stress[here], heating[here])
                yield PlyStress(one.zone, angle, stack.ply, one.places[here], presence[here] * own)


def _constituent_fields(
    model: WheelModel, response: Superposition, factors: LoadFactors, kind: type
) -> Iterator[tuple[Constituent, Floats, Floats]]:
    """The stress and the total strain in each material of one kind, read on its own side of a joint."""
    if (
        not any(isinstance(zone.material, kind) for zone in model.zones)
        or (strains := response.strain(factors)) is None
    ):
        return
    stresses, heated = response.stress(factors), factors.get((TEMPERATURE, 0), 0.0)
    for one in model.at_nodes.constituents:
        if isinstance(one.zone.material, kind):
            stress, strain = (model.sides.of_group(field, model.group_of(one.zone)) for field in (stresses, strains))
            yield one, model.at_nodes.own_stress(one, stress, strain, heated), strain[one.places]


def _presence(one: Constituent) -> Floats:
    """A material counts in full up to the middle of a joint and fades beyond, which keeps the field continuous."""
    return np.minimum(1, 2 * one.shares)
