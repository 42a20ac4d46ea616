"""From a solution to a row of results, with what the user must be told about it."""

from dataclasses import dataclass

import numpy as np

from ...fem.tensors import hoop_stress, principal_stresses, radial_stress
from ...geometry.generated.places import REGION_WORDS
from ...geometry.solid_mesh import Region
from ...inputs.unit_names import MEGAPASCAL, MILLIMETRE
from ...inputs.units import in_unit
from ...materials.cautions import hydrogen_caution, section_caution
from ...mechanics.adaptive.convergence import RefinementStep
from ...mechanics.adaptive.places import SingularStress, region_peaks
from ...mechanics.deformation import seal_growths
from ...mechanics.fields import WheelFields, largest_magnitude
from ...mechanics.solution import GIVEN_MESH, Solution
from ...mechanics.solvers import Verification
from ...mechanics.strength.section import hub_thickness
from ..impeller.case import ImpellerCase
from ..impeller.unbalance import unbalance_mm
from ..service.assess import assess_service
from .clearance import blade_tips
from .rows import MeshStep, RegionPeak, SingularEdges, SolverCheck, StressRow
from .yielding import starts_record, yielding_records

BY_MESH_STATUS = {
    "quick": "One quick mesh was solved, and its peak is usually low; drop mesh.refine = false to act on it.",
    "given-mesh": GIVEN_MESH,
}


@dataclass(frozen=True, eq=False)
class Assessment:
    row: StressRow
    fields: WheelFields
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    free_bore_fields: WheelFields | None = None  # of the row's `free_bore`
    solution: Solution | None = None  # it is large, so it is kept only where a region was watched


def assess(variant: str, case: ImpellerCase, solution: Solution, mesh_error: float) -> Assessment:
    """`mesh_error` is the largest among the solutions that were refined together."""
    in_service = assess_service(solution.state, case.service, solution.convergence.samples.peak)
    yielding = yielding_records(solution, in_service)
    starts, material = starts_record(solution, yielding), solution.material
    in_hydrogen = hydrogen_caution(material) if case.service.hydrogen else None
    row = StressRow(
        variant=variant,
        material=solution.material.name,
        speed_rpm=in_unit(solution.load.speed, "rpm"),
        allowed_speed_rpm=in_service.allowed_speed_rpm,
        lift_off_speed_rpm=in_service.lift_off_speed_rpm,
        service=in_service,
        yielding=yielding,
        start_stop_cycles=starts and starts.cycles,
        starts=starts,
        material_cautions=tuple(filter(None, [section_caution(material, hub_thickness(solution.mesh)), in_hydrogen])),
        solver=solution.solver,
        solver_check=solution.verification and _solver_check(solution.verification),
        unbalance_mm=unbalance_mm(solution.mesh.wheel),
        **_peak(solution),
        **_margin(solution),
        **_extremes(solution),
    )
    of_variant = [edges.warning for edges in solution.singular_stresses]
    of_variant.append(solution.early_stop and solution.early_stop.warning(mesh_error, prefix="mesh."))
    warnings = (
        *case.support.warnings,
        *solution.state.warnings,
        *([f"{material.name}: {in_hydrogen}."] if in_hydrogen else []),
        *(f"{variant}: {warning}" for warning in of_variant if warning),
        *filter(None, [BY_MESH_STATUS.get(solution.mesh_status), solution.unknown_error_warning]),
        *(f"{row.label}: {warning}" for warning in (*solution.validity_warnings, *in_service.warnings)),
    )
    return Assessment(row, solution.fields(row.label), warnings, (*in_service.assumptions, *solution.material.notes))


def assess_all(variant: str, case: ImpellerCase, solutions: tuple[Solution, ...]) -> list[Assessment]:
    """Of solutions that were refined together."""
    mesh_error = largest_error(solutions)
    return [assess(variant, case, solution, mesh_error) for solution in solutions]


def largest_error(solutions: tuple[Solution, ...]) -> float:
    """For `assess`, which needs it only where the refinement ended early."""
    return max((one.convergence.step.error for one in solutions if one.early_stop), default=0.0)


def _peak(solution: Solution) -> dict:
    peak, has_error = solution.peak, solution.peak.error is not None
    position = solution.mesh.wheel.to_file_coordinates(np.array(peak.position))
    return {
        "peak_von_mises_mpa": peak.value / MEGAPASCAL,
        "peak_uncertainty_mpa": peak.error and peak.error / MEGAPASCAL,
        "peak_status": peak.status,
        "peak_place": peak.place,
        "peak_position_mm": tuple((position / MILLIMETRE).tolist()),
        "unknowns": solution.state.unknowns,
        "regions": tuple(
            RegionPeak(
                region="other surfaces" if region == Region.OTHER else REGION_WORDS[region],
                peak_von_mises_mpa=stress / MEGAPASCAL,
                uncertainty_mpa=error / MEGAPASCAL if has_error else None,
            )
            for region, (stress, error) in region_peaks(solution.convergence).items()
        ),
        "singularities": tuple(map(_singular_edges, solution.singular_stresses)),
        "history": tuple(_mesh_step(step, has_error) for step in solution.convergence.steps),
    }


def _margin(solution: Solution) -> dict:
    material, peak, factor = solution.material, solution.convergence, solution.safety_factor
    error, governing = peak.step.utilisation_error, peak.utilisation.governing
    has_range = solution.peak.error is not None
    # At a temperature, the strength is the one at the governing place.
    strength = peak.stress.values[governing] * factor if factor else material.strength
    return {
        "safety_factor": factor,
        "safety_factor_range": (factor / (1 + error), factor / max(1 - error, 0.5)) if factor and has_range else None,
        "safety_factor_place": peak.samples.place(governing),
        "strength_name": material.strength_name,
        "strength_mpa": round(strength / MEGAPASCAL, 6) if material.strength and strength else None,
    }


def _extremes(solution: Solution) -> dict:
    state, peak, points = solution.state, solution.convergence.samples.peak, solution.mesh.points
    principal = principal_stresses(state.stress)
    eye, tip = seal_growths(state.mesh, state.displacement)
    tips = blade_tips(solution)
    return {
        "max_principal_mpa": peak(principal[:, 0]) / MEGAPASCAL,
        "min_principal_mpa": -peak(-principal[:, 2]) / MEGAPASCAL,
        "max_hoop_stress_mpa": peak(hoop_stress(state.stress, points)) / MEGAPASCAL,
        "max_radial_stress_mpa": peak(radial_stress(state.stress, points)) / MEGAPASCAL,
        "max_displacement_mm": largest_magnitude(state.displacement) / MILLIMETRE,
        "eye_growth_mm": None if eye is None else eye / MILLIMETRE,
        "tip_growth_mm": tip / MILLIMETRE,
        "blade_tips": tips,
        "tip_towards_casing_mm": max((max(one.towards_casing_mm) for one in tips), default=None),
        "mass_kg": state.mass,
        "polar_inertia_kg_m2": state.polar_inertia,
    }


def _mesh_step(step: RefinementStep, has_error: bool) -> MeshStep:
    return MeshStep(
        unknowns=step.unknowns,
        element_size_mm=step.element_size / MILLIMETRE,
        peak_von_mises_mpa=step.stress / MEGAPASCAL,
        peak_uncertainty_mpa=step.stress * step.stress_error / MEGAPASCAL if has_error else None,
    )


def _singular_edges(edges: SingularStress) -> SingularEdges:
    return SingularEdges(
        kind=edges.kind,
        set_distances_mm=tuple(sorted({round(distance / MILLIMETRE, 6) for distance in edges.set_distances})),
        von_mises_at_distance_mpa=edges.stress / MEGAPASCAL,
        place=edges.place,
        governs=edges.governs,
    )


def _solver_check(check: Verification) -> SolverCheck:
    return SolverCheck(
        solver=check.solver,
        unknowns=check.unknowns,
        displacement_difference_percent=check.displacement_difference and 100 * check.displacement_difference,
        stress_difference_percent=check.stress_difference and 100 * check.stress_difference,
    )
