"""How near each place is to failing: von Mises stress over strength, or for plies the worse of two criteria."""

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
from .fibres import laminate_axes
from .model import WheelModel
from .names import TEMPERATURE, Weights
from .response import Response
from .zones import Zone, stacks_at


@dataclass(frozen=True, eq=False)
class PlyStress:
    """The stress in the plies of one angle, at some rows of one zone."""

    zone: Zone
    angle: float
    ply: Ply
    rows: Integers
    stress: Floats  # in the ply's axes


def utilisation(model: WheelModel, response: Response, weights: Weights) -> Floats:
    """(nodes,): the inverse of the factor by which all stress could grow. Where zones meet, the worse side."""
    stress, used = response.stress(weights), np.zeros(len(response.nodes))
    for zone in model.zones:
        if isinstance(zone.material, IsotropicMaterial):
            rows = response.parts == zone.part if len(model.zones) > 1 else slice(None)
            temperatures = model.temperature_at(model.wheel.points[response.nodes[rows]])
            used[rows] = von_mises(stress[rows]) / zone.material.strength_at(temperatures)
    for plies in ply_stresses(model, response, weights):
        worse = np.maximum(tsai_wu(plies.ply, plies.stress), maximum_stress(plies.ply, plies.stress))
        used[plies.rows] = np.maximum(used[plies.rows], worse)
    return highest_at_nodes(model, response, used)


def ply_stresses(model: WheelModel, response: Response, weights: Weights) -> Iterator[PlyStress]:
    """Every angle of a lay-up is tried at every place, since the mesh does not know which ply lies there."""
    strain = response.strain(weights)
    if strain is None:
        return
    stress = response.stress(weights)
    for zone in model.zones:
        if not isinstance(zone.material, Laminate):
            continue
        rows = np.flatnonzero(response.parts == zone.part)
        points = model.wheel.points[response.nodes[rows]]
        axes, temperatures = (
            laminate_axes(zone.material, model.impeller, zone.part, points),
            model.temperature_at(points),
        )
        local_strain = np.einsum("nij,nj->ni", strain_rotation(axes), strain[rows])
        local_stress = np.einsum("nij,nj->ni", stress_rotation(axes), stress[rows])
        heating = (temperatures - ROOM_TEMPERATURE) * weights.get((TEMPERATURE, 0), 0.0)
        for here, stack in stacks_at(zone.material, temperatures):
            for angle in stack.angles:
                own = stack.ply_stress(angle, local_strain[here], local_stress[here], heating[here])
                yield PlyStress(zone, angle, stack.ply, rows[here], own)


def highest_at_nodes(model: WheelModel, response: Response, values: Floats) -> Floats:
    """From a value for each row to one for each node, and no less than zero."""
    highest = np.zeros(len(model.wheel.points))
    np.maximum.at(highest, response.nodes, values)
    return highest
