"""Hand a case to the public steps."""

import threading
import time
from collections.abc import Sequence
from typing import Any

from ...core.errors import located
from ...geometry.solid_mesh import Region
from ...geometry.wheel import Wheel
from ...materials.material import Material
from ...mechanics.adaptive.settings import RefinementSettings
from ...mechanics.loads.checks import check_loading
from ...mechanics.loads.load import Load
from ...mechanics.solution import Solution
from ...mechanics.solving import go_on_from, solve, solve_adaptive
from .case import ImpellerCase, Variant


def check_variant(variant: Variant) -> None:
    """Refuse what can be refused before any meshing."""
    case = variant.case
    with located(variant.document.name):
        load, materials, support = case.rated_load, case.found_materials(), case.found_support()
        for material in materials:
            check_loading(material, load, support)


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


class FirstSolve:
    """A case's first mesh at its rated load. It is solved once, by the thread that first needs it."""

    def __init__(self, case: ImpellerCase, wheel: Wheel) -> None:
        self.case, self.wheel, self._lock = case, wheel, threading.Lock()
        self._solved: tuple[tuple[Solution, ...], float] | None = None

    def solutions(self) -> tuple[Solution, ...]:
        return self._timed()[0]

    def finished(self, tolerance: float, watched: Region | None = None) -> tuple[Solution, ...]:
        """Refined and verified as `solve_case` would, but to this tolerance."""
        (first, seconds), mesh = self._timed(), self.case.mesh
        settings = RefinementSettings(tolerance, mesh.scale, mesh.max_unknowns, mesh.max_time, watched)
        wanted = settings if is_refined(self.case, self.wheel) else None
        return tuple(go_on_from(first, wanted, time.monotonic() - seconds, self.case.solver.verify))

    def _timed(self) -> tuple[tuple[Solution, ...], float]:
        with self._lock:
            if self._solved is None:
                case, began = without_check(self.case), time.monotonic()
                case = case.model_copy(update={"mesh": case.mesh.model_copy(update={"refine": False})})
                solutions = solve_case(case, self.wheel, case.found_materials(), case.rated_load)
                self._solved = solutions, time.monotonic() - began
            return self._solved


def is_refined(case: ImpellerCase, wheel: Wheel) -> bool:
    return case.mesh.refine and not wheel.is_given_mesh


def without_check(case: ImpellerCase) -> ImpellerCase:
    """For a job whose result has no place for the check that solver.verify asks for."""
    return case.model_copy(update={"solver": case.solver.model_copy(update={"verify": False})})
