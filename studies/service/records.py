"""What the assessment in service adds to a row of results."""

from typing import Literal

from pydantic import Field

from ...inputs.unit_names import RPM
from ...post.result import Record

SpeedLimit = Literal["strength", "slip", "loosening", "lift-off"]


def optional_rpm(speed: float | None) -> float | None:
    return speed and speed / RPM


class Margin(Record):
    """The wheel at one speed."""

    name: Literal["rated", "maximum continuous", "overspeed"]
    speed_rpm: float
    peak_von_mises_mpa: float
    safety_factor: float | None


class Burst(Record):
    """Where every part is ductile, the mean hoop stress governs; otherwise the first failure anywhere does."""

    speed_rpm: float | None
    basis: str
    mean_hoop_stress_mpa: float | None  # at the rated speed


class LoadShare(Record):
    """One load's part in the governing stress at the rated speed."""

    load: str
    share: float  # the shares add up to 1; a negative one relieves the peak
    safety_factor_without: float | None


class Contact(Record):
    """A shrink fit at one speed."""

    name: str
    speed_rpm: float
    mean_pressure_mpa: float
    peak_pressure_mpa: float
    closed_share: float  # of the bore's length
    torque_capacity_n_m: float
    torque_n_m: float
    pressures_mpa: tuple[float, ...]  # at the fit's stations


class ShrinkFit(Record):
    shaft_material: str
    stations_mm: tuple[float, ...]  # along the bore, from its back end
    contacts: tuple[Contact, ...]  # at rest, then at the speeds of the margins
    first_opening_speed_rpm: float | None
    loose_speed_rpm: float | None  # where the bore's mean growth has taken up the interference
    lift_off_speed_rpm: float | None  # None if part of the bore stays on the shaft at any speed
    slip_speed_rpm: float | None  # where the torque outgrows the capacity; None without a torque
    by_speed: tuple[Contact, ...] = Field(default=(), exclude=True, repr=False)


class PlyMargin(Record):
    """The worst place of the plies of one angle in one part, at the rated speed."""

    part: str
    angle_deg: float
    tsai_wu_safety_factor: float | None
    maximum_stress_safety_factor: float | None
    failure_mode: str


class RootStress(Record):
    """The highest stresses between plies where the blades meet the discs, at the rated speed."""

    tension_mpa: float
    shear_mpa: float
    safety_factor: float | None


class ServiceRecord(Record):
    margins: tuple[Margin, ...]
    required_safety_factor: float
    allowed_speed_rpm: float | None
    allowed_speed_limit: SpeedLimit
    burst: Burst
    load_shares: tuple[LoadShare, ...]
    fit: ShrinkFit | None
    plies: tuple[PlyMargin, ...]
    across_plies_at_roots: RootStress | None
    inlet_blade_angle_change_deg: float | None
    outlet_blade_angle_change_deg: float | None
    is_too_hot: bool = Field(default=False, exclude=True)  # past a material's temperature limit
    warnings: tuple[str, ...] = Field(default=(), exclude=True)
    assumptions: tuple[str, ...] = Field(default=(), exclude=True)

    @property
    def lift_off_speed_rpm(self) -> float | None:
        return self.fit.lift_off_speed_rpm if self.fit else None
