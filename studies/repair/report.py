"""The report of `repair`, and the files for the shop."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from ...geometry.solid import as_point
from ...inputs.unit_names import MEGAPASCAL, MILLIMETRE
from ...mechanics.fields import DISPLACEMENT, SAFETY_FACTOR, VON_MISES, WheelFields
from ...mechanics.strength.rim import RimStress
from ...post.files.folder import Writer
from ...post.files.vtu import write_fields
from ...post.pictures.cutting import rim_level
from ...post.pictures.galleries import Galleries, Subject, gallery
from ...post.pictures.model import model_chapters
from ...post.pictures.style import colour_scale, figure
from ...post.pictures.views import rim_view
from ...post.report.blocks import Block, Chapter, Chart, Gallery, Report, Table, Text
from ...post.report.charts import BLUE, RED, figure_bytes, new_chart
from ..impeller.as_read import as_read_chapters, facts_table
from ..modes.charts import interference_chart
from ..modes.damage_report import balance_blocks
from ..modes.records import WheelModes
from ..modes.report import comparison_blocks
from ..stress.report import METHOD, detail_tables
from ..stress.yielding_report import LIFE
from .drawing import cut_drawing, damage_drawing
from .outline import write_outline
from .result import DRAWING_FILE, OUTLINE_FILE, RepairResult
from .shop import shop_view
from .verdict import SCOPE, summary_blocks

TITLE = "Daisy repair of the impeller"
ASSUMPTIONS = (
    SCOPE,
    '"Before" is the sound wheel, without its damage: a cracked wheel must not run.',
    "The damage is taken as the band that the drawing shows. Every panel gets the same cut, for balance.",
    "The limit of a tenth of the outer diameter is a rule of practice, not a result of this model.",
    "The cut removes the damage, not its cause. If a resonance started the crack, it may start another.",
)


def summary(result: RepairResult) -> list[Block]:
    return summary_blocks(result)


def files(result: RepairResult) -> Mapping[str, Writer]:
    rows = zip((result.before, result.after), result.solved_fields, strict=False)
    writers = {row.fields_file: partial(write_fields, own) for row, own in rows if row and row.fields_file}
    if not result.repairable:
        return writers
    view = shop_view(result.layout)
    contents = result.solids | {DRAWING_FILE: figure_bytes(cut_drawing(view, result.inputs.get("title")), "pdf")}
    saved = {name: lambda path, content=content: path.write_bytes(content) for name, content in contents.items()}
    return {**writers, **saved, OUTLINE_FILE: partial(write_outline, view)}


def report(result: RepairResult) -> Report:
    view, fields, rim = shop_view(result.layout), result.solved_fields, result.rim_stress
    as_read = as_read_chapters(result.wheels[:1], {result.before.variant: fields[0].mesh})
    if not (rim and result.after and result.modes_before and result.modes_after):
        caption = "One panel, seen from the inlet, in mm. Blades are blue, and the toes of their fillets are dashed."
        picture = Chart(damage_drawing(view), caption) if view.scallops else None
        chapters = as_read or [Chapter("The wheel", [facts_table(result.wheels)])]
        return Report(_title(result), chapters, ASSUMPTIONS[1:4], picture)
    galleries = Galleries()
    maps = [
        galleries.cut_open(SAFETY_FACTOR, fields, f"Against {result.after.strength_name}. The ring marks the least."),
        galleries.outside(DISPLACEMENT, fields, "Drawn on the undeformed wheel."),
    ]
    kept = f"The same sheet is {DRAWING_FILE}." if result.repairable else "The cut that was tried. Do not make it."
    chapters = [
        Chapter("The cut", [Chart(cut_drawing(view, result.inputs.get("title")), kept)]),
        Chapter("Stress along the cut", [_rim_chart(rim, result.layout.plan.inlet_side)]),
        *as_read,
        *model_chapters(fields[::-1]),
        Chapter("The wheel before and after", maps),
        Chapter("Frequencies against the excitations", _resonance(result.modes_before, result.modes_after)),
        Chapter("Balance", balance_blocks([result.modes_after])),
        Chapter("Results in detail", [*detail_tables([result.before, result.after]), facts_table(result.wheels)]),
    ]
    assumptions = (*ASSUMPTIONS, *result.assumptions, *METHOD[:3], LIFE)
    return Report(_title(result), chapters, assumptions, _rim_gallery(rim, fields))


def _title(result: RepairResult) -> str:
    return result.inputs.get("title", TITLE)


def _rim_gallery(rim: RimStress, solved: Sequence[WheelFields]) -> Gallery:
    point, stresses = as_point(rim.point), (rim.uncut / MEGAPASCAL, rim.peak / MEGAPASCAL)
    side = 1 if point[2] > rim_level(solved[0].mesh) else -1
    subjects = [
        Subject(fields, rim_view(fields.mesh, point, side), title, f"{figure(stress)} MPa at the ring", point)
        for fields, title, stress in zip(solved, ("Before", "After"), stresses, strict=True)
    ]
    caption = f"The most stressed place on the cut: {rim.place}. The scale ends at its stress."
    return gallery(VON_MISES, subjects, caption, colour_scale(0, max(stresses)))


def _rim_chart(rim: RimStress, inlet_side: int) -> Chart:
    along = "Along the cut's edge from its deepest point, anticlockwise as seen from the inlet, mm"
    figure, axes = new_chart(along, "Von Mises stress, MPa", (8, 3.2))
    travel = inlet_side * rim.travel / MILLIMETRE
    axes.plot(travel, rim.along / MEGAPASCAL, color=RED, label="After: on the cut's edge")
    axes.plot(travel, rim.along_uncut / MEGAPASCAL, color=BLUE, label="Before: on the same line in the whole disc")
    axes.set_ylim(0, 1.3 * float(np.max([rim.along, rim.along_uncut])) / MEGAPASCAL or None)
    axes.legend(frameon=False, ncols=2, loc="upper center")
    return Chart(figure, "Each value is the highest through the thickness of the discs that are cut.")


def _resonance(before: WheelModes, after: WheelModes) -> list[Block]:
    def nearest(wheel: WheelModes, order: int) -> list:
        one = min(
            (one for one in wheel.crossings if one.order == order), key=lambda one: one.separation_percent, default=None
        )
        return [f"{one.name}, {one.kind}", one.frequency_hz, f"{one.separation_percent:.1f}"] if one else [None] * 3

    sources = {one.order: one.source for one in (*before.crossings, *after.crossings)}
    lines = [[sources[order], *nearest(before, order), *nearest(after, order)] for order in sorted(sources)]
    headers = ["Excitation", "Before: mode", "Hz", "Separation, %", "After: mode", "Hz", "Separation, %"]
    caption = f"The nearest mode that each excitation can drive; {after.required_separation_percent:g} % is required"
    charts = [
        Chart(interference_chart(wheel), f"{title} the cut. A mode inside a bar resonates.", half_width=True)
        for title, wheel in (("Before", before), ("After", after))
    ]
    nearest_modes = Table(headers, lines, caption) if lines else Text("No mode has the shape of an excitation.")
    return [nearest_modes, *charts, *comparison_blocks(after)]
