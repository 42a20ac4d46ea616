"""The shape and the mesh that a case exports."""

from dataclasses import replace

from ...geometry.cad import build_solid
from ...geometry.impeller import Impeller
from ...geometry.solid import MeshDensity, Solid
from ...geometry.wheel_mesh import WheelMesh
from ...materials.material import Material
from ..impeller.case import Variant
from ..impeller.wheel import Wheel
from ..stress.solving import solve_variant

UNREFINED = "The mesh is not refined at the hot spots, so a peak stress read from it may be several per cent low."


def whole_shape(wheel: Wheel) -> Solid | WheelMesh:
    """The whole wheel's solid where there is one; otherwise the sector, to be copied round."""
    if isinstance(wheel.design, Impeller):
        return build_solid(replace(wheel.design, full_wheel=True))
    return wheel.design.whole or wheel.design.shape


def final_mesh(wheel: Wheel, variant: Variant, material: Material | None) -> tuple[WheelMesh, tuple[str, ...]]:
    """The mesh refined as `run` refines it for this material, and warnings."""
    case = variant.case
    if wheel.is_given_mesh:
        return wheel.mesh(MeshDensity()), ()
    if material is None or case.rated_load.speed is None or not case.mesh.refine:
        return wheel.mesh(MeshDensity(case.mesh.scale)), (UNREFINED,)
    alone = case.model_copy(update={"materials": (material.name,)})
    refined = solve_variant(replace(variant, case=alone), wheel)
    warnings = (f"The mesh did not reach the case's tolerance: {refined.reason}.",) if refined.reason else ()
    return refined.tracks[0].state.mesh, warnings
