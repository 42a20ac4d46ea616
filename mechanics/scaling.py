"""A solved wheel at another speed, density or modulus, where the answer is in proportion to the one at hand."""

from collections.abc import Hashable
from dataclasses import replace

from ..materials.isotropic import IsotropicMaterial
from ..materials.material import Material
from ..materials.temperature import ROOM_TEMPERATURE
from .loads.load import Load
from .loads.names import SPIN
from .loads.support import Support
from .model import wheel_model
from .state import WheelState, denser, make_state


def property_ratios(own: Material, other: Material, temperature: float = ROOM_TEMPERATURE) -> tuple[float, float]:
    """Density and modulus over another material's. Only isotropic materials scale; any other is itself."""
    if isinstance(own, IsotropicMaterial) and isinstance(other, IsotropicMaterial):
        return own.density / other.density, float(own.modulus_at(temperature) / other.modulus_at(temperature))
    return 1.0, 1.0


def scaling_family(material: Material, load: Load, support: Support) -> Hashable | None:
    """Solves on one mesh with equal keys have fields in proportion, hot spots included. None: it scales to no other.

    That holds under spin alone without a fit: for isotropic materials of one Poisson ratio, or for any one material.
    """
    if any(load.other_loads) or not load.speed or support.kind == "shrink-fit":
        return None
    return support.kind, material.poisson_ratio if isinstance(material, IsotropicMaterial) else material


def rescale(state: WheelState, material: Material, load: Load) -> WheelState:
    """The state that a solve would give, without one."""
    support = state.model.support
    family = scaling_family(state.material, state.model.load, support)
    assert family is not None and family == scaling_family(material, load, support), "these are not in proportion"
    heavier, stiffer = property_ratios(material, state.material)
    unit = state.response.unit_responses[SPIN, 0].scaled(heavier, heavier / stiffer)
    response = replace(state.response, unit_responses={(SPIN, 0): unit}, rated_speed=load.speed)
    jumps = state.stress_jump * (heavier * state.response.stress_ratio(load.speed))
    model = wheel_model(state.mesh, material, load, support)
    return make_state(model, response, jumps, denser(state.body, heavier), state.unknowns, state.solver)
