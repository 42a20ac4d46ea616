"""Solve and assess a case's variants, side by side where there are cores to spare."""

import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeVar

from ...core.blas import single_threaded_blas
from ...core.errors import located
from ...core.progress import working_on
from ...core.threads import thread_count
from ...core.time_budget import time_budget
from ...core.waiting import result_of
from ...geometry.solid_mesh import Region
from ...geometry.wheel import Wheel
from ...mechanics.adaptive.refinement import announce_step
from ..impeller.case import Variant
from ..impeller.solving import FirstSolve, is_refined
from .assess import Assessment, assess_all
from .free_bore import assess_free_bore, with_free_bore

MAX_CONCURRENT_SOLVES = 4  # each holds a stiffness matrix

Outcome = TypeVar("Outcome")


def assess_variants(
    variants: Sequence[Variant], wheels: Sequence[Wheel], reading: float, watched: Region | None = None
) -> list[Assessment]:
    """By variant, and then by material. `reading` is the time that each wheel has taken of its budget, in seconds.

    gmsh uses one core, so one variant or support is meshed while another is solved.
    """
    pairs = [(one, FirstSolve(one.case, wheel)) for one, wheel in zip(variants, wheels, strict=True)]
    refined_twice = sum(is_refined(one.case, first.wheel) and not one.case.support.is_stated for one, first in pairs)
    with _workers(min(thread_count(), len(pairs) + refined_twice, MAX_CONCURRENT_SOLVES)) as (pool, stop):

        def start(
            job: Callable[[Variant, FirstSolve], Outcome], support: str, variant: Variant, first: FirstSolve
        ) -> Callable[[], Outcome]:
            def work() -> Outcome:
                budget = time_budget(variant.case.mesh.max_time - reading)
                subject = working_on(variant.name + support, stop)
                with located(variant.document.name), budget, subject, single_threaded_blas():
                    return job(variant, first)

            return partial(result_of, pool.submit(work)) if pool else work

        owns = [start(partial(_assess_variant, watched), "", *pair) for pair in pairs]  # the longer jobs first
        freed = partial(start, assess_free_bore, " with a free bore")
        frees = [None if one.case.support.is_stated else freed(one, first) for one, first in pairs]
        started = zip(owns, frees, strict=True)
        return [one for own, free in started for one in (with_free_bore(own(), free()) if free else own())]


@contextmanager
def _workers(count: int) -> Generator[tuple[ThreadPoolExecutor | None, threading.Event]]:
    """No pool for one worker. The event calls off what still runs when the block ends."""
    pool, stop = ThreadPoolExecutor(count) if count > 1 else None, threading.Event()
    try:
        yield pool, stop
    finally:
        stop.set()
        if pool:
            pool.shutdown(wait=False, cancel_futures=True)


def _assess_variant(watched: Region | None, variant: Variant, first: FirstSolve) -> list[Assessment]:
    case = variant.case
    solutions = first.finished(case.mesh.tolerance, watched)
    if not solutions[0].is_refined:  # a refinement has told of each of its meshes
        announce_step(solutions[0].convergence)
    assessed = zip(assess_all(variant.name, case, solutions), solutions, strict=True)
    return [replace(one, solution=solution) if watched else one for one, solution in assessed]
