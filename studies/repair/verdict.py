"""The decision and the table of before and after, for the terminal and the head of the report."""

from ...core.wording import all_of, uncapitalised
from ...geometry.daisy.fitting import MAX_DEPTH
from ...geometry.daisy.options import DISC_WORDS
from ...geometry.lengths import millimetres
from ...mechanics.vibration.classification import RIM_PANEL
from ...post.report.blocks import Block, Cell, Table, Text, Tone, show
from ..modes.records import WheelModes
from ..modes.summary import TONES, low_order_note, verdict
from ..stress.judgement import WORST_FIRST, judge_either_support
from ..stress.rows import StressRow
from ..stress.verdict import material_cautions, support_note, with_error
from ..stress.yielding_report import show_starts
from .result import Cut, RepairResult, RimChange

SCOPE = "This judges strength and resonance. It does not judge the head and efficiency that the cut will cost."


def summary_blocks(result: RepairResult) -> list[Block]:
    cut, after, rim, modes = result.cut, result.after, result.rim, result.modes_after
    if not (cut and after and rim and modes):
        return [Text(f"Replace the wheel. {_obstacle(result)}", "bad"), _limits_table(result)]
    findings = [_strength(result.before, after), _resonance(modes)]
    files = [Text(f"For the shop: {', '.join(result.shop_files)}.")] if result.shop_files else []
    return [
        _decision(result, cut, min(findings, key=lambda one: WORST_FIRST.index(one.tone)).tone),
        *findings,
        _drawback(rim, after),
        _comparison(result, after, rim),
        Text(SCOPE),
        *material_cautions([after]),
        *support_note([after]),
        *files,
    ]


def _obstacle(result: RepairResult) -> str:
    damage, tenth = result.layout.damage, millimetres(MAX_DEPTH * result.layout.plan.diameter)
    depth, needed = millimetres(damage.depth), millimetres(damage.depth + damage.margin)
    with_margin = f"The damage is {depth} deep, so with a margin of {millimetres(damage.margin)} the cut needs {needed}"
    room = f"only {result.deepest_cut_mm:g} mm" if result.deepest_cut_mm else "no cut"
    is_radial = damage.place is not None and not damage.lean and damage.width < damage.depth
    radial = " It was taken to be radial; if it follows the blades, give damage.lean." * is_radial
    return {
        "depth": f"The damage is {depth} deep, and a daisy cut may go to {tenth}, a tenth of the outer diameter.",
        "margin": f"{with_margin}. It may go to {tenth}, a tenth of the outer diameter.",
        "blades": f"{with_margin}. The blades, their fillets and the discs' bends leave room for {room}.",
        "place": "The damage lies too near a blade, or is too wide: no cut clears it by "
        f"{millimetres(damage.margin)} and keeps off the fillets.{radial}",
    }[str(result.obstacle)]


def _limits_table(result: RepairResult) -> Table:
    damage = result.layout.damage
    lengths = {
        "Depth of the damage": 1e3 * damage.depth,
        **({"Its width": 1e3 * damage.width} if damage.width else {}),
        "Margin": 1e3 * damage.margin,
        "A tenth of the outer diameter": 1e3 * MAX_DEPTH * result.layout.plan.diameter,
        "The deepest cut that fits": result.deepest_cut_mm,
    }
    return Table(["", "mm"], list(lengths.items()))


def _decision(result: RepairResult, cut: Cut, tone: Tone) -> Text:
    shape = f"{cut.depth_mm:g} mm deep with a root radius of {cut.root_radius_mm:g} mm, in {DISC_WORDS[cut.discs]}"
    if not result.repairable:
        return Text(f"Replace the wheel, or run it slower. The damage needs a cut {shape}, and it then fails.", "bad")
    doubt = "the wheel is not fit to run" if tone == "bad" else "the wheel may not hold" if result.holds is None else ""
    opening = f"The damage can be cut out, but {doubt}" if doubt else "It can be repaired"
    is_placed = result.layout.damage.place is not None
    assumed = "" if is_placed else " That is if the damage follows the middle of its panel: check the drawing."
    return Text(
        f"{opening}: {cut.count} scallops, {shape}. They clear the damage by {cut.clearance_mm:.1f} mm and the fillets "
        f"by {cut.land_mm:.1f} mm.{assumed}",
        tone if tone in ("bad", "caution") else "good" if is_placed else "caution",
    )


def _strength(before: StressRow, after: StressRow) -> Text:
    (_, was), (tone, words) = (judge_either_support(row) for row in (before, after))
    since = ", as before it" if words == was else f". Before it: {uncapitalised(was)}"
    return Text(f"Strength after the cut: {uncapitalised(words)}{since}.", tone)


def _resonance(modes: WheelModes) -> Text:
    changes = [one.change for one in modes.crossing_changes]
    verbs = {"comes": "brings", "goes": "removes"}
    done = all_of([f"{verb} {changes.count(change)}" for change, verb in verbs.items() if change in changes])
    effect = f" Of the conflicts, the cut {done}." if done else " It was so before the cut too." if changes else ""
    unchecked, tone = [f" {note.text}" for note in low_order_note([modes])], TONES.get(modes.verdict, "caution")
    text = f"Vibration after the cut: {verdict(modes)}{effect}{''.join(unchecked)}"
    return Text(text, "caution" if unchecked and tone == "good" else tone)


def _drawback(rim: RimChange, after: StressRow) -> Text:
    stress = f"{with_error(rim.after_mpa, rim.uncertainty_mpa)} MPa"
    if not rim.before_mpa or rim.after_mpa <= rim.before_mpa:
        return Text(f"The stress at the cut's edge is {stress}, which is no more than the uncut disc had there.")
    share = rim.after_mpa / after.peak_von_mises_mpa
    standing = "That is now the wheel's peak" if share > 0.995 else f"That is {100 * share:.0f} % of the wheel's peak"
    return Text(
        f"The drawback: the stress at the rim rises {rim.after_mpa / rim.before_mpa:.1f} times, from about "
        f"{show(rim.before_mpa, 3)} to {stress} at the cut's edge. {standing}, in the panels where cracks start.",
        "caution",
    )


def _comparison(result: RepairResult, after: StressRow, rim: RimChange) -> Table:
    before, modes = result.before, (result.modes_before, result.modes_after)

    def line(title: str, old: float | None, new: float | None, cells: tuple[Cell, Cell] | None = None) -> list[Cell]:
        change = f"{100 * (new / old - 1):+.{0 if new > 1.2 * old else 1}f} %" if old and new else None
        return [title, *(cells or (old, new)), change]

    def of_rows(title: str, key: str, digits: int = 4) -> list[Cell]:
        old, new = getattr(before, key), getattr(after, key)
        return line(title, old, new, (show(old, digits), show(new, digits)))

    peaks = [with_error(row.peak_von_mises_mpa, row.peak_uncertainty_mpa) for row in (before, after)]
    rims = show(rim.before_mpa, 3), with_error(rim.after_mpa, rim.uncertainty_mpa)
    lowest, panels = ([_lowest_frequency(one, kind) for one in modes if one] for kind in ("", RIM_PANEL))
    lines = [
        line("Peak stress, MPa", before.peak_von_mises_mpa, after.peak_von_mises_mpa, (peaks[0], peaks[1])),
        line("Stress at the rim, MPa", rim.before_mpa, rim.after_mpa, rims),
        of_rows("Safety factor", "safety_factor", 3),
        of_rows("Displacement, mm", "max_displacement_mm", 3),
        of_rows("Mass, kg", "mass_kg"),
        of_rows("Allowed speed, rpm", "allowed_speed_rpm"),
        ["Starts", show_starts(before.start_stop_cycles), show_starts(after.start_stop_cycles), None],
        line("Lowest frequency, Hz", lowest[0], lowest[1]),
        *([line("Lowest rim-panel mode, Hz", panels[0], panels[1])] if any(panels) else []),
        ["Least separation, %", *(show(one.least_separation_percent, 3) for one in modes if one), None],
    ]
    return Table(["", "Before", "After", "Change"], lines)


def _lowest_frequency(wheel: WheelModes, kind: str) -> float | None:
    return min((curve.frequency_hz for curve in wheel.curves if curve.kind.startswith(kind)), default=None)
