"""A wheel solved in one material."""

from dataclasses import dataclass, replace

import numpy as np

from ...fem.load_case import LoadCase, Spin
from ...fem.solution import MassProperties
from ...fem.tensors import IDENTITY, von_mises
from ...geometry.wheel_mesh import WheelMesh
from ...inputs.arrays import Floats, Integers
from ...materials.material import Material
from .fit import find_seat
from .forces import coating_inertia, surface_forces
from .model import WheelModel
from .response import Response
from .strength import utilisation


@dataclass(frozen=True, eq=False)
class WheelState:
    """Nodal fields are those of the meshed sector under all loads at the rated speed; sums are for the whole wheel."""

    model: WheelModel
    response: Response
    displacement: Floats  # (nodes, 3)
    stress: Floats  # (nodes, 6)
    von_mises: Floats
    spread: Floats  # highest less lowest von Mises stress among the elements at a node
    utilisation: Floats  # the inverse of the local safety factor
    body: MassProperties  # of the meshed sector, without the coating
    unknowns: int

    @property
    def mesh(self) -> WheelMesh:
        return self.model.wheel

    @property
    def material(self) -> Material:
        return self.model.material

    @property
    def mass(self) -> float:
        return self.mesh.sectors * self.body.mass + coating_inertia(self.mesh, self.model.load)[0]

    @property
    def polar_inertia(self) -> float:
        return self.mesh.sectors * self.body.polar_inertia + coating_inertia(self.mesh, self.model.load)[1]

    @property
    def singular_edges(self) -> dict[str, Integers]:
        return self.model.singular_edges()

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.model.warnings

    def is_on_shaft(self, speed: float) -> bool:
        """Whether the bore is held at this speed: fixed, or a fit that has not lifted off."""
        fit = self.response.fit
        return bool(fit.pressures(self.response.weights(speed)).any()) if fit else self.model.support.kind == "fixed"

    def load_case(self, speed: float | None = None) -> LoadCase:
        """All loads at a speed as one case for `model`, with the fit's pressure among the nodal forces.

        Its thermal strain is less `model.bore_expansion`: that swells the wheel evenly and adds no stress.
        """
        model = self.model
        speed = model.load.rated_speed if speed is None else speed
        weights = self.response.weights(speed)
        forces = [
            weights[name, 0] * unit for name, unit in surface_forces(self.mesh, model.load, model.support).items()
        ]
        if self.response.fit:
            shapes = find_seat(self.mesh, model.support).forces
            forces.append(np.tensordot(self.response.fit.pressures(weights), shapes, axes=1))
        thermal = model.thermal_strain()
        initial = None if thermal is None else thermal - model.bore_expansion(thermal) * IDENTITY
        return LoadCase(Spin(speed), forces=np.sum(forces, axis=0) if forces else None, initial_strain=initial)


def make_state(
    model: WheelModel, response: Response, spread: Floats, body: MassProperties, unknowns: int
) -> WheelState:
    weights = response.weights(model.load.rated_speed)
    stress = response.stress(weights)
    used = utilisation(model, response, weights)
    displacement = response.displacement(weights)
    return WheelState(model, response, displacement, stress, von_mises(stress), spread, used, body, unknowns)


def denser(body: MassProperties, ratio: float) -> MassProperties:
    return replace(body, mass=ratio * body.mass, polar_inertia=ratio * body.polar_inertia)
