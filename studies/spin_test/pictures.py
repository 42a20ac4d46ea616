"""Growth against speed, and the maps of what the test leaves in the wheel."""

from collections.abc import Sequence

import numpy as np

from ...mechanics.fields import PLASTIC_STRAIN, VON_MISES, WheelFields
from ...post.pictures.galleries import Galleries
from ...post.report.blocks import Block, Chapter, Chart, Gallery, Text
from ...post.report.charts import COLOURS, GREY, new_charts
from .result import GAUGES, SpinTestRow

MAX_PICTURED = 6


def growth_chapters(rows: Sequence[SpinTestRow]) -> list[Chapter]:
    spun = _most_strained([row for row in rows if row.steps])
    charts = [_growth_chart(row) for row in spun[:MAX_PICTURED]]
    return [Chapter("Growth against speed", [*charts, *_left_out(spun)])] if spun else []


def maps(solved: Sequence[tuple[SpinTestRow, WheelFields]]) -> tuple[Gallery | None, list[Chapter]]:
    """The plastic zone of the wheel that yields most, and the chapters on all that yield."""
    fields, galleries = {row.label: own for row, own in solved}, Galleries()
    yielded = _most_strained([row for row, _ in solved if row.yielded_volume_percent])
    if not yielded:
        return None, []
    worst, shown = max(yielded, key=lambda row: row.max_plastic_strain_percent or 0.0), yielded[:MAX_PICTURED]
    place = f" It is highest at: {worst.plastic_strain_place}." if worst.plastic_strain_place else ""
    first = galleries.cut_open(
        PLASTIC_STRAIN, [fields[worst.label]], f"The equivalent plastic strain, taken to the surface.{place}"
    )
    left = [fields[row.label] for row in shown]
    strains = [galleries.close_ups(PLASTIC_STRAIN, left, "The plastic zones."), *_left_out(yielded)] if left[1:] else []
    stresses = galleries.cut_open(VON_MISES, left, "What is left in the wheel, cold and at rest after the test.")
    return first, [Chapter("Plastic strain", strains), Chapter("Residual stress", [stresses])]


def _most_strained(rows: list[SpinTestRow]) -> list[SpinTestRow]:
    """In the case's order while all can be shown."""
    if len(rows) <= MAX_PICTURED:
        return rows
    return sorted(rows, key=lambda row: (row.last_stable_speed_rpm is None, -(row.max_plastic_strain_percent or 0.0)))


def _left_out(rows: Sequence[SpinTestRow]) -> list[Block]:
    return [Text(f"The {MAX_PICTURED} that yield most are drawn.")] if rows[MAX_PICTURED:] else []


def _growth_chart(row: SpinTestRow) -> Chart:
    figure, (total, permanent) = new_charts(1, 2, (9, 3.4))
    speeds = np.array([step.speed_rpm for step in row.steps])
    top = int(speeds.argmax()) + 1
    for gauge, colour in zip(GAUGES, COLOURS, strict=False):
        if gauge not in row.allowed_growth_mm:
            continue
        growths = np.array([step.growth_mm[gauge] for step in row.steps])
        total.plot(*_between_steps(speeds[:top], growths[:top]), color=colour, label=gauge.capitalize())
        total.plot(*_between_steps(speeds[top - 1 :], growths[top - 1 :]), color=colour, linestyle="--")
        left = np.array([1e3 * step.permanent_growth_mm[gauge] for step in row.steps[:top]])
        permanent.plot(speeds[:top], left, color=colour, marker=".")
        if np.abs(left).max() > 100 * row.allowed_growth_mm[gauge]:  # over a tenth of it
            permanent.axhline(np.copysign(1e3 * row.allowed_growth_mm[gauge], left[-1]), color=colour, linestyle=":")
    for axes in (total, permanent):
        axes.axvline(row.elastic.speed_rpm, color=GREY, linewidth=0.8)
        axes.set(xlabel="Speed, rpm", xlim=(0, None))
    total.set(ylabel="Growth of the radius, mm")
    permanent.set(ylabel="Permanent growth, µm")
    total.legend(frameon=False)
    caption = "left, up (solid) and down (dashed); right, what a test to each speed leaves, with any tolerance in reach"
    return Chart(figure, f"{row.label}: {caption} (dotted). The grey line is the rated speed.")


def _between_steps(speeds: np.ndarray, growths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Between steps, growth goes with the square of the speed."""
    places = np.linspace(0, 1, 200) ** 2 * (len(speeds) - 1)
    squares, values = (
        np.interp(np.union1d(places, range(len(speeds))), range(len(speeds)), one) for one in (speeds**2, growths)
    )
    return np.sqrt(squares), values
