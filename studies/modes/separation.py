"""The one number that a search for a design needs from its modes."""

from ...inputs.errors import RomashkaError, located
from ...materials.material import Material
from ..impeller.case import Variant
from ..impeller.wheel import Wheel
from ..loading.solve import solve_wheel
from .cautions import unreached_orders, unstable_speed
from .crossings import find_encounters, without_mesh_error
from .meshing import modal_mesh
from .plan import make_plan
from .solving import solve_vibration


def least_separation(variant: Variant, wheel: Wheel, material: Material) -> float | None:
    """The least margin from resonance as a share: 0 for a crossing or an unstable mode, None if nothing excites.

    A search drives a margin to its limit, so it is the lesser of that on the mesh and that without the mesh's error.
    """
    case, plan = variant.case, make_plan(variant)
    if not plan.orders:
        return None
    with located(variant.document.name):
        mesh = modal_mesh(wheel, case)
        (state,) = solve_wheel(mesh, wheel.impeller, [material], case.rated_load, case.support, case.material)
        vibration = solve_vibration(wheel, state, plan, only_driven=True)
        if orders := unreached_orders(vibration):
            raise RomashkaError(
                f"the modes found do not reach order {orders[0]}, so the separation is not known; "
                "leave modes.count out, or drop the highest orders."
            )
    if unstable_speed(vibration, plan.high) is not None:
        return 0.0
    encounters = find_encounters(vibration)
    encounters += [without_mesh_error(one, plan) for one in encounters]
    return min((one.separation for one in encounters), default=None)
