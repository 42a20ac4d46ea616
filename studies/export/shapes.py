"""The shape and the mesh that a case exports."""

from dataclasses import replace

from ...core.progress import working_on
from ...geometry.designs import build_solid
from ...geometry.imported.findings import ImportedWheel
from ...geometry.solid import Solid
from ...geometry.solid_mesh import SolidMesh
from ...geometry.wheel import Wheel, WheelMesh
from ...materials.material import Material
from ..impeller.case import Variant
from ..impeller.solving import solve_case, without_check

UNREFINED = "The mesh is not refined at the hot spots, so a peak stress read from it may be several per cent low."


def whole_shape(wheel: Wheel) -> Solid | SolidMesh:
    """The whole wheel's solid where there is one; otherwise the sector, to be copied round."""
    if not isinstance(wheel.design, ImportedWheel):
        return build_solid(replace(wheel.design, full_wheel=True))
    return wheel.design.whole or wheel.design.shape


def final_mesh(wheel: Wheel, variant: Variant, material: Material | None) -> tuple[WheelMesh, tuple[str, ...]]:
    """The mesh refined as `run` refines it for this material, and warnings."""
    case = variant.case
    if wheel.is_given_mesh:
        return wheel.mesh(), ()
    if material is None or case.load_table.speed is None or not case.mesh.refine:
        return wheel.mesh(case.mesh.scale), (UNREFINED,)
    with working_on(variant.name):
        (solution,) = solve_case(without_check(case), wheel, [material], case.rated_load)
    if solution.early_stop is None:
        return solution.mesh, ()
    return solution.mesh, (f"The mesh did not reach the case's tolerance: {solution.early_stop.in_words('mesh.')}.",)
