"""One variant in one material, as results.json holds it."""

from ...mechanics.adaptive.settings import PeakStatus
from ...mechanics.solvers import TUNED
from ...post.result import Record
from ..service.records import ServiceRecord
from .clearance import BladeTip
from .yielding import Starts, Yielding


class RegionPeak(Record):
    region: str
    peak_von_mises_mpa: float
    uncertainty_mpa: float | None


class SingularEdges(Record):
    """All edges of one kind. The stress on them has no limit, so it is read at a set distance."""

    kind: str
    set_distances_mm: tuple[float, ...]
    von_mises_at_distance_mpa: float
    place: str
    governs: bool


class MeshStep(Record):
    unknowns: int
    element_size_mm: float  # at the peak
    peak_von_mises_mpa: float
    peak_uncertainty_mpa: float | None


class SolverCheck(Record):
    """The first mesh, solved again by the other solver. Each difference is the largest, over the largest value.

    They are None if that solver refused the mesh; a warning then says why.
    """

    solver: str
    unknowns: int
    displacement_difference_percent: float | None
    stress_difference_percent: float | None

    @property
    def difference_percent(self) -> float | None:
        both = (self.displacement_difference_percent, self.stress_difference_percent)
        return max((one for one in both if one is not None), default=None)


class StressRow(Record):
    """Mass and inertia are of the whole wheel. Stresses leave out singular edges; None means "does not apply"."""

    variant: str
    material: str
    speed_rpm: float
    peak_von_mises_mpa: float
    peak_uncertainty_mpa: float | None
    peak_status: PeakStatus
    peak_place: str
    peak_position_mm: tuple[float, float, float]
    safety_factor: float | None
    safety_factor_range: tuple[float, float] | None
    safety_factor_place: str
    strength_name: str
    strength_mpa: float | None
    allowed_speed_rpm: float | None
    lift_off_speed_rpm: float | None
    max_principal_mpa: float
    min_principal_mpa: float
    max_hoop_stress_mpa: float
    max_radial_stress_mpa: float
    max_displacement_mm: float
    eye_growth_mm: float | None  # of the radius
    tip_growth_mm: float
    mass_kg: float
    polar_inertia_kg_m2: float
    unknowns: int
    regions: tuple[RegionPeak, ...]
    singularities: tuple[SingularEdges, ...]
    history: tuple[MeshStep, ...]
    service: ServiceRecord
    yielding: tuple[Yielding, ...] = ()  # at the speeds of the service's margins
    start_stop_cycles: float | None = None
    starts: Starts | None = None  # how that was found
    material_cautions: tuple[str, ...] = ()  # why its strength may not be had here
    solver: str = TUNED
    solver_check: SolverCheck | None = None
    unbalance_mm: float | None = None  # the centre of mass's distance from the axis, if it is too far for a wheel
    free_bore: "StressRow | None" = None  # if the case states no support and a free bore gives a higher peak
    tip_towards_casing_mm: float | None = None  # the largest of `blade_tips`
    blade_tips: tuple[BladeTip, ...] = ()  # of an open wheel with twisted blades
    fields_file: str | None = None

    @property
    def label(self) -> str:
        return f"{self.variant}, {self.material}"
