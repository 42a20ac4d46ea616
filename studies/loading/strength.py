"""How near each node is to failing: von Mises stress over strength, or for plies the worse of two criteria."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...fem.tensors import von_mises
from ...inputs.arrays import Floats, Integers
from ...materials.elasticity import strain_rotation, stress_rotation
from ...materials.failure import maximum_stress, tsai_wu
from ...materials.isotropic import IsotropicMaterial
from ...materials.laminate import Laminate
from ...materials.ply import Ply
from ...materials.temperature import ROOM_TEMPERATURE
from .mixture import Constituent, times
from .model import WheelModel
from .names import TEMPERATURE, Weights
from .response import Response
from .zones import Zone


@dataclass(frozen=True, eq=False)
class PlyStress:
    """The stress in the plies of one angle, at some nodes of one zone."""

    zone: Zone
    angle: float
    ply: Ply
    nodes: Integers
    stress: Floats  # in the ply's axes


def utilisation(model: WheelModel, response: Response, weights: Weights) -> Floats:
    """(nodes,): the inverse of the factor by which all stress could grow before something fails there."""
    stress, strain, heated = response.stress(weights), response.strain(weights), weights.get((TEMPERATURE, 0), 0.0)
    if isinstance(model.material, IsotropicMaterial):
        return von_mises(stress) / model.material.strength_at(model.temperature_at(model.wheel.points))
    used = np.zeros(len(stress))
    for one in model.at_nodes.constituents:
        if isinstance(one.zone.material, IsotropicMaterial):
            own = _presence(one) * von_mises(model.at_nodes.own_stress(one, stress, strain, heated))
            used[one.places] = np.maximum(used[one.places], own / one.zone.material.strength_at(one.temperatures))
    for plies in ply_stresses(model, response, weights):
        worse = np.maximum(tsai_wu(plies.ply, plies.stress), maximum_stress(plies.ply, plies.stress))
        used[plies.nodes] = np.maximum(used[plies.nodes], worse)
    return used


def ply_stresses(model: WheelModel, response: Response, weights: Weights) -> Iterator[PlyStress]:
    """Every angle of a lay-up is tried at every node, since the mesh does not know which ply lies there."""
    strain = response.strain(weights)
    if strain is None:
        return
    stress, heated = response.stress(weights), weights.get((TEMPERATURE, 0), 0.0)
    for one in model.at_nodes.constituents:
        if not isinstance(one.zone.material, Laminate):
            continue
        local_strain = times(strain_rotation(one.axes), strain[one.places])
        local_stress = times(stress_rotation(one.axes), model.at_nodes.own_stress(one, stress, strain, heated))
        heating, presence = heated * (one.temperatures - ROOM_TEMPERATURE), _presence(one)[:, None]
        for here, stack in one.stacks():
            for angle in stack.angles:
                own = stack.ply_stress(angle, local_strain[here], local_stress[here], heating[here])
                yield PlyStress(one.zone, angle, stack.ply, one.places[here], presence[here] * own)


def _presence(one: Constituent) -> Floats:
    """A material counts in full up to the middle of a joint and fades beyond, which keeps the field continuous."""
    return np.minimum(1, 2 * one.shares)
