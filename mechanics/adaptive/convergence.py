"""One material's peak, followed from mesh to mesh."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...geometry.solid_mesh import Region
from ..state import WheelState
from .error_indicators import SampledField, energy_errors, node_means, sample_with_errors
from .hot_spots import element_size
from .sampling import SamplePoints
from .singular_zones import SingularZones

# A hot spot's elements shrink by 0.6 or more and the error with their square, so by Richardson's argument what is
# left is about half the change; where the change was large they shrank much more.
CHANGE_FACTOR = 1 / 3
# The pollution is that of one place. This much of the error in energy stands for other places and for displacements.
ENERGY_SHARE = 1 / 3
MAX_TELLING_ERROR = 0.5  # of the peak


@dataclass(frozen=True)
class RefinementStep:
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

    def scaled(self, stress: float, utilisation: float) -> "RefinementStep":
        return replace(self, stress=stress * self.stress, utilisation=utilisation * self.utilisation)


@dataclass(frozen=True, eq=False)
class Convergence:
    """The state on the latest mesh, with the steps before it."""

    state: WheelState
    zones: SingularZones
    earlier: tuple[RefinementStep, ...] = ()
    pollution: Floats | None = None  # of the peak by each element, where it was worked out

    @property
    def samples(self) -> SamplePoints:
        return self.zones.samples

    @cached_property
    def stress(self) -> SampledField:
        return self._sampled(self.state.von_mises, self.state.stress_jump)

    @cached_property
    def utilisation(self) -> SampledField:
        """Elements are taken to disagree about it by the same share as about the stress around them."""
        state = self.state
        if state.material.strength and np.allclose(state.utilisation * state.material.strength, state.von_mises):
            return self.stress.scaled(1 / state.material.strength)
        around = node_means(state.mesh, state.von_mises[state.mesh.cells[:, :4]].mean(axis=1))
        share = state.stress_jump / np.maximum(np.maximum(around, state.von_mises), np.finfo(float).tiny)
        return self._sampled(state.utilisation, share * state.utilisation)

    def stress_on(self, region: Region) -> SampledField:
        """Zero elsewhere."""
        is_on = self.samples.on(region)
        return SampledField(is_on * self.stress.values, is_on * self.stress.errors)

    @cached_property
    def energy_errors(self) -> Floats:
        return energy_errors(self.state.mesh, self.state.von_mises, self.state.stress_jump)

    @cached_property
    def global_error(self) -> float:
        """The share by which elements away from the peak may shift it."""
        if self.state.mesh.wheel.is_given_mesh:
            return 0.0
        energy = float(self.energy_errors.sum())
        return energy if self.pollution is None else max(float(self.pollution.sum()), ENERGY_SHARE * energy)

    @property
    def governing_nodes(self) -> set[int]:
        return {int(self.samples.outer[field.governing]) for field in (self.stress, self.utilisation)}

    @cached_property
    def step(self) -> RefinementStep:
        last = self.earlier[-1] if self.earlier else None
        return RefinementStep(
            self.state.unknowns,
            element_size(self.samples, self.stress.governing),
            self.stress.peak,
            self.error_of(self.stress, last.stress if last else None),
            self.utilisation.peak,
            self.error_of(self.utilisation, last.utilisation if last else None),
        )

    @property
    def has_error(self) -> bool:
        """Whether the estimate says anything. On a first mesh of a user's CAD, one coarse corner can swamp it."""
        wheel = self.state.mesh.wheel
        is_swamped = wheel.impeller is None and not self.earlier and self.step.stress_error > MAX_TELLING_ERROR
        return not (wheel.is_given_mesh or is_swamped)

    @property
    def steps(self) -> tuple[RefinementStep, ...]:
        return (*self.earlier, self.step)

    def with_pollution(self, pollution: Floats) -> "Convergence":
        return self._keeping_fields(pollution=pollution)

    def after(self, last: "Convergence") -> "Convergence":
        return self._keeping_fields(earlier=last.steps)

    def _keeping_fields(self, **changes: Any) -> "Convergence":
        changed = replace(self, **changes)
        vars(changed).update(stress=self.stress, utilisation=self.utilisation)
        return changed

    def rescaled(self, state: WheelState) -> "Convergence":
        """The same meshes for a state whose fields are in proportion to this one's."""
        stress = float(state.von_mises.max() / self.state.von_mises.max())
        used = float(state.utilisation.max() / self.state.utilisation.max())
        scaled = Convergence(state, self.zones, tuple(step.scaled(stress, used) for step in self.earlier))
        # The estimates scale with the fields, and working them out again would be a third of a sweep's point.
        vars(scaled).update(
            stress=self.stress.scaled(stress),
            utilisation=self.utilisation.scaled(used),
            global_error=self.global_error,
            step=self.step.scaled(stress, used),
        )
        return scaled

    def _sampled(self, field: Floats, jump: Floats) -> SampledField:
        """The indicators were tested on our own meshes alone, so a mesh from a file gets no error and pays for none."""
        if self.state.mesh.wheel.is_given_mesh:
            return SampledField(self.samples.read(field), np.zeros(len(self.samples.outer)))
        return sample_with_errors(self.samples, field, jump)

    def error_of(self, field: SampledField, before: float | None = None) -> float:
        """As a share of its peak; `before` is that peak on the last mesh."""
        if field.peak <= 0:
            return 0.0
        change = 0.0 if before is None else abs(field.peak - before)
        return max(field.upper_bound - field.peak, CHANGE_FACTOR * change) / field.peak + self.global_error
