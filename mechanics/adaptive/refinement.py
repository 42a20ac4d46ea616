"""Mesh again and solve again until every material's peak is known to the tolerance.

Two even meshes can agree and both be low, so the refinement is goal-oriented: it goes to every place that could hold
the peak. docs/accuracy.md gives the method and its test.
"""

import time
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from ...core.progress import announce
from ...core.time_budget import time_left
from ...geometry.kernel.calls import OutOfTimeError, stop_gmsh
from ...geometry.solid import MeshDensity
from ..model import wheel_model
from ..scaling import scaling_family
from ..state import WheelState
from ..statics import solve_and_use
from .convergence import Convergence
from .hot_spots import element_size
from .next_mesh import NextMesh, next_mesh, watched_fields
from .pollution import pollution
from .settings import RefinementSettings
from .singular_zones import SingularZones
from .singularities import at_point
from .walls import mean_wall

if TYPE_CHECKING:
    from ..statics import System

MAX_MESHES = 10
LARGE_MESH = 200_000  # nodes, from which an idle gmsh's memory is worth more than the time to start it again
TIME_GROWTH = 1.5  # a round takes this many times as long as the last one
MIN_ELEMENT_SIZE = 1 / 200  # of the mean wall: no real radius needs less
MIN_PROGRESS = 0.6  # the ratio of two meshes' errors above which refinement has stalled
SAME_PLACE = 2.0  # in elements
STEADY_CLIMB = 0.25  # the least ratio of one mesh's gain to that of the one before, in logarithms
# A refined mesh's equations are solved to this share of the peak's tolerance, and then add a twentieth of it at most.
SOLVER_SHARE, LOOSEST_SOLVE = 0.005, 1e-4


@dataclass(frozen=True)
class EarlyStop:
    """Why a refinement ended short of its tolerance, and which setting to raise or lower."""

    cause: str
    action: str = ""
    setting: str = ""

    @property
    def is_failure(self) -> bool:
        return not self.setting

    def in_words(self, prefix: str = "") -> str:
        """`prefix` goes before the setting's name."""
        return self.cause if self.is_failure else f"{self.cause}; {self.action} {prefix}{self.setting}"

    def warning(self, error: float, prefix: str = "") -> str:
        return f"the peak is known to ± {100 * error:.1f} % only, because {self.in_words(prefix)}."


OUT_OF_TIME = EarlyStop("the budget of time ended", "raise", "max_time")


def refine(
    peaks: Sequence[Convergence], settings: RefinementSettings, began: float
) -> tuple[Sequence[Convergence], EarlyStop | None]:
    """From the peaks on a first mesh, whose meshing began at the time `began` on the monotonic clock."""
    peaks, stop = _refine(peaks, settings, began)
    return peaks, None if _is_converged(peaks, settings.tolerance) else stop  # a watched region keeps its wider bar


def _refine(
    peaks: Sequence[Convergence], settings: RefinementSettings, began: float
) -> tuple[Sequence[Convergence], EarlyStop | None]:
    density, round_began = MeshDensity(settings.scale), began
    may_split = peaks[0].state.mesh.wheel.can_subdivide
    announce_step(peaks[0])
    while not _is_converged(peaks, settings.tolerance) or watched_fields(peaks, settings):
        now = time.monotonic()
        if len(peaks[0].steps) >= MAX_MESHES:
            return peaks, EarlyStop(f"{MAX_MESHES} meshes were not enough", "lower", "scale")
        if TIME_GROWTH * (now - round_began) > time_left():
            return peaks, OUT_OF_TIME
        round_began = now
        try:
            finer = next_mesh(peaks, density, settings, may_split)
            if 3 * len(finer.mesh.points) > settings.max_unknowns:
                return peaks, EarlyStop("the budget of unknowns ended", "raise", "max_unknowns")
            before, peaks = peaks, _solve_again(peaks, finer, settings.tolerance)
        except OutOfTimeError:
            return peaks, OUT_OF_TIME
        except RomashkaError as error:
            return peaks, EarlyStop(f"the next mesh failed ({error.message.rstrip('.')})")
        # Splitting hands on a flaw of the first mesh, such as a dent, which a new mesh does not have. So only a new
        # one can show that the fault is the wheel's own.
        if not finer.is_split:
            peaks = _without_growing_point(peaks, settings.tolerance)
        is_stuck = any(_has_stalled(*pair, settings.tolerance) for pair in zip(before, peaks, strict=True))
        density, may_split = finer.density, finer.mesh.wheel.can_subdivide and not is_stuck
        del before
        announce_step(peaks[0])
    return peaks, None


def _is_converged(peaks: Sequence[Convergence], tolerance: float) -> bool:
    """One mesh is never enough, unless nothing loads the wheel."""
    return all((peak.earlier or not peak.step.stress) and peak.step.error <= tolerance for peak in peaks)


def _solve_again(peaks: Sequence[Convergence], finer: NextMesh, tolerance: float) -> list[Convergence]:
    mesh, before, states = finer.mesh, peaks[0].zones, [peak.state for peak in peaks]
    if len(mesh.points) > LARGE_MESH:
        stop_gmsh()
    models = [wheel_model(mesh, state.material, state.model.load, state.model.support) for state in states]
    accuracy, zones = min(SOLVER_SHARE * tolerance, LOOSEST_SOLVE), before.on(mesh)
    solved = solve_and_use(models, states[0].solver, accuracy, partial(_with_pollution, zones), finer.guess)
    return [new.after(old) for new, old in zip(solved, peaks, strict=True)]


def _has_stalled(before: Convergence, after: Convergence, tolerance: float) -> bool:
    """Whether the place that was least certain still is, and no less so, though its elements were made smaller."""
    if len(after.steps) < 3 or after.step.error <= max(tolerance, MIN_PROGRESS * before.step.error):
        return _diverges(after, tolerance)
    old, new = (int((peak.stress.values + peak.stress.errors).argmax()) for peak in (before, after))
    apart = np.linalg.norm(before.samples.point(old) - after.samples.point(new))
    return bool(apart < SAME_PLACE * element_size(before.samples, old))


def _without_growing_point(peaks: Sequence[Convergence], tolerance: float) -> Sequence[Convergence]:
    diverging = next((peak for peak in peaks if _diverges(peak, tolerance)), None)
    if diverging is None:
        return peaks
    point, zones = diverging.samples.point(diverging.stress.governing).tolist(), diverging.zones
    zones = zones.on(zones.mesh, at_point(zones.mesh, point, zones.set_distance))
    return [Convergence(peak.state, zones, peak.earlier) for peak in peaks]


def _with_pollution(zones: SingularZones, system: "System", states: Sequence[WheelState]) -> list[Convergence]:
    """Fields that are in proportion share theirs."""
    known: dict[Hashable, Floats] = {}

    def of(state: WheelState, node: int) -> Floats:
        key = node, scaling_family(state.material, state.model.load, state.model.support) or state
        if key not in known:
            known[key] = pollution(system, state, node)
        return known[key]

    peaks = [Convergence(state, zones) for state in states]
    return [peak.with_pollution(np.max([of(peak.state, at) for at in peak.governing_nodes], axis=0)) for peak in peaks]


def _diverges(peak: Convergence, tolerance: float) -> bool:
    """Whether the peak still climbs on elements far smaller than any real radius: a singularity that is no edge."""
    last = [step.stress for step in peak.steps[-3:]]
    climbs = len(last) == 3 and last[1] > (1 + tolerance) * last[0] and last[2] > (1 + tolerance) * last[1]
    # A singularity adds a like share on every mesh. A climb that is dying away is a small radius being resolved.
    steady = climbs and last[2] / last[1] > (last[1] / last[0]) ** STEADY_CLIMB
    return steady and peak.step.element_size < MIN_ELEMENT_SIZE * mean_wall(peak.state.mesh)


def announce_step(peak: Convergence) -> None:
    step = peak.step
    error = f" ± {100 * step.stress_error:.1f} %" if peak.has_error else ", error unknown,"
    announce(
        f"mesh {len(peak.steps)}: {step.unknowns:,} unknowns, "
        f"peak {step.stress / 1e6:.4g} MPa{error} in {peak.state.material.name}"
    )
