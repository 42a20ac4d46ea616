"""Mesh, solve and refine until every material's peak is known to the tolerance."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from ...geometry.solid import MeshDensity
from ...geometry.wheel_mesh import WheelMesh
from ...inputs.errors import RomashkaError
from ...inputs.progress import announce
from ...post.peak.estimate import Estimate
from ...post.peak.gauge import Gauge, lay_gauge
from ...post.peak.singularities import Singularity, at_point
from ...post.peak.spots import refinement_spots
from ...post.peak.walls import mean_wall
from ..impeller.meshing import Meshing
from ..impeller.wheel import Wheel
from ..loading.state import WheelState
from .singular import find_singularities
from .track import Track

MOST_MESHES = 8
FAR_SHARE = 0.45  # of the tolerance may go to the coarse elements far from the peak
LEAST_GROWTH = 200_000  # a round may double the unknowns and add this many
NEXT_ROUND = 1.5  # times as long as the last one
SMALLEST_ELEMENT = 1 / 200  # of the mean wall: no real radius needs less

Solve = Callable[[WheelMesh], Sequence[WheelState]]
Ending = Literal["converged", "not-converged", "quick", "given-mesh"]


@dataclass(frozen=True, eq=False)
class Refined:
    """One track for each material. `reason` says what ended an unconverged refinement, and the cure."""

    tracks: tuple[Track, ...]
    ending: Ending
    reason: str = ""


def refine(wheel: Wheel, settings: Meshing, solve: Solve, label: str) -> Refined:
    began = round_began = time.monotonic()
    density = MeshDensity(settings.scale)
    states = solve(wheel.mesh(density))
    gauges = _gauges(states[0].mesh, find_singularities(wheel, states, settings.set_distance))
    tracks = tuple(map(Track, states, gauges))
    _announce(label, tracks[0], has_error=not wheel.is_given_mesh)
    if wheel.is_given_mesh or not settings.refine:
        return Refined(tracks, "given-mesh" if wheel.is_given_mesh else "quick")
    while not _is_converged(tracks, settings.tolerance):
        now = time.monotonic()
        if len(tracks[0].steps) >= MOST_MESHES:
            return Refined(tracks, "not-converged", f"{MOST_MESHES} meshes were not enough; lower mesh.scale")
        if now - began + NEXT_ROUND * (now - round_began) > settings.max_time:
            return Refined(tracks, "not-converged", "the budget of time ended; raise mesh.max_time")
        round_began, density = now, _next_density(density, tracks, settings)
        try:
            mesh = wheel.mesh(density)
            if 3 * len(mesh.points) > settings.max_unknowns:
                return Refined(tracks, "not-converged", "the budget of unknowns ended; raise mesh.max_unknowns")
            tracks = _follow(tracks, solve(mesh), settings)
        except RomashkaError as error:
            return Refined(tracks, "not-converged", f"the next mesh failed ({error.message.rstrip('.')})")
        _announce(label, tracks[0], has_error=True)
    return Refined(tracks, "converged")


def _is_converged(tracks: Sequence[Track], tolerance: float) -> bool:
    """One mesh is never enough, unless nothing loads the wheel."""
    return all((track.earlier or not track.step.stress) and track.step.error <= tolerance for track in tracks)


def _next_density(density: MeshDensity, tracks: Sequence[Track], settings: Meshing) -> MeshDensity:
    unknowns = tracks[0].step.unknowns
    room = min(0.9 * settings.max_unknowns - unknowns, unknowns + LEAST_GROWTH)
    far, allowed = max(track.far_error for track in tracks), FAR_SHARE * settings.tolerance
    # The error in energy falls about as the square of the size, and the unknowns grow about as its 2.5th power.
    affordable = (unknowns / (unknowns + max(room, 0) / 2)) ** 0.4
    scaling = max((0.8 * allowed / far) ** 0.5, affordable) if far > allowed else 1.0
    room -= unknowns * (scaling**-2.5 - 1)
    aim = 0.7 * (settings.tolerance - min(far, allowed))
    fields: dict[Gauge, list[Estimate]] = {}
    for track in tracks:
        fields.setdefault(track.gauge, []).extend([track.stress, track.utilisation])
    spots = [spot for gauge, own in fields.items() for spot in refinement_spots(gauge, own, aim, room / len(fields))]
    return MeshDensity(density.scale * scaling, (*density.spots, *spots))


def _follow(tracks: Sequence[Track], states: Sequence[WheelState], settings: Meshing) -> tuple[Track, ...]:
    mesh = states[0].mesh
    gauges = _gauges(mesh, [track.gauge.singularities for track in tracks])
    followed = tuple(map(Track.followed_by, tracks, states, gauges))
    runaway = next((track for track in followed if _runs_away(track, settings.tolerance)), None)
    if runaway is None:
        return followed
    point = at_point(mesh, runaway.gauge.point(runaway.stress.governing).tolist(), settings.set_distance)
    gauges = _gauges(mesh, [(*track.gauge.singularities, point) for track in tracks])
    return tuple(map(Track.followed_by, tracks, states, gauges))


def _runs_away(track: Track, tolerance: float) -> bool:
    """Whether the peak still climbs on elements far smaller than any real radius: a singularity that is no edge."""
    peaks = [step.stress for step in track.steps[-3:]]
    climbs = len(peaks) == 3 and peaks[1] > (1 + tolerance) * peaks[0] and peaks[2] > (1 + tolerance) * peaks[1]
    return climbs and track.step.element_size < SMALLEST_ELEMENT * mean_wall(track.state.mesh)


def _gauges(mesh: WheelMesh, singularities: Sequence[tuple[Singularity, ...]]) -> list[Gauge]:
    laid = {zones: lay_gauge(mesh, zones) for zones in set(singularities)}
    return [laid[zones] for zones in singularities]


def _announce(label: str, track: Track, has_error: bool) -> None:
    step = track.step
    error = f" ± {100 * step.stress_error:.1f} %" if has_error else ""
    announce(
        f"{label}, mesh {len(track.steps)}: {step.unknowns:,} unknowns, "
        f"peak {step.stress / 1e6:.4g} MPa{error} in {track.state.material.name}"
    )
