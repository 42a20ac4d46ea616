"""From a refined solution to a row of results, with what the user must be told about it."""

from dataclasses import dataclass

import numpy as np

from ...inputs.unit_names import MEGAPASCAL, MILLIMETRE
from ...inputs.units import in_unit
from ...post.peak.singularities import SHARP_CORNER
from ...post.wheel.fields import WheelFields
from ...post.wheel.measures import hoop_stress, principal_stresses, radial_stress
from ..impeller.wheel import Wheel
from ..service.assess import assess_service
from ..service.case import Service
from ..service.records import safety_factor
from .places import place_of, region_peaks, seal_growths, singular_edges
from .refine import Ending, Refined
from .rows import MeshStep, PeakStatus, SingularEdges, StressRow
from .singular import CURES, FIXED_BORE
from .track import Step, Track

# A real corner of unknown radius can double the stress beside it, and would then govern.
THREATENING_SHARE = 0.5
LARGE_DISPLACEMENT = 0.02  # of the outer radius


@dataclass(frozen=True, eq=False)
class Assessment:
    row: StressRow
    fields: WheelFields
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]


def assess(variant: str, wheel: Wheel, refined: Refined, track: Track, service: Service) -> Assessment:
    state, gauge = track.state, track.gauge
    x, y, z = gauge.point(track.stress.governing).tolist()
    fields = WheelFields(
        variant, state.material.name, state.mesh, state.displacement, state.stress, (x, y, z), track.stress.peak
    )
    in_service = assess_service(state, service, gauge.peak)
    row = StressRow(
        variant=variant,
        material=state.material.name,
        speed_rpm=in_unit(state.model.load.rated_speed, "rpm"),
        allowed_speed_rpm=in_service.allowed_speed_rpm,
        lift_off_speed_rpm=in_service.lift_off_speed_rpm,
        service=in_service,
        **_peak(wheel, track, refined.ending),
        **_margin(wheel, track, refined.ending),
        **_extremes(track, fields),
    )
    warnings = (
        *state.warnings,
        *_accuracy_warnings(row, refined, fields),
        *(f"{row.label}: {warning}" for warning in in_service.warnings),
    )
    return Assessment(row, fields, warnings, (*in_service.assumptions, *state.material.notes))


def _peak(wheel: Wheel, track: Track, ending: Ending) -> dict:
    has_error, governing = ending != "given-mesh", track.stress.governing
    history = tuple(_mesh_step(step, has_error) for step in track.steps)
    singularities = singular_edges(wheel, track)
    return {
        "peak_von_mises_mpa": history[-1].peak_von_mises_mpa,
        "peak_uncertainty_mpa": history[-1].peak_uncertainty_mpa,
        "peak_status": _status(ending, singularities, history[-1].peak_von_mises_mpa),
        "peak_place": place_of(wheel, track.gauge, governing),
        "peak_position_mm": tuple((wheel.user_point(track.gauge.point(governing)) / MILLIMETRE).tolist()),
        "unknowns": track.step.unknowns,
        "regions": region_peaks(track, has_error),
        "singularities": singularities,
        "history": history,
    }


def _margin(wheel: Wheel, track: Track, ending: Ending) -> dict:
    material, step = track.state.material, track.step
    factor = safety_factor(step.utilisation)
    error = step.utilisation_error
    has_range = factor is not None and ending != "given-mesh"
    # At a temperature, the strength is the one at the governing place.
    strength = track.stress.values[track.utilisation.governing] * factor if factor else material.strength
    return {
        "safety_factor": factor,
        "safety_factor_range": (factor / (1 + error), factor / max(1 - error, 0.5)) if factor and has_range else None,
        "safety_factor_place": place_of(wheel, track.gauge, track.utilisation.governing),
        "strength_name": material.strength_name,
        "strength_mpa": round(strength / MEGAPASCAL, 6) if material.strength and strength else None,
    }


def _extremes(track: Track, fields: WheelFields) -> dict:
    state, peak, points = track.state, track.gauge.peak, fields.mesh.points
    principal = principal_stresses(state.stress)
    eye, tip = seal_growths(state.mesh, state.displacement)
    return {
        "max_principal_mpa": peak(principal[:, 0]) / MEGAPASCAL,
        "min_principal_mpa": -peak(-principal[:, 2]) / MEGAPASCAL,
        "max_hoop_stress_mpa": peak(hoop_stress(state.stress, points)) / MEGAPASCAL,
        "max_radial_stress_mpa": peak(radial_stress(state.stress, points)) / MEGAPASCAL,
        "max_displacement_mm": fields.largest_displacement / MILLIMETRE,
        "eye_growth_mm": None if eye is None else eye / MILLIMETRE,
        "tip_growth_mm": tip / MILLIMETRE,
        "mass_kg": state.mass,
        "polar_inertia_kg_m2": state.polar_inertia,
    }


def _mesh_step(step: Step, has_error: bool) -> MeshStep:
    return MeshStep(
        unknowns=step.unknowns,
        element_size_mm=step.element_size / MILLIMETRE,
        peak_von_mises_mpa=step.stress / MEGAPASCAL,
        peak_uncertainty_mpa=step.stress * step.stress_error / MEGAPASCAL if has_error else None,
    )


def _status(ending: Ending, singularities: tuple[SingularEdges, ...], peak_mpa: float) -> PeakStatus:
    threats = (
        edges.governs or (edges.kind != FIXED_BORE and edges.von_mises_at_distance_mpa > THREATENING_SHARE * peak_mpa)
        for edges in singularities
    )
    return "singular" if peak_mpa > 0 and any(threats) else ending


def _accuracy_warnings(row: StressRow, refined: Refined, fields: WheelFields) -> list[str]:
    warnings = [
        _singular_warning(row, edges) for edges in row.singularities if edges.governs or edges.kind != FIXED_BORE
    ]
    if refined.ending == "not-converged":
        error = 100 * max(track.step.error for track in refined.tracks)
        warnings.append(f"{row.variant}: the peak is known to ± {error:.1f} % only, because {refined.reason}.")
    if refined.ending == "quick":
        warnings.append(
            "One quick mesh was solved, and its peak is usually low; drop mesh.refine = false to act on it."
        )
    if refined.ending == "given-mesh":
        warnings.append(
            "The given mesh was solved as it is, so the error of its peak is unknown; CAD would be refined."
        )
    if fields.largest_displacement > LARGE_DISPLACEMENT * np.hypot(*fields.mesh.points[:, :2].T).max():
        warnings.append(f"{row.label}: the displacement is too large for linear theory; check the speed and modulus.")
    return warnings


def _singular_warning(row: StressRow, edges: SingularEdges) -> str:
    low, high = edges.set_distances_mm[0], edges.set_distances_mm[-1]
    distance = f"{low:g} mm" if low == high else f"{low:g} to {high:g} mm"
    rests = "The safety factor rests on" if edges.governs else "It is kept out of the safety factor, which counts only"
    near = f" That is highest at: {edges.place}." if edges.kind != FIXED_BORE else ""
    flatters = " The real part carries more there, so the safety factor may be too high." if edges.governs else ""
    article = "a" if edges.kind == SHARP_CORNER else "the"
    return (
        f"{row.variant}: the stress at {article} {edges.kind} is singular: it grows without limit as the mesh is "
        f"refined. {rests} the stress at a set distance of {distance}.{near}{flatters} {CURES[edges.kind]}."
    )
