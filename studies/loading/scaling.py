"""A solved wheel at another speed, density or modulus, where the answer is in proportion to the one at hand."""

from collections.abc import Hashable
from dataclasses import replace

from ...materials.isotropic import IsotropicMaterial
from ...materials.material import Material
from .case import Load, Support
from .model import wheel_model
from .names import SPIN
from .state import WheelState, denser, make_state


def scaling_family(material: Material, load: Load, support: Support) -> Hashable | None:
    """Cases on one mesh with equal keys have fields in proportion, hot spots included. None: it scales to no other.

    That holds under spin alone without a fit: for isotropic materials of one Poisson ratio, or for any one material.
    """
    if not load.is_spin_alone or not load.speed or support.kind == "shrink-fit":
        return None
    return support.kind, material.poisson_ratio if isinstance(material, IsotropicMaterial) else material


def can_rescale(state: WheelState, material: Material, load: Load, support: Support) -> bool:
    family = scaling_family(state.material, state.model.load, state.model.support)
    return family is not None and family == scaling_family(material, load, support)


def rescale(state: WheelState, material: Material, load: Load, support: Support) -> WheelState:
    """The state that a solve would give, without one."""
    assert can_rescale(state, material, load, support), "these two cases are not in proportion"
    heavier, stiffer = 1.0, 1.0
    if isinstance(material, IsotropicMaterial) and isinstance(state.material, IsotropicMaterial):
        heavier = material.density / state.material.density
        stiffer = material.youngs_modulus / state.material.youngs_modulus
    effect = state.response.effects[SPIN, 0].scaled(heavier, heavier / stiffer)
    response = replace(state.response, effects={(SPIN, 0): effect}, rated_speed=load.rated_speed)
    spread = state.spread * (heavier * (load.rated_speed / state.response.rated_speed) ** 2)
    model = wheel_model(state.mesh, state.model.impeller, material, load, support)
    return make_state(model, response, spread, denser(state.body, heavier), state.unknowns)
