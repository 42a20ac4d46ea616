"""The report of `modes`."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

from ...mechanics.vibration.classification import BLADE, BLADE_AND_DISC, RIM_PANEL
from ...post.files.folder import Writer
from ...post.files.mode_shapes import MOTION_LABEL, ModeShapes, write_shapes
from ...post.pictures.wheel import scalar_picture
from ...post.report.blocks import Block, Chapter, Chart, Picture, Report, Table, Text
from ..impeller.as_read import as_read_chapters
from .charts import campbell_chart, interference_chart
from .damage_report import balance_blocks, fatigue_blocks
from .records import ModeName, ModeRow, WheelModes
from .result import ModesResult
from .summary import rows_of, summary_blocks

MAX_PICTURES = 4  # for each wheel
MARKS = {BLADE: "†", BLADE_AND_DISC: "‡"}
MAX_WHEELS_PICTURED = 8
NOTABLE_SHIFT = 3.0  # per cent


def summary(result: ModesResult) -> list[Block]:
    return summary_blocks(result.results, result.modes)


def files(result: ModesResult) -> Mapping[str, Writer]:
    return {row.shapes_file: partial(write_shapes, own) for row, own in zip(result.results, result.shapes, strict=True)}


def report(result: ModesResult) -> Report:
    wheels, rows, shapes = result.results, result.modes, result.shapes
    meshes = {wheel.variant: own.mesh for wheel, own in zip(wheels, shapes, strict=True)}
    chapters, diagrams = as_read_chapters(result.wheels, meshes), list(map(_resonance, wheels))
    chapters.append(
        Chapter("What each variant changes", [block for wheel in wheels for block in comparison_blocks(wheel)])
    )
    for place, (wheel, own) in enumerate(zip(wheels, shapes, strict=True)):
        pictures = _pictures(wheel, own) if place < MAX_WHEELS_PICTURED else []
        chapters.append(Chapter(f"Resonance: {wheel.label}", [*diagrams[place], *pictures]))
    chapters += [
        Chapter("Fatigue", fatigue_blocks(wheels)),
        Chapter("Balance", balance_blocks(wheels)),
        Chapter("All frequencies", [_frequencies(wheel, rows_of(wheel, rows)) for wheel in wheels]),
    ]
    title = result.inputs.get("title", "Resonance of the impeller")
    worst = min(range(len(wheels)), key=lambda place: _separation(wheels[place]))
    picture = next(block for block in diagrams[worst] if isinstance(block, Chart))
    return Report(title, [chapter for chapter in chapters if chapter.blocks], result.assumptions, picture)


def _separation(wheel: WheelModes) -> float:
    return math.inf if wheel.least_separation_percent is None else wheel.least_separation_percent


def comparison_blocks(wheel: WheelModes) -> list[Block]:
    if not wheel.shifts:
        return []
    changes = [
        (
            f"{one.order}×",
            one.nodal_diameters,
            one.kind,
            one.base_separation_percent,
            one.separation_percent,
            one.change,
        )
        for one in wheel.crossing_changes
    ]
    headers = ("Order", "ND", "Kind", "Base: separation, %", "Variant: separation, %", "The conflict")
    notable = [
        one for one in wheel.shifts if abs(one.change_percent) >= NOTABLE_SHIFT or one.kind.startswith(RIM_PANEL)
    ]
    shifts = [
        (one.name, one.kind, one.base_number, one.base_frequency_hz, one.frequency_hz, f"{one.change_percent:+.1f}")
        for one in notable
    ]
    blocks: list[Block] = [
        Table(headers, changes, f"{wheel.label}: crossings that go or come; a dash is a mode beyond those found")
        if changes
        else Text(f"{wheel.label}: no crossing goes or comes.")
    ]
    if shifts:
        headers = ("Mode", "Kind", "Base: mode", "Base, Hz", "Variant, Hz", "Change, %")
        blocks.append(Table(headers, shifts, f"{wheel.label}: modes matched by shape, at the rated speed"))
    if steady := len(wheel.shifts) - len(shifts):
        blocks.append(Text(f"{steady} other modes move by less than {NOTABLE_SHIFT:g} %."))
    return blocks


def _resonance(wheel: WheelModes) -> list[Block]:
    model = f"One sector of {wheel.sectors}" if wheel.sectors > 1 else "The whole wheel"
    rule = f"E = {wheel.blade_count} m ± d" if wheel.blade_count else "E = d, since no blading was found"
    blocks: list[Block] = [
        Text(
            f"{model} was solved, with {wheel.unknowns:,} unknowns. Order E drives d nodal diameters (ND) when {rule}."
        )
    ]
    if any(curve.speeds_rpm[-1] for curve in wheel.curves):
        caption = f"Campbell diagram: {wheel.label}. A dashed order can drive only the modes of its own colour."
        blocks.append(Chart(campbell_chart(wheel), caption))
    caption = f"Interference (SAFE) diagram: {wheel.label}. A mode inside a bar meets an order in frequency and shape."
    blocks.append(Chart(interference_chart(wheel), caption))
    if wheel.crossings:
        headers = ("Excitation", "Mode", "Kind", "Hz", "Too high by, %", "Crosses at rpm", "Separation, %")
        lines = [
            (
                *(one.source, one.name, one.kind, one.frequency_hz, f"{one.mesh_error_percent:.1f}"),
                *(one.crossing_speed_rpm, f"{one.separation_percent:.1f}", one.verdict),
            )
            for one in wheel.crossings
        ]
        caption = "Crossings, and the nearest mode of each order, over the operating range"
        blocks.append(Table((*headers, "Verdict"), lines, caption))
    return blocks


def _pictures(wheel: WheelModes, shapes: ModeShapes) -> list[Block]:
    """The modes nearest to resonance, the lowest of the rim panels, and the lowest of all."""
    places = {_key(curve): place for place, curve in enumerate(wheel.curves)}
    rising = sorted(wheel.curves, key=lambda curve: curve.frequency_hz)
    troubled = [one for one in wheel.crossings if one.verdict != "clear"]
    panels = [curve for curve in rising if curve.kind.startswith(RIM_PANEL)]
    chosen = dict.fromkeys(map(_key, [*troubled[:2], *panels[:1], *wheel.crossings[:1], *rising]))
    pictures: list[Block] = []
    for key in list(chosen)[:MAX_PICTURES]:
        mode = shapes.modes[places[key]]
        sizes, motion = shapes.standing_wave(mode)
        png = scalar_picture(shapes.mesh, sizes, MOTION_LABEL, displacement=motion, limits=(0, 1), title=mode.title)
        pictures.append(Picture(png, f"{mode.title}; {mode.kind}.", half_width=True))
    return pictures


def _key(mode: ModeName) -> tuple[int, int, bool]:
    return mode.nodal_diameters, mode.number, mode.bore_held


def _frequencies(wheel: WheelModes, rows: Sequence[ModeRow]) -> Table:
    lines = [
        (
            f"{row.speed_rpm:.0f}",
            row.nodal_diameters,
            ",  ".join(
                f"{hertz:.1f}{'*' * kind.startswith(RIM_PANEL)}{MARKS.get(kind, '')}"
                for hertz, kind in zip(row.frequencies_hz, row.kinds, strict=True)
            ),
        )
        for row in rows
    ]
    kinds = {kind for row in rows for kind in row.kinds}
    marks = "".join(f", {mark} a {kind} mode" for kind, mark in MARKS.items() if kind in kinds)
    return Table(("Speed, rpm", "ND", "Frequencies, Hz"), lines, f"{wheel.label}; * marks a rim-panel mode{marks}")
