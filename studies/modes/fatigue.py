"""Resonant stress on Goodman's line, and life in starts, as the records of a result."""

import math

from ...inputs.unit_names import HOUR, MEGAPASCAL
from ...materials.fatigue import goodman_amplitude, goodman_safety_factor
from ...materials.isotropic import IsotropicMaterial
from ...materials.material import Material, part_materials
from ...mechanics.adaptive.sampling import SamplePoints
from ...mechanics.solution import Solution
from ...mechanics.state import WheelState
from ...mechanics.strength.fatigue import has_fatigue_data, in_starts_and_stops, in_vibration
from ...mechanics.vibration.crossings import Interference
from ...mechanics.vibration.forced_response import ForcedResponse
from .records import ResonantStress, StartStopLife


def missing_data(material: Material) -> str | None:
    """Why a material gets no fatigue figures, if it does not."""
    for part in part_materials(material):
        if not isinstance(part, IsotropicMaterial):
            return f"{part.name} is a laminate, whose fatigue no one stress describes, so no life or margin is given."
        if not has_fatigue_data(part):
            return f"{part.name} has no fatigue data, so no life or margin is given; add [material.NAME.fatigue]."
    return None


def resonant_stress(
    state: WheelState, samples: SamplePoints, forcing: ForcedResponse, interference: Interference
) -> ResonantStress:
    amplitudes, motion = forcing.response(interference.branch, interference.order, interference.closest)
    worst = in_vibration(state, samples, amplitudes, interference.closest)
    limit, cycles = worst.fatigue.endurance_limit if worst.fatigue else None, worst.cycles
    hertz = interference.order * interference.closest / math.tau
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


def start_stop_life(solution: Solution) -> StartStopLife:
    peak = solution.convergence
    worst = in_starts_and_stops(solution.state, peak.samples)
    return StartStopLife(
        alternating_mpa=worst.amplitude / MEGAPASCAL,
        mean_mpa=worst.mean / MEGAPASCAL,
        place=worst.place,
        stress_uncertainty_percent=None if solution.peak.error is None else 100 * peak.step.stress_error,
        starts=None if worst.cycles == math.inf else worst.cycles,
        unlimited=worst.cycles == math.inf,
    )
