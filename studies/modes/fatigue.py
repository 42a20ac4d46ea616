"""Resonant stress on Goodman's line, and life in starts. Only a material's own data give a life or a margin."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...fem.tensors import von_mises
from ...geometry.wheel_mesh import Region
from ...inputs.arrays import Floats
from ...inputs.unit_names import HOUR, MEGAPASCAL
from ...materials.fatigue import Fatigue, goodman_amplitude, goodman_safety_factor
from ...materials.isotropic import IsotropicMaterial
from ...materials.material import Material, part_materials
from ...post.peak.gauge import Gauge
from ..impeller.wheel import Wheel
from ..loading.names import TEMPERATURE
from ..loading.state import WheelState
from ..stress.track import Track
from .crossings import Encounter
from .forcing import Forcing
from .records import ResonantStress, StartStopLife


@dataclass(frozen=True)
class Worst:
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


def missing_data(material: Material) -> str | None:
    """Why a material gets no fatigue figures, if it does not."""
    for part in part_materials(material):
        if not isinstance(part, IsotropicMaterial):
            return f"{part.name} is a laminate, whose fatigue no one stress describes, so no life or margin is given."
        if part.fatigue is None or not (part.fatigue.endurance_limit or part.fatigue.curve):
            return f"{part.name} has no fatigue data, so no life or margin is given; add [material.NAME.fatigue]."
    return None


def resonant_stress(
    wheel: Wheel, state: WheelState, gauge: Gauge, forcing: Forcing, encounter: Encounter
) -> ResonantStress:
    amplitudes, motion = forcing.response(encounter.branch, encounter.order, encounter.closest)
    means = von_mises(state.response.stress(state.response.weights(encounter.closest)))
    worst = _worst(wheel, state, gauge, amplitudes, means)
    limit, cycles = worst.fatigue.endurance_limit if worst.fatigue else None, worst.cycles
    hertz = encounter.order * encounter.closest / math.tau
    factor = endured = None
    if limit and worst.amplitude:
        factor = goodman_safety_factor(worst.amplitude, worst.mean, limit, worst.ultimate)
        endured = forcing.pressure / 1e3 * limit / goodman_amplitude(worst.amplitude, worst.mean, worst.ultimate)
    return ResonantStress(
        alternating_mpa=worst.amplitude / MEGAPASCAL,
        mean_mpa=worst.mean / MEGAPASCAL,
        place=worst.place,
        amplitude_mm=1e3 * motion,
        endurance_limit_mpa=limit / MEGAPASCAL if limit else None,
        ultimate_strength_mpa=worst.ultimate / MEGAPASCAL if worst.fatigue else None,
        goodman_safety_factor=factor,
        least_goodman_safety_factor=worst.least_factor,
        endured_pressure_kpa=endured,
        life_h=None if cycles in (None, math.inf) else cycles / hertz / HOUR,
    )


def start_stop_life(wheel: Wheel, track: Track) -> StartStopLife:
    """At rest the wheel is cold, and only a shrink fit stresses it."""
    state = track.state
    at_rest = state.response.stress(state.response.weights(0.0, without=TEMPERATURE))
    amplitudes, means = von_mises(state.stress - at_rest) / 2, von_mises(state.stress + at_rest) / 2
    worst = _worst(wheel, state, track.gauge, amplitudes, means)
    return StartStopLife(
        alternating_mpa=worst.amplitude / MEGAPASCAL,
        mean_mpa=worst.mean / MEGAPASCAL,
        place=worst.place,
        stress_uncertainty_percent=None if wheel.is_given_mesh else 100 * track.step.stress_error,
        starts=None if worst.cycles == math.inf else worst.cycles,
        unlimited=worst.cycles == math.inf,
    )


def _worst(wheel: Wheel, state: WheelState, gauge: Gauge, amplitudes: Floats, means: Floats) -> Worst:
    amplitudes, means = gauge.read(amplitudes), gauge.read(means)
    if missing_data(state.material):
        at = int(amplitudes.argmax())
        return Worst(float(amplitudes[at]), float(means[at]), _place(wheel, gauge, at), None, 0.0, None)
    temperatures = state.model.temperature_at(gauge.read(state.mesh.points))
    candidates: list[tuple[float, Worst]] = []
    used: list[float | None] = []
    for zone in state.model.zones:
        material = zone.material
        assert isinstance(material, IsotropicMaterial) and material.fatigue
        inside, limit = np.isin(gauge.outer, state.mesh.cells[zone.elements]), material.fatigue.endurance_limit
        ultimate = material.ultimate_at(temperatures) * np.ones(len(means))
        reversed_amplitudes = inside * amplitudes / np.maximum(1 - means / ultimate, 1e-9)
        at = int(reversed_amplitudes.argmax())
        stresses, place = (float(amplitudes[at]), float(means[at])), _place(wheel, gauge, at)
        harm = reversed_amplitudes[at] / (limit or material.fatigue.curve[-1][1])
        candidates.append((harm, Worst(*stresses, place, material.fatigue, float(ultimate[at]), None)))
        used.append(float((inside * (amplitudes / limit + means / ultimate)).max()) if limit else None)
    # Parts differ in their S-N curves. One past its endurance limit with no curve has the least known life.
    worst = min(candidates, key=lambda pair: (pair[1].cycles or 0.0, -pair[0]))[1]
    return replace(worst, least_factor=1 / max(filter(None, used))) if all(used) else worst


def _place(wheel: Wheel, gauge: Gauge, reading: int) -> str:
    mesh = gauge.mesh
    regions = mesh.face_regions[(mesh.faces == gauge.outer[reading]).any(axis=1)]
    return wheel.place(gauge.point(reading), Region(regions.max(initial=Region.OTHER)))
