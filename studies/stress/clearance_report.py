"""The sentence and the chapter on the movement of an open wheel's blade tips."""

from collections.abc import Sequence

from ...post.report.blocks import Block, Chapter, Chart, Table, Text, show
from ...post.report.charts import COLOURS, GREY, new_chart
from .rows import StressRow

METHOD = (
    "A positive movement uses up the clearance. It is measured square to the casing, which is taken to stand still, "
    "with the back of the hub held along the axis. The shaft's own growth, play and vibration come on top of it."
)


def clearance_summary(rows: Sequence[StressRow]) -> list[Block]:
    worst = max((row for row in rows if row.blade_tips), key=lambda row: row.tip_towards_casing_mm or 0.0, default=None)
    if worst is None:
        return []
    movement = show(worst.tip_towards_casing_mm, 3)
    return [Text(f"The blade tips move up to {movement} mm towards the casing ({worst.label}), {_place(worst)}.")]


def clearance_chapters(rows: Sequence[StressRow]) -> list[Chapter]:
    rows = [row for row in rows if row.blade_tips]
    if not rows:
        return []
    figure, axes = new_chart("Along the casing from the leading edge, %", "Towards the casing, mm", (8, 3.4))
    axes.axhline(0, color=GREY, linewidth=0.8)
    for row, colour in zip(rows, COLOURS, strict=False):
        for index, tip in enumerate(row.blade_tips):
            style, label = ("--", None) if index else ("-", row.label)
            axes.plot(tip.along_contour_percent, tip.towards_casing_mm, style, color=colour, label=label)
    axes.legend(frameon=False)
    dashes = " Dashed lines are the splitters." if any(row.blade_tips[1:] for row in rows) else ""
    table = Table(
        ["Variant and material", "At the inlet, mm", "At the outlet, mm", "Largest, mm", "Where"],
        [
            [row.label, *(show(one, 3) for one in (full[0], full[-1], row.tip_towards_casing_mm)), _place(row)]
            for row in rows
            for full in [row.blade_tips[0].towards_casing_mm]
        ],
    )
    chart = Chart(figure, f"Movement of the blade tips at the rated speed.{dashes}")
    return [Chapter("Tip clearance", [Text(METHOD), chart, table])]


def _place(row: StressRow) -> str:
    tip = max(row.blade_tips, key=lambda tip: max(tip.towards_casing_mm))
    share = tip.along_contour_percent[tip.towards_casing_mm.index(max(tip.towards_casing_mm))]
    return f"on the {tip.blade} at {share:.0f} % of the contour"
