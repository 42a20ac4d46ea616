"""Solve and assess a case's variants, side by side where there are cores to spare."""

import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from ...core.errors import located
from ...core.progress import working_on
from ...core.threads import thread_count
from ...geometry.wheel import Wheel
from ...mechanics.adaptive.refinement import announce_step
from ..impeller.case import Variant
from ..impeller.solving import solve_case
from .assess import Assessment, assess, largest_error

MAX_CONCURRENT_VARIANTS = 4  # each holds a stiffness matrix


def assess_variants(variants: Sequence[Variant], wheels: Sequence[Wheel]) -> list[Assessment]:
    """By variant, and then by material. gmsh uses one core, so one variant is meshed while another is solved."""
    workers = min(thread_count(), len(variants), MAX_CONCURRENT_VARIANTS)
    if workers == 1:
        return [one for own in map(_assess_variant, variants, wheels) for one in own]
    stop, pool = threading.Event(), ThreadPoolExecutor(workers)
    try:
        return [one for own in pool.map(_assess_variant, variants, wheels, [stop] * len(variants)) for one in own]
    finally:
        stop.set()
        pool.shutdown(wait=False, cancel_futures=True)


def _assess_variant(variant: Variant, wheel: Wheel, stop: threading.Event | None = None) -> list[Assessment]:
    case = variant.case
    with located(variant.document.name), working_on(variant.name, stop):
        solutions = solve_case(case, wheel, case.found_materials(), case.rated_load)
        if not solutions[0].is_refined:  # a refinement has told of each of its meshes
            announce_step(solutions[0].convergence)
        mesh_error = largest_error(solutions)
        return [assess(variant.name, case, solution, mesh_error) for solution in solutions]
