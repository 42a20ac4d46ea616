"""Where a fatigue crack would start. Only a material's own data give a life or a margin.

A mean stress is allowed for by Goodman's line (Dowling, Mechanical Behavior of Materials, chapter 9), the usual
cautious choice for ductile metals.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Floats
from ...fem.tensors import von_mises
from ...materials.fatigue import Fatigue
from ...materials.isotropic import IsotropicMaterial
from ...materials.material import Material, part_materials
from ..adaptive.sampling import SamplePoints
from ..loads.names import TEMPERATURE
from ..state import WheelState


@dataclass(frozen=True)
class CriticalPoint:
    """Where a crack starts first; without fatigue data, the one with the highest amplitude."""

    amplitude: float
    mean: float
    place: str
    fatigue: Fatigue | None
    ultimate: float
    least_factor: float | None  # Goodman's, over the whole wheel: it may be least where only the mean is high

    @property
    def cycles(self) -> float | None:
        return self.fatigue.cycles(self.amplitude, self.mean, self.ultimate) if self.fatigue else None


def has_fatigue_data(material: Material) -> bool:
    return all(
        isinstance(part, IsotropicMaterial) and part.fatigue and (part.fatigue.endurance_limit or part.fatigue.curve)
        for part in part_materials(material)
    )


def in_vibration(state: WheelState, samples: SamplePoints, amplitudes: Floats, speed: float) -> CriticalPoint:
    """Amplitudes of von Mises stress, on each side of a node, about the steady stress at a speed."""
    means = von_mises(state.response.stress(state.response.factors(speed)))
    return _critical_point(state, samples, amplitudes, means)


def in_starts_and_stops(state: WheelState, samples: SamplePoints) -> CriticalPoint:
    """At rest the wheel is cold, and only a shrink fit stresses it."""
    response = state.response
    running = response.stress(response.factors(response.rated_speed))
    at_rest = response.stress(response.factors(0.0, without=TEMPERATURE))
    return _critical_point(state, samples, von_mises(running - at_rest) / 2, von_mises(running + at_rest) / 2)


def _critical_point(state: WheelState, samples: SamplePoints, by_side: Floats, mean_by_side: Floats) -> CriticalPoint:
    model = state.model
    if not has_fatigue_data(state.material):
        rows = model.sides.governing_rows(by_side)
        amplitudes, means = samples.read(by_side[rows]), samples.read(mean_by_side[rows])
        at = int(amplitudes.argmax())
        return CriticalPoint(float(amplitudes[at]), float(means[at]), samples.place(at), None, 0.0, None)
    temperatures = model.temperature_at(samples.read(state.mesh.points))
    candidates: list[tuple[float, CriticalPoint]] = []
    used: list[float | None] = []
    for zone in model.zones:
        material, group = zone.material, model.group_of(zone)
        assert isinstance(material, IsotropicMaterial) and material.fatigue
        amplitudes, means = (samples.read(model.sides.of_group(field, group)) for field in (by_side, mean_by_side))
        inside, limit = np.isin(samples.outer, state.mesh.cells[zone.elements]), material.fatigue.endurance_limit
        ultimate = material.ultimate_at(temperatures) * np.ones(len(means))
        reversed_amplitudes = inside * amplitudes / np.maximum(1 - means / ultimate, 1e-9)
        at = int(reversed_amplitudes.argmax())
        stresses, place = (float(amplitudes[at]), float(means[at])), samples.place(at)
        severity = reversed_amplitudes[at] / (limit or material.fatigue.curve[-1][1])
        candidates.append((severity, CriticalPoint(*stresses, place, material.fatigue, float(ultimate[at]), None)))
        used.append(float((inside * (amplitudes / limit + means / ultimate)).max()) if limit else None)
    # Parts differ in their S-N curves. One past its endurance limit with no curve has the least known life.
    worst = min(candidates, key=lambda pair: (pair[1].cycles or 0.0, -pair[0]))[1]
    return replace(worst, least_factor=1 / max(filter(None, used))) if all(used) else worst
