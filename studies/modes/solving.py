"""The modes of one wheel in one material, over all its speeds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from threadpoolctl import threadpool_limits

from ...fem.modal.operators import Running
from ...fem.modal.spectrum import WaveSolver
from ...fem.modal.system import ModalSystem
from ...fem.threads import in_parallel, thread_count
from ...inputs.arrays import Floats, Integers
from ..impeller.wheel import Wheel
from ..loading.passage import bore_faces
from ..loading.state import WheelState
from .branches import USUAL_DIAMETERS, Branch, Stage, Symmetry, numbered
from .case import MOST_MODES
from .plan import Plan

FEWEST_MODES = 3  # for each nodal diameter, unless the case sets a count
MOST_WHOLE_MODES = 200
GROWTH = 1.4
LIFT_OFF_WITHIN = 1e-5  # of the speed


@dataclass(frozen=True, eq=False)
class Vibration:
    """`covered` holds, for each wave solved, the angular frequency below which no running mode is left out."""

    state: WheelState
    plan: Plan
    symmetry: Symmetry
    branches: tuple[Branch, ...]
    covered: dict[int, float]

    def at(self, speed: float) -> list[Branch]:
        """Those that exist at a speed of the plan."""
        return [branch for branch in self.branches if speed in branch.stage.speeds]


def solve_vibration(wheel: Wheel, state: WheelState, plan: Plan, only_driven: bool = False) -> Vibration:
    symmetry = Symmetry(wheel, state.mesh, plan)
    wanted = sorted({symmetry.driven_by(order) for order in plan.orders}) if only_driven else symmetry.listed
    branches: list[Branch] = []
    covered: dict[int, float] = {}
    for stage in find_stages(state, plan):
        found = _solve_stage(state, plan, symmetry, stage, wanted)
        for wave, own in found.items():
            if len(running := running_places(stage, plan)):
                highest = max(branch.squares[:, running].min(axis=1).max() for branch in own)
                covered[wave] = min(covered.get(wave, np.inf), float(np.sqrt(max(highest, 0.0))))
        branches += numbered(
            [one for own in found.values() for one in own if symmetry.sectors == 1 or one.diameters in wanted]
        )
    return Vibration(state, plan, symmetry, tuple(branches), covered)


def running_places(stage: Stage, plan: Plan) -> Integers:
    """Those of a stage's speeds that lie in the operating range."""
    return np.flatnonzero((stage.speeds >= plan.low) & (stage.speeds <= plan.high))


def find_stages(state: WheelState, plan: Plan) -> list[Stage]:
    """A shrink fit has a second stage beyond lift-off. One that holds no speed of interest is left out."""
    speeds = plan.grid
    held = np.array([state.is_on_shaft(speed) for speed in speeds])
    borders = [_border(state, *speeds[place : place + 2]) for place in np.flatnonzero(held[1:] != held[:-1])]
    stages = []
    for is_held, run in groupby(np.unique(np.r_[speeds, np.ravel(borders)]), state.is_on_shaft):
        own: Floats = np.array(list(run))
        stage = Stage(own, is_held, int(np.abs(own - plan.rated).argmin()))
        if np.isin(plan.needed, own).any() or len(running_places(stage, plan)):
            stages.append(stage)
    return stages


def _border(state: WheelState, low: float, high: float) -> tuple[float, float]:
    below, step = state.is_on_shaft(low), LIFT_OFF_WITHIN * high
    while high - low > step:
        middle = (low + high) / 2
        low, high = (middle, high) if state.is_on_shaft(middle) == below else (low, middle)
    return low, high


def _solve_stage(
    state: WheelState, plan: Plan, symmetry: Symmetry, stage: Stage, wanted: Sequence[int]
) -> dict[int, list[Branch]]:
    system = _system(state, stage)
    waves = sorted({symmetry.wave_of(diameters) for diameters in wanted})

    def solve(wave: int) -> list[Branch]:
        own = [diameters for diameters in wanted if symmetry.wave_of(diameters) == wave]
        return _solve_wave(WaveSolver(system, wave), wave, own, plan, symmetry, stage)

    with threadpool_limits(max(1, thread_count() // len(waves)), "blas"):
        return dict(zip(waves, in_parallel(solve, waves), strict=True))


def _system(state: WheelState, stage: Stage) -> ModalSystem:
    """While a fit grips, friction holds the bore as if it were fixed."""
    model, response = state.model, state.response
    fixed = np.unique(bore_faces(state.mesh, "a held bore")) if stage.is_held else np.empty(0, np.int64)
    fields = np.array([effect.stress_scale * effect.stress for effect in response.effects.values()])
    weights = [[at.get(key, 0.0) for key in response.effects] for at in map(response.weights, stage.speeds)]
    running = Running(stage.speeds, fields, np.array(weights))
    return ModalSystem(model.mesh, model.material_field(), replace(model.supports, fixed=fixed), running, model.coating)


def _solve_wave(
    solver: WaveSolver, wave: int, own: Sequence[int], plan: Plan, symmetry: Symmetry, stage: Stage
) -> list[Branch]:
    """A wave that holds several nodal diameters is asked for more modes until each of them has its count."""
    stated, is_whole = plan.settings.count, symmetry.sectors == 1
    each, reach = stated or FEWEST_MODES, 0.0 if stated else plan.reach()
    lowest = [one for one in own if one <= USUAL_DIAMETERS] if is_whole and not symmetry.repeats else own
    is_real = 2 * wave % symmetry.sectors == 0
    most = MOST_WHOLE_MODES if is_whole else MOST_MODES * (1 if symmetry.is_labelled_by_ties else 2)
    count = min(max(each * sum(1 + (is_real and symmetry.is_double(one)) for one in lowest), each), most)
    while True:
        spectrum = solver.spectrum(count, reach=reach, most=most, reference=stage.reference)
        branches = symmetry.branches(spectrum, wave, stage)
        counts, count = Counter(branch.diameters for branch in branches), len(spectrum.squares)
        if count >= most or all(counts[diameters] >= (stated or 1) for diameters in lowest):
            return branches
        count = min(int(GROWTH * count) + 1, most)
