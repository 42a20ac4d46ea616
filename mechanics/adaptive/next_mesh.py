"""The next mesh: finer at the hot spots, and wherever coarse elements take too much of the tolerance."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...core.arrays import Floats
from ...geometry.kernel.calls import KernelError
from ...geometry.refining.marking import ErrorGoal
from ...geometry.solid import MeshDensity
from ...geometry.wheel import WheelMesh
from ..loads.names import SPIN
from .convergence import ENERGY_SHARE, Convergence
from .error_indicators import SampledField
from .hot_spots import FOR_MESHING, FOR_SPLITTING, polluter_spheres, refinement_spheres
from .settings import RefinementSettings

GLOBAL_SHARE = 0.6  # of the tolerance may go to the coarse elements far from the peak
GLOBAL_AIM = 0.8  # of that share, when they are refined
MAX_WATCHED_MESHES = 5
MIN_GROWTH = 200_000  # a round may double the unknowns and add this many


@dataclass(frozen=True, eq=False)
class NextMesh:
    mesh: WheelMesh
    density: MeshDensity  # with which a new mesh would be as fine
    guess: Floats | None = None  # the last displacement under spin, where the mesh was split from the last one

    @property
    def is_split(self) -> bool:
        return self.guess is not None


def next_mesh(
    peaks: Sequence[Convergence], density: MeshDensity, settings: RefinementSettings, may_split: bool
) -> NextMesh:
    """The last mesh, which has that `density`, split further; or else a new one."""
    state, unknowns = peaks[0].state, peaks[0].step.unknowns
    room = max(min(0.9 * settings.max_unknowns - unknowns, unknowns + MIN_GROWTH), 0)
    allowed, growth = GLOBAL_SHARE * settings.tolerance, 1 + room / 2 / unknowns
    energy, pollution = _far_errors(peaks, allowed)
    # The error in energy falls about as the square of the size, and the unknowns grow about as its 2.5th power.
    scaling = max((GLOBAL_AIM * allowed / energy.sum()) ** 0.5, growth**-0.4) if energy.any() else 1.0
    target = 0.7 * (settings.tolerance - min(max(peak.global_error for peak in peaks), allowed))
    fields = [field for peak in peaks for field in (peak.stress, peak.utilisation)]
    fields += watched_fields(peaks, settings)
    spheres = partial(refinement_spheres, peaks[0].samples, fields, target, room - unknowns * (scaling**-2.5 - 1))
    polluters = polluter_spheres(state.mesh, pollution, GLOBAL_AIM * allowed) if pollution.any() else []
    density = MeshDensity(density.scale * scaling, (*density.spheres, *spheres(FOR_MESHING), *polluters))
    if may_split:
        goal = ErrorGoal(np.array([energy, pollution]), GLOBAL_AIM * allowed, growth * len(state.mesh.points))
        under_spin = state.response.unit_responses[SPIN, 0].displacement
        with suppress(KernelError):
            mesh, guess = state.mesh.subdivided(spheres(FOR_SPLITTING), goal, under_spin)
            return NextMesh(mesh, density, guess)
    return NextMesh(state.mesh.wheel.refined_mesh(density), density)


def watched_fields(peaks: Sequence[Convergence], settings: RefinementSettings) -> list[SampledField]:
    """The stress in the watched region, while it is short of the tolerance."""
    if settings.watched is None or len(peaks[0].steps) >= MAX_WATCHED_MESHES:
        return []
    fields = [(peak, peak.stress_on(settings.watched)) for peak in peaks]
    return [field for peak, field in fields if peak.error_of(field) > settings.tolerance]


def _far_errors(peaks: Sequence[Convergence], allowed: float) -> list[Floats]:
    """By element, the worst material's errors in energy and its pollution; each is zero unless its sum is too large."""
    energies = [ENERGY_SHARE * peak.energy_errors for peak in peaks]
    pollutions = [peak.pollution for peak in peaks if peak.pollution is not None]
    none = np.zeros_like(energies[0])
    worst = (max(kind, key=np.sum, default=none) for kind in (energies, pollutions))
    return [errors if errors.sum() > allowed else none for errors in worst]
