"""A wheel solved in one material."""

from dataclasses import dataclass, replace

from ..core.arrays import Floats
from ..fem.solution import MassProperties
from ..fem.tensors import von_mises
from ..geometry.wheel import WheelMesh
from ..materials.material import Material
from .loads.surface_loads import coating_inertia
from .model import WheelModel
from .superposition import Superposition
from .utilisation import utilisation


@dataclass(frozen=True, eq=False)
class WheelState:
    """Nodal fields are those of the meshed sector under all loads at the rated speed; sums are for the whole wheel."""

    model: WheelModel
    response: Superposition
    displacement: Floats  # (nodes, 3)
    stress: Floats  # (nodes, 6): at a joint, the side with the higher von Mises stress
    von_mises: Floats
    stress_jump: Floats  # highest less lowest von Mises stress among the elements at a node
    utilisation: Floats  # the inverse of the local safety factor
    body: MassProperties  # of the meshed sector, without the coating
    unknowns: int
    solver: str

    @property
    def mesh(self) -> WheelMesh:
        return self.model.mesh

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
    def warnings(self) -> tuple[str, ...]:
        return self.model.warnings

    def is_on_shaft(self, speed: float) -> bool:
        """Whether the bore is held at this speed: fixed, or a fit that has not lifted off."""
        fit = self.response.fit
        return bool(fit.pressures(self.response.factors(speed)).any()) if fit else self.model.support.kind == "fixed"


def make_state(
    model: WheelModel, response: Superposition, stress_jump: Floats, body: MassProperties, unknowns: int, solver: str
) -> WheelState:
    factors = response.factors(model.load.speed)
    stress = response.stress(factors)
    equivalent = von_mises(stress)
    governing = model.sides.governing_rows(equivalent)
    return WheelState(
        model=model,
        response=response,
        displacement=response.displacement(factors),
        stress=stress[governing],
        von_mises=equivalent[governing],
        stress_jump=stress_jump,
        utilisation=utilisation(model, response, factors),
        body=body,
        unknowns=unknowns,
        solver=solver,
    )


def denser(body: MassProperties, ratio: float) -> MassProperties:
    return replace(body, mass=ratio * body.mass, polar_inertia=ratio * body.polar_inertia)
