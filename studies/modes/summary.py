"""The verdict and the main tables, for the terminal and the head of the report."""

from collections.abc import Sequence

from ...post.report.blocks import Block, Table, Text, Tone
from ..impeller.unbalance import unbalance_doubt
from .records import Crossing, ModeRow, WheelModes

FIRST_MODES = 4
OPENINGS = {
    "clear": "clear of resonance",
    "doubtful": "clear of resonance, but by less than the mesh's error,",
    "too close": "too close to resonance",
}
TONES: dict[str, Tone] = {"clear": "good", "resonance": "bad", "unstable": "bad", "not excited": "plain"}


def summary_blocks(wheels: Sequence[WheelModes], rows: Sequence[ModeRow]) -> list[Block]:
    blocks: list[Block] = list(map(_verdict_text, wheels))
    if troubles := [(wheel, one) for wheel in wheels for one in wheel.crossings if one.verdict != "clear"]:
        blocks.append(
            Table(
                ("Wheel", "Excitation", "Mode", "Kind", "Hz", "At rpm", "Separation, %"),
                [(wheel.label, *_trouble(one)) for wheel, one in troubles],
                "Modes within the margin of an excitation that matches their shape",
            )
        )
    blocks.append(_first_modes(wheels, rows))
    errors = [curve.mesh_error_percent for wheel in wheels for curve in wheel.curves if curve.number <= FIRST_MODES]
    blocks.append(Text(f"The mesh makes these too high, by an estimated {min(errors):.1f} to {max(errors):.1f} %."))
    return [*blocks, *low_order_note(wheels)]


def low_order_note(wheels: Sequence[WheelModes]) -> list[Text]:
    if any(wheel.orders and wheel.orders[-1] > 6 for wheel in wheels):
        return []
    return [Text("Only low orders were checked. Rim panels are driven by vanes: list them in modes.vanes.")]


def _verdict_text(wheel: WheelModes) -> Text:
    text, tone = f"{wheel.label}: {verdict(wheel)}", TONES.get(wheel.verdict, "caution")
    if not wheel.unbalance_mm:
        return Text(text, tone)
    doubt = f"Not to be trusted, since {unbalance_doubt(wheel.unbalance_mm)}."
    return Text(f"{doubt} {text}", "bad" if tone == "bad" else "caution")


def verdict(wheel: WheelModes) -> str:
    span = "from {:.0f} to {:.0f} rpm".format(*wheel.operating_range_rpm)
    if wheel.verdict == "unstable":
        return "a mode is unstable at or below the highest running speed."
    if wheel.verdict == "not excited":
        return "nothing excites the wheel, so only its frequencies are given."
    if wheel.verdict == "incomplete":
        return f"no mode that was found resonates {span}, but they do not reach the highest excitation."
    if not wheel.crossings:
        return f"clear of resonance {span}: no mode has the shape of an excitation."
    first = wheel.crossings[0]
    pair = f"{first.name} ({first.kind}; {first.frequency_hz:.0f} Hz) with {first.source}"
    if wheel.verdict == "resonance":
        count = sum(one.verdict == "resonance" for one in wheel.crossings)
        more = f", and {count - 1} more" if count > 1 else ""
        return f"resonance at {first.closest_speed_rpm:.0f} rpm, of {pair}{more}.{_stress_note(wheel)}"
    opening = OPENINGS[wheel.verdict]
    margin = f"{first.separation_percent:.1f} % against the {wheel.required_separation_percent:g} % required"
    return f"{opening} {span}. The least separation is {margin}: {pair}."


def _stress_note(wheel: WheelModes) -> str:
    factors = [one.stress.least_goodman_safety_factor for one in wheel.crossings if one.stress]
    known = [factor for factor in factors if factor is not None]
    return f" The least Goodman safety factor is {min(known):.2f}." if known else ""


def _trouble(one: Crossing) -> tuple:
    return one.source, one.name, one.kind, one.frequency_hz, one.closest_speed_rpm, f"{one.separation_percent:.1f}"


def _first_modes(wheels: Sequence[WheelModes], rows: Sequence[ModeRow]) -> Table:
    """At the listed speed nearest the rated one."""
    lines = []
    for wheel in wheels:
        own = rows_of(wheel, rows)
        speed = min((row.speed_rpm for row in own), key=lambda rpm: abs(rpm - wheel.rated_speed_rpm))
        for place, row in enumerate(row for row in own if row.speed_rpm == speed):
            first = [*row.frequencies_hz, *[None] * FIRST_MODES][:FIRST_MODES]
            lines.append(("" if place else f"{wheel.label}, {speed:.0f} rpm", row.nodal_diameters, *first))
    width = min(FIRST_MODES, max(len(row.frequencies_hz) for row in rows))
    headers = ("Wheel", "Nodal diameters (ND)", *(f"Mode {number + 1}" for number in range(width)))
    return Table(headers, [line[: 2 + width] for line in lines], "The lowest natural frequencies, Hz")


def rows_of(wheel: WheelModes, rows: Sequence[ModeRow]) -> list[ModeRow]:
    return [row for row in rows if (row.variant, row.material) == (wheel.variant, wheel.material)]
