"""Curves and maps of a sweep."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.arrays import Floats
from ...post.report.blocks import Chart
from ...post.report.charts import BLUE, COLOURS, GREY, RED, new_chart
from .columns import Parameter
from .influence import Influence
from .rows import SolvedRow

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LABELS = {
    "peak_von_mises_mpa": "Peak von Mises stress, MPa",
    "safety_factor": "Safety factor",
    "max_displacement_mm": "Largest displacement, mm",
    "mass_kg": "Mass, kg",
}
HALF = (5, 3.6)
MAX_BARS = 300  # more points than this are drawn without error bars, as a picture


def measured(rows: Sequence[SolvedRow], measure: str) -> Floats:
    return np.array([getattr(row, measure) for row in rows], dtype=float)


def curve_chart(rows: Sequence[SolvedRow], along: Parameter, others: Sequence[Parameter], measure: str) -> Chart:
    """Points that differ in this parameter alone are joined. Colour tells apart the others, or the coarsest of them."""
    figure, axes = new_chart(along.header, LABELS[measure], HALF)
    places = {level: place for place, level in enumerate(along.levels)}
    x = np.array(along.cells if along.is_numeric else [places[cell] for cell in along.cells], dtype=float)
    y = measured(rows, measure)
    errors = np.nan_to_num(measured(rows, "peak_uncertainty_mpa")) * (measure == "peak_von_mises_mpa")
    is_sparse = len(rows) <= MAX_BARS
    series = _grouped(others, len(rows))
    coloured = (
        others if len(series) <= len(COLOURS) else [one for one in others if len(one.levels) <= len(COLOURS)][-1:]
    )
    colours = np.empty(len(rows), dtype=object)
    for (cells, members), colour in zip(_grouped(coloured, len(rows)).items(), COLOURS, strict=False):
        colours[members] = colour
        label = ", ".join(one.words(cell) for one, cell in zip(coloured, cells, strict=True))
        axes.plot(x[members], y[members], "o", color=colour, markersize=4, label=f" {label}", rasterized=not is_sparse)
        if is_sparse and errors.any():
            axes.errorbar(x[members], y[members], errors[members], fmt="none", color=colour, capsize=2, linewidth=1)
    for members in series.values() if along.is_numeric and len(series) <= MAX_BARS else ():
        order = np.array(members)[np.argsort(x[members])]
        axes.plot(x[order], y[order], color=colours[members[0]], linewidth=1, rasterized=not is_sparse)
    _finish(axes, along, coloured, rows, measure)
    bars = " with its error bars" if is_sparse and errors.any() else ""
    return Chart(figure, f"{LABELS[measure].split(',')[0]}{bars}, by {along.key}.", half_width=True)


def map_chart(rows: Sequence[SolvedRow], across: Parameter, up: Parameter, measure: str) -> Chart:
    """Where several rows share a place, the worst is shown."""
    figure, axes = new_chart(across.header, up.header, HALF)
    values, worst = measured(rows, measure), np.fmin.reduce if measure == "safety_factor" else np.fmax.reduce
    cells = {place: worst(values[members]) for place, members in _grouped([across, up], len(rows)).items()}
    style: dict[str, Any] = {"cmap": "viridis_r" if measure == "safety_factor" else "viridis", "rasterized": True}
    if 2 * len(cells) > len(across.levels) * len(up.levels):
        grid = np.array([[cells.get((x, y), np.nan) for x in across.levels] for y in up.levels])
        drawn = axes.pcolormesh(across.levels, up.levels, grid, shading="nearest", **style)
        for set_ticks, levels in ((axes.set_xticks, across.levels), (axes.set_yticks, up.levels)):
            if len(levels) <= 8:
                set_ticks(levels)
    else:
        drawn = axes.scatter(
            *np.array(list(cells)).T, c=list(cells.values()), s=min(60, 9000 / len(cells) + 2), **style
        )
    figure.colorbar(drawn, label=LABELS[measure])
    note = " Each place shows its worst row." if len(cells) < len(rows) else ""
    return Chart(figure, f"{LABELS[measure].split(',')[0]} over {across.key} and {up.key}.{note}", half_width=True)


def influence_chart(influences: Sequence[Influence], error: float) -> Chart:
    """`error` is the usual error bar of the peak, as a share of it."""
    figure, axes = new_chart(
        "Highest peak over the lowest, as this parameter alone changes, %", "", (8, 1.3 + 0.35 * len(influences))
    )
    changes = [100 * (one.ratio - 1) for one in influences]
    bars = axes.barh(range(len(influences)), changes, color=BLUE, height=0.6)
    axes.bar_label(bars, [f"{change:.1f} %" for change in changes], padding=3)
    axes.set_yticks(range(len(influences)), [one.key for one in influences])
    axes.invert_yaxis()
    axes.margins(x=0.12)
    if error:
        axes.axvspan(0, 200 * error, color=GREY, alpha=0.25, linewidth=0)
    band = " An effect within the grey band of two error bars may come from the mesh." if error else ""
    return Chart(figure, f"The parameters, ranked by their influence on the peak stress.{band}")


def _grouped(by: Sequence[Parameter], count: int) -> dict[tuple, list[int]]:
    groups: dict[tuple, list[int]] = {}
    for index in range(count):
        groups.setdefault(tuple(parameter.cells[index] for parameter in by), []).append(index)
    return groups


def _finish(
    axes: "Axes", along: Parameter, coloured: Sequence[Parameter], rows: Sequence[SolvedRow], measure: str
) -> None:
    if not along.is_numeric:
        axes.set_xticks(
            range(len(along.levels)), [along.words(level)[:30] for level in along.levels], rotation=25, ha="right"
        )
        axes.margins(x=0.15)
    if measure == "safety_factor":
        axes.axhline(max(row.service.required_safety_factor for row in rows), color=RED, linestyle="--", linewidth=1)
        axes.set_ylim(bottom=0)
    if coloured:
        axes.legend(title=", ".join(one.key for one in coloured), fontsize=7, title_fontsize=7, framealpha=0.7)
