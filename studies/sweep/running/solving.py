"""Solve one group of points: one refinement, from which every point's rows follow."""

import pickle
from collections.abc import Hashable, Iterator, Sequence
from pathlib import Path

from ....core.errors import RomashkaError
from ....core.threads import chunks, in_parallel, thread_count
from ....geometry.wheel import Wheel
from ....inputs.case.document import Document
from ....materials.material import Material
from ....mechanics.loads.load import Load
from ....mechanics.scaling import scaling_family
from ....mechanics.solution import Solution
from ...impeller.case import Variant
from ...impeller.solving import solve_case
from ...impeller.wheel import case_warnings, prepare_wheel
from ...stress.assess import assess, largest_error
from .outcome import Outcome
from .plan import Shape, Task

NO_DOCUMENT = Document({}, "the point", Path())

_last_wheel: dict[Shape, Wheel] = {}  # with its first mesh, which the next group may share


def solve_group(group: Sequence[Task], wanted: frozenset[str], design: bytes | None) -> Iterator[Outcome]:
    """The outcomes of the wanted keys. The refinement follows the whole group, so a resumed sweep gets the same."""
    try:
        solved = _solve(group, _wheel(group[0], design))
        mesh_error = largest_error(tuple(solved.values()))
    except Exception as error:
        yield from (Outcome(key=task.key, reason=_reason(error)) for task in group if task.key in wanted)
        return
    tasks = [task for task in group if task.key in wanted]
    for part in chunks(len(tasks), 2 * thread_count()):
        yield from in_parallel(lambda task: _outcome(task, solved, mesh_error), tasks[part])


def _wheel(task: Task, design: bytes | None) -> Wheel:
    if task.shape not in _last_wheel:
        _last_wheel.clear()
        read = pickle.loads(design) if design else None
        _last_wheel[task.shape] = read if isinstance(read, Wheel) else prepare_wheel(_variant(task), read)
    return _last_wheel[task.shape]


def _variant(task: Task) -> Variant:
    return Variant(task.variant, task.case, NO_DOCUMENT)


def _loading(task: Task, material: Material) -> Hashable:
    """Equal for solutions that follow from each other without a solve."""
    return scaling_family(material, task.load, task.support) or (material, task.load)


def _solve(group: Sequence[Task], wheel: Wheel) -> dict[Hashable, Solution]:
    firsts: dict[Hashable, tuple[Material, Load]] = {}
    for task in group:
        for material in task.materials:
            firsts.setdefault(_loading(task, material), (material, task.load))
    materials, loads = zip(*firsts.values(), strict=True)
    return dict(zip(firsts, solve_case(group[0].case, wheel, materials, loads), strict=True))


def _outcome(task: Task, solved: dict[Hashable, Solution], mesh_error: float) -> Outcome:
    try:
        own = [solved[_loading(task, material)].rescaled(material, task.load) for material in task.materials]
        assessments = [assess(task.variant, task.case, solution, mesh_error) for solution in own]
        wheel, stop, check = own[0].mesh.wheel, own[0].early_stop, own[0].verification
        warnings = [
            *(wheel.warnings if wheel.findings else case_warnings(task.case, wheel)),
            *(text for one in assessments for text in one.warnings),
        ]
        return Outcome(
            key=task.key,
            rows=tuple(one.row for one in assessments),
            separation=_separation(task, wheel) if task.with_separation else None,
            warnings=tuple(dict.fromkeys(warnings)),
            assumptions=tuple(dict.fromkeys(text for one in assessments for text in one.assumptions)),
            # A mesh or a check that failed may have lacked only memory.
            is_lasting=not (stop and stop.is_failure) and not (check and check.refusal),
        )
    except Exception as error:
        return Outcome(key=task.key, reason=_reason(error))


def _separation(task: Task, wheel: Wheel) -> float | None:
    from ...modes.solving import case_separation

    return case_separation(_variant(task), wheel, task.materials[0])


def _reason(error: Exception) -> str:
    if isinstance(error, RomashkaError):
        return error.message.removeprefix(f"{NO_DOCUMENT.name}: ")
    if isinstance(error, MemoryError):
        return "the memory ran out; use fewer workers or a coarser mesh."
    return f"an error in romashka itself ({error!r}); please report it with this point's case."
