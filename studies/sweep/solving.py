"""Solve one group of points: one refinement, from which every point's rows follow."""

import pickle
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ...fem.threads import chunks, in_parallel, thread_count
from ...geometry.wheel_mesh import WheelMesh
from ...inputs.document import Document
from ...inputs.errors import RomashkaError
from ...materials.material import Material
from ..impeller.case import Variant
from ..impeller.wheel import Wheel, prepare_wheel
from ..loading.model import wheel_model
from ..loading.scaling import rescale, scaling_family
from ..loading.solve import solve_models
from ..loading.state import WheelState
from ..stress.assess import assess
from ..stress.refine import Refined, refine
from ..stress.track import Track
from .outcome import Outcome
from .plan import Task

NO_DOCUMENT = Document({}, "the point", Path())

_last_wheel: dict[str, Wheel] = {}  # with its first mesh, which the next group may share


def solve_group(group: Sequence[Task], wanted: frozenset[str], design: bytes | None) -> Iterator[Outcome]:
    """The outcomes of the wanted keys. The refinement follows the whole group, so a resumed sweep gets the same."""
    try:
        wheel = _wheel(group[0], design)
        refined, tracks = _refine(group, wheel)
    except Exception as error:
        yield from (Outcome(key=task.key, reason=_reason(error)) for task in group if task.key in wanted)
        return
    tasks = [task for task in group if task.key in wanted]
    for part in chunks(len(tasks), 2 * thread_count()):
        yield from in_parallel(lambda task: _outcome(task, wheel, refined, tracks), tasks[part])


def _wheel(task: Task, design: bytes | None) -> Wheel:
    if task.shape not in _last_wheel:
        _last_wheel.clear()
        if design is None:
            _last_wheel[task.shape] = prepare_wheel(_variant(task))
        else:
            imported = pickle.loads(design)
            _last_wheel[task.shape] = Wheel(imported, imported.warnings)
    return _last_wheel[task.shape]


def _variant(task: Task) -> Variant:
    return Variant(task.variant, task.case, NO_DOCUMENT)


def _loading(task: Task, material: Material) -> Hashable:
    """Equal for states that follow from each other without a solve."""
    load = task.case.rated_load
    return scaling_family(material, load, task.case.support) or (material, load)


def _refine(group: Sequence[Task], wheel: Wheel) -> tuple[Refined, dict[Hashable, Track]]:
    firsts = {}
    for task in group:
        for material in task.materials:
            firsts.setdefault(_loading(task, material), (material, task.case))

    def solve(mesh: WheelMesh) -> Sequence[WheelState]:
        return solve_models(
            [
                wheel_model(mesh, wheel.impeller, material, case.rated_load, case.support, case.material)
                for material, case in firsts.values()
            ]
        )

    refined = refine(wheel, group[0].case.mesh, solve, group[0].variant)
    return refined, dict(zip(firsts, refined.tracks, strict=True))


def _outcome(task: Task, wheel: Wheel, refined: Refined, tracks: dict[Hashable, Track]) -> Outcome:
    try:
        own = [_track(tracks[_loading(task, material)], task, material) for material in task.materials]
        assessments = [assess(task.variant, wheel, refined, track, task.case.service) for track in own]
        return Outcome(
            key=task.key,
            rows=tuple(one.row for one in assessments),
            separation=_separation(task, wheel) if task.with_separation else None,
            warnings=tuple(dict.fromkeys(text for holder in (wheel, *assessments) for text in holder.warnings)),
            assumptions=tuple(dict.fromkeys(text for one in assessments for text in one.assumptions)),
            # A mesh that failed may have lacked only memory.
            is_lasting="failed" not in refined.reason,
        )
    except Exception as error:
        return Outcome(key=task.key, reason=_reason(error))


def _track(solved: Track, task: Task, material: Material) -> Track:
    load = task.case.rated_load
    if (material, load) == (solved.state.material, solved.state.model.load):
        return solved
    track = solved.rescaled(rescale(solved.state, material, load, task.case.support))
    stress = float(track.state.von_mises.max() / solved.state.von_mises.max())
    used = float(track.state.utilisation.max() / solved.state.utilisation.max())
    # The estimates scale with the fields, and working them out again would be a third of a point's cost.
    vars(track).update(
        stress=solved.stress.scaled(stress),
        utilisation=solved.utilisation.scaled(used),
        far_error=solved.far_error,
        step=replace(solved.step, stress=stress * solved.step.stress, utilisation=used * solved.step.utilisation),
    )
    return track


def _separation(task: Task, wheel: Wheel) -> float | None:
    from ..modes.separation import least_separation

    return least_separation(_variant(task), wheel, task.materials[0])


def _reason(error: Exception) -> str:
    if isinstance(error, RomashkaError):
        return error.message.removeprefix(f"{NO_DOCUMENT.name}: ")
    if isinstance(error, MemoryError):
        return "the memory ran out; use fewer workers or a coarser mesh."
    return f"an error in romashka itself ({error!r}); please report it with this point's case."
