"""A wheel solved in one material."""

from dataclasses import dataclass, replace

from ...fem.solution import MassProperties
from ...fem.tensors import von_mises
from ...geometry.wheel_mesh import WheelMesh
from ...inputs.arrays import Floats, Integers
from ...materials.material import Material
from .forces import coating_inertia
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
