"""The report's chapters on fatigue and balance."""

from collections.abc import Sequence

from ...post.report.blocks import Block, Cell, Chart, Table, Text
from .charts import goodman_chart
from .records import Crossing, ResonantStress, StartStopLife, WheelModes

RESONANT = (
    "Each order is taken as a pressure wave of the given amplitude on both discs and across the blades, in the outer "
    "quarter of the radius and in the worst phase. The stress grows in step with the pressure, and at a crossing "
    "inversely with the damping; both are seldom known within a factor of two. It is read on the mesh of the modes, "
    "which may miss a fillet's peak by 10 % or more."
)


def fatigue_blocks(wheels: Sequence[WheelModes]) -> list[Block]:
    blocks: list[Block] = [Text(note) for note in dict.fromkeys(wheel.fatigue_note for wheel in wheels) if note]
    stressed = [(wheel, one, one.stress) for wheel in wheels for one in wheel.crossings if one.stress]
    if stressed:
        blocks += [Text(RESONANT), *_stress_tables(stressed)]
    else:
        blocks.append(Text("For a resonant stress, give the pressure and the damping in [modes.excitation]."))
    blocks += [
        Chart(goodman_chart(wheel), f"Goodman diagram: {wheel.label}. A point above the line fails by fatigue.")
        for wheel in wheels
        if any(one.stress and one.stress.goodman_safety_factor for one in wheel.crossings)
    ]
    if lives := [_life_line(wheel, wheel.start_stop) for wheel in wheels if wheel.start_stop]:
        headers = ("Wheel", "Alternating, MPa", "Mean, MPa", "Stress error, ± %", "Place", "Starts to a crack")
        blocks.append(Table(headers, lives, "From cold rest to the rated speed and back, with no factor on life"))
    return blocks


def balance_blocks(wheels: Sequence[WheelModes]) -> list[Block]:
    checks = [(wheel.label, wheel.balance) for wheel in wheels if wheel.balance]
    if not checks:
        return []
    allowances = [
        (
            *(label, f"G {check.grade_mm_per_s:g}", check.speed_rpm, check.rotor_mass_kg),
            *(check.permissible_unbalance_g_mm, check.permissible_rim_mass_g),
        )
        for label, check in checks
    ]
    events = [
        (
            label,
            one.event,
            1e3 * one.mass_kg,
            one.radius_mm,
            one.unbalance_g_mm,
            one.force_n / 1e3,
            one.times_permissible,
        )
        for label, check in checks
        for one in check.events
    ]
    headers = ("Wheel", "Grade", "At rpm", "Rotor, kg", "Permissible, g·mm", "The same at the rim, g")
    allowed = Table(headers, allowances, "What the balance grade permits at the highest running speed")
    if not events:
        return [allowed, Text("For the force after a piece breaks away, give modes.balance.lost_mass.")]
    headers = ("Wheel", "Event", "Mass, g", "Radius, mm", "Unbalance, g·mm", "Force, kN", "Times the permissible")
    return [allowed, Table(headers, events, "The rotating force on the bearings together, with a rigid rotor")]


def _stress_tables(stressed: Sequence[tuple[WheelModes, Crossing, ResonantStress]]) -> list[Block]:
    stresses, margins = [], []
    for wheel, one, stress in stressed:
        name = wheel.label, f"{one.order}×, {one.name}"
        stresses.append((*name, one.closest_speed_rpm, stress.alternating_mpa, stress.mean_mpa, stress.place))
        if stress.ultimate_strength_mpa:
            factor = stress.goodman_safety_factor
            life = "unlimited" if stress.life_h is None and (factor or 0) >= 1 else stress.life_h
            margins.append((*name, factor, stress.least_goodman_safety_factor, stress.endured_pressure_kpa, life))
    names = ("Wheel", "Order and mode")
    headers = (*names, "At rpm", "Alternating, MPa", "Mean, MPa", "Where a crack would start")
    tables: list[Block] = [Table(headers, stresses, "Stress at the running speed nearest to each resonance")]
    if margins:
        headers = (*names, "Factor there", "Least factor", "Endured pressure, kPa", "Life, h")
        tables.append(Table(headers, margins, "Goodman's safety factor, and the excitation that would bring it to 1"))
    return tables


def _life_line(wheel: WheelModes, life: StartStopLife) -> tuple[Cell, ...]:
    starts = "unlimited" if life.unlimited else "limited; no S-N curve" if life.starts is None else life.starts
    error = None if life.stress_uncertainty_percent is None else f"{life.stress_uncertainty_percent:.1f}"
    return wheel.label, life.alternating_mpa, life.mean_mpa, error, life.place, starts
