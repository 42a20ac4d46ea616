"""One material's peak, followed from mesh to mesh."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...post.peak.estimate import Estimate, estimate_peak, far_doubt, node_means
from ...post.peak.gauge import Gauge
from ...post.peak.spots import element_size
from ..loading.state import WheelState

# A spot's elements shrink by 0.6 or more and the error with their square, so what is left is about half the change;
# where the change was large they shrank much more.
CHANGE_FACTOR = 1 / 3


@dataclass(frozen=True)
class Step:
    """What one mesh gave. The errors are shares of their peaks."""

    unknowns: int
    element_size: float  # at the peak
    stress: float
    stress_error: float
    utilisation: float
    utilisation_error: float

    @property
    def error(self) -> float:
        return max(self.stress_error, self.utilisation_error)


@dataclass(frozen=True, eq=False)
class Track:
    """The state on the latest mesh, with the steps before it."""

    state: WheelState
    gauge: Gauge
    earlier: tuple[Step, ...] = ()

    @cached_property
    def stress(self) -> Estimate:
        return estimate_peak(self.gauge, self.state.von_mises, self.state.spread)

    @cached_property
    def utilisation(self) -> Estimate:
        """Elements are taken to disagree about it by the same share as about the stress around them."""
        state = self.state
        if state.material.strength and np.allclose(state.utilisation * state.material.strength, state.von_mises):
            return self.stress.scaled(1 / state.material.strength)
        around = node_means(state.mesh, state.von_mises[state.mesh.cells[:, :4]].mean(axis=1))
        share = state.spread / np.maximum(np.maximum(around, state.von_mises), np.finfo(float).tiny)
        return estimate_peak(self.gauge, state.utilisation, share * state.utilisation)

    @cached_property
    def far_error(self) -> float:
        return far_doubt(self.state.mesh, self.state.von_mises, self.state.spread)

    @cached_property
    def step(self) -> Step:
        last = self.earlier[-1] if self.earlier else None
        return Step(
            self.state.unknowns,
            element_size(self.gauge, self.stress.governing),
            self.stress.peak,
            self._error(self.stress, last.stress if last else None),
            self.utilisation.peak,
            self._error(self.utilisation, last.utilisation if last else None),
        )

    @property
    def steps(self) -> tuple[Step, ...]:
        return (*self.earlier, self.step)

    def followed_by(self, state: WheelState, gauge: Gauge) -> "Track":
        return Track(state, gauge, self.steps)

    def rescaled(self, state: WheelState) -> "Track":
        """The same meshes for a state whose fields are in proportion to this one's."""
        stress = state.von_mises.max() / self.state.von_mises.max()
        used = state.utilisation.max() / self.state.utilisation.max()
        steps = [replace(s, stress=s.stress * stress, utilisation=s.utilisation * used) for s in self.earlier]
        return Track(state, self.gauge, tuple(steps))

    def _error(self, estimate: Estimate, before: float | None) -> float:
        if estimate.peak <= 0:
            return 0.0
        change = 0.0 if before is None else abs(estimate.peak - before)
        return max(estimate.ceiling - estimate.peak, CHANGE_FACTOR * change) / estimate.peak + self.far_error
