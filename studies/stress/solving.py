"""Solve a case's variants, side by side where there are cores to spare."""

import threading
from collections.abc import Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor

from ...fem.threads import thread_count
from ...geometry.wheel_mesh import WheelMesh
from ...inputs.errors import located
from ..impeller.case import Variant
from ..impeller.wheel import Wheel
from ..loading.checks import check_case
from ..loading.state import WheelState
from .refine import Refined, refine

MOST_AT_ONCE = 4  # each holds a stiffness matrix


def check_variant(variant: Variant) -> None:
    """Refuse what can be refused before any meshing."""
    case = variant.case
    with located(variant.document.name):
        _ = case.rated_load.rated_speed
        for material in case.found_materials():
            check_case(material, case.rated_load, case.support, case.material)


def solve_variant(variant: Variant, wheel: Wheel, stop: threading.Event | None = None) -> Refined:
    case = variant.case

    def solve(mesh: WheelMesh) -> Sequence[WheelState]:
        from ..loading.solve import solve_wheel

        if stop and stop.is_set():
            raise CancelledError
        return solve_wheel(mesh, wheel.impeller, case.found_materials(), case.rated_load, case.support, case.material)

    with located(variant.document.name):
        return refine(wheel, case.mesh, solve, variant.name)


def solve_variants(variants: Sequence[Variant], wheels: Sequence[Wheel]) -> list[Refined]:
    """gmsh uses one core, so one variant is meshed while another is solved."""
    workers = min(thread_count(), len(variants), MOST_AT_ONCE)
    if workers == 1:
        return list(map(solve_variant, variants, wheels))
    stop, pool = threading.Event(), ThreadPoolExecutor(workers)
    try:
        return list(pool.map(lambda variant, wheel: solve_variant(variant, wheel, stop), variants, wheels))
    finally:
        stop.set()
        pool.shutdown(wait=False, cancel_futures=True)
