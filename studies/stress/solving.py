"""Solve a case's variants, side by side where there are cores to spare."""

import threading
from collections.abc import Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

from ...fem.threads import thread_count
from ...geometry.importing.files import cad_format
from ...geometry.importing.options import WheelFile
from ...geometry.kernel import start_gmsh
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


def warm_up(variants: Sequence[Variant]) -> None:
    """Load the solver while gmsh's processes start."""
    files = [variant.case.geometry.file for variant in variants if isinstance(variant.case.geometry, WheelFile)]
    given_meshes = sum(not cad_format(Path(file or "")) for file in files)
    start_gmsh(min(len(variants) - given_meshes, thread_count()))
    import_module("..loading.solve", __package__)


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
