"""One wheel's vibration as the records of its result."""

from dataclasses import dataclass

import numpy as np

from ...fem.modal.spectrum import in_hertz
from ...post.peak.gauge import lay_gauge
from ...post.wheel.mode_shapes import ModeShape, ModeShapes
from ..impeller.case import Variant
from ..impeller.wheel import Wheel
from ..stress.singular import find_singularities
from ..stress.track import Track
from .balance import check_balance
from .cautions import unreached_orders, unstable_speed
from .comparison import crossing_changes, match_modes, mode_name, mode_shifts
from .crossings import Encounter, find_encounters, is_doubtful, worth_listing
from .fatigue import missing_data, resonant_stress, start_stop_life
from .forcing import Forcing
from .plan import in_rpm
from .records import Crossing, ModeCurve, ModeRow, ResonantStress, WheelModes, WheelVerdict
from .solving import Vibration


@dataclass(frozen=True, eq=False)
class Solved:
    """`track` holds the refined static stress, which only a material with fatigue data needs."""

    variant: Variant
    wheel: Wheel
    vibration: Vibration
    track: Track | None

    @property
    def material(self) -> str:
        return self.vibration.state.material.name

    @property
    def label(self) -> str:
        return f"{self.variant.name}, {self.material}"


def mode_rows(solved: Solved) -> list[ModeRow]:
    vibration, rows = solved.vibration, []
    for speed in vibration.plan.listed:
        for diameters in vibration.symmetry.listed:
            own = [branch for branch in vibration.at(speed) if branch.diameters == diameters]
            found = sorted((float(in_hertz(branch.squares_at(speed).mean())), branch.kind) for branch in own)
            found = found[: vibration.plan.settings.count]
            rows.append(
                ModeRow(
                    variant=solved.variant.name,
                    material=solved.material,
                    speed_rpm=in_rpm(speed),
                    nodal_diameters=diameters,
                    frequencies_hz=tuple(hertz for hertz, _ in found),
                    kinds=tuple(kind for _, kind in found),
                )
            )
    return rows


def wheel_modes(solved: Solved, base: Solved | None, shapes_file: str) -> WheelModes:
    vibration, plan, state = solved.vibration, solved.vibration.plan, solved.vibration.state
    encounters = find_encounters(vibration)
    stresses = _resonant_stresses(solved, [one for one in encounters if one.verdict != "clear"] or encounters[:1])
    matches = match_modes(base.vibration, vibration) if base else {}
    return WheelModes(
        variant=solved.variant.name,
        material=solved.material,
        unknowns=state.unknowns,
        sectors=state.mesh.sectors,
        blade_count=vibration.symmetry.repeats,
        rated_speed_rpm=in_rpm(plan.rated),
        operating_range_rpm=(in_rpm(plan.low), in_rpm(plan.high)),
        orders=tuple(plan.orders),
        required_separation_percent=100 * plan.settings.separation,
        least_separation_percent=100 * encounters[0].separation if encounters else None,
        verdict=_verdict(vibration, encounters),
        crossings=tuple(_crossing(one, plan.orders[one.order], stresses.get(one)) for one in worth_listing(encounters)),
        curves=tuple(
            ModeCurve(
                **mode_name(branch),
                speed_rpm=in_rpm(branch.stage.speeds[branch.stage.reference]),
                frequency_hz=branch.frequency,
                speeds_rpm=tuple(map(in_rpm, branch.stage.speeds)),
                frequencies_hz=tuple(branch.hertz.tolist()),
            )
            for branch in vibration.branches
        ),
        shifts=mode_shifts(vibration, matches),
        crossing_changes=crossing_changes(find_encounters(base.vibration), encounters, matches) if base else (),
        start_stop=start_stop_life(solved.wheel, solved.track) if solved.track else None,
        fatigue_note=missing_data(state.material),
        balance=check_balance(state, plan),
        shapes_file=shapes_file,
    )


def mode_shapes(solved: Solved) -> ModeShapes:
    """In the order of the curves."""
    shapes = [
        ModeShape(one.diameters, one.number, one.kind, one.frequency, one.wave, one.shapes[0])
        for one in solved.vibration.branches
    ]
    return ModeShapes(solved.vibration.state.mesh, tuple(shapes))


def _verdict(vibration: Vibration, encounters: list[Encounter]) -> WheelVerdict:
    if unstable_speed(vibration, vibration.plan.high) is not None:
        return "unstable"
    if encounters and encounters[0].verdict != "clear":
        return encounters[0].verdict
    if unreached_orders(vibration):
        return "incomplete"
    if any(is_doubtful(one, vibration.plan) for one in encounters):
        return "doubtful"
    return "clear" if vibration.plan.orders else "not excited"


def _resonant_stresses(solved: Solved, encounters: list[Encounter]) -> dict[Encounter, ResonantStress]:
    state, excitation = solved.vibration.state, solved.vibration.plan.settings.excitation
    if excitation is None or not encounters:
        return {}
    (singularities,) = find_singularities(solved.wheel, [state], solved.variant.case.mesh.set_distance)
    gauge, forcing = lay_gauge(state.mesh, singularities), Forcing(state.model, excitation)
    return {one: resonant_stress(solved.wheel, state, gauge, forcing, one) for one in encounters}


def _crossing(encounter: Encounter, source: str, stress: ResonantStress | None) -> Crossing:
    members = in_hertz(encounter.branch.squares_at(encounter.closest))
    forced = encounter.order * encounter.closest / (2 * np.pi)
    return Crossing(
        **mode_name(encounter.branch),
        order=encounter.order,
        source=source,
        verdict=encounter.verdict,
        separation_percent=100 * encounter.separation,
        closest_speed_rpm=in_rpm(encounter.closest),
        frequency_hz=float(members[np.abs(members - forced).argmin()]),
        crossing_speed_rpm=None if encounter.crossing is None else in_rpm(encounter.crossing),
        stress=stress,
    )
