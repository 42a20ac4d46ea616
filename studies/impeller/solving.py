"""Hand a case's variants to the public steps, side by side where there are cores to spare."""

import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import Any

from ...core.compiling import start_loading_numba
from ...core.errors import located
from ...core.progress import working_on
from ...core.threads import thread_count
from ...geometry.imported.files import cad_format
from ...geometry.imported.options import WheelFile
from ...geometry.kernel.calls import start_gmsh
from ...geometry.wheel import Wheel
from ...materials.material import Material
from ...mechanics.loads.checks import check_loading
from ...mechanics.loads.load import Load
from ...mechanics.solution import Solution
from ...mechanics.solving import solve, solve_adaptive
from .case import ImpellerCase, Variant

MAX_CONCURRENT_VARIANTS = 4  # each holds a stiffness matrix


def check_variant(variant: Variant) -> None:
    """Refuse what can be refused before any meshing."""
    case = variant.case
    with located(variant.document.name):
        load, materials, support = case.rated_load, case.found_materials(), case.found_support()
        for material in materials:
            check_loading(material, load, support)


def warm_up(variants: Sequence[Variant]) -> None:
    """Load the solver while gmsh's processes start."""
    files = [variant.case.geometry.file for variant in variants if isinstance(variant.case.geometry, WheelFile)]
    given_meshes = sum(not cad_format(Path(file or "")) for file in files)
    start_gmsh(min(len(variants) - given_meshes, thread_count()))
    import_module("...fem.static", __package__)
    if given_meshes < len(variants):
        start_loading_numba()


def solve_case(
    case: ImpellerCase, wheel: Wheel, materials: Sequence[Material], loads: Load | Sequence[Load]
) -> tuple[Solution, ...]:
    """On the case's support, and as its [mesh] and [solver] tables say."""
    mesh, support = case.mesh, case.found_support()
    options: dict[str, Any] = {
        "set_distance": mesh.set_distance,
        "solver": case.solver.kind,
        "verify": case.solver.verify,
    }
    if not mesh.refine:
        return solve(wheel.mesh(mesh.scale), materials, loads, support, **options)
    options |= {"tolerance": mesh.tolerance, "max_unknowns": mesh.max_unknowns, "max_time": mesh.max_time}
    return solve_adaptive(wheel, materials, loads, support, scale=mesh.scale, **options)


def without_check(case: ImpellerCase) -> ImpellerCase:
    """For a job whose result has no place for the check that solver.verify asks for."""
    return case.model_copy(update={"solver": case.solver.model_copy(update={"verify": False})})


def solve_variant(variant: Variant, wheel: Wheel, stop: threading.Event | None = None) -> tuple[Solution, ...]:
    """One solution for each of its materials."""
    case = variant.case
    with located(variant.document.name), working_on(variant.name, stop):
        return solve_case(case, wheel, case.found_materials(), case.rated_load)


def solve_variants(variants: Sequence[Variant], wheels: Sequence[Wheel]) -> list[tuple[Solution, ...]]:
    """gmsh uses one core, so one variant is meshed while another is solved."""
    workers = min(thread_count(), len(variants), MAX_CONCURRENT_VARIANTS)
    if workers == 1:
        return list(map(solve_variant, variants, wheels))
    stop, pool = threading.Event(), ThreadPoolExecutor(workers)
    try:
        return list(pool.map(lambda variant, wheel: solve_variant(variant, wheel, stop), variants, wheels))
    finally:
        stop.set()
        pool.shutdown(wait=False, cancel_futures=True)
