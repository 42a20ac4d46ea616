"""Campbell, interference and Goodman diagrams."""

from typing import TYPE_CHECKING

import numpy as np

from ...mechanics.vibration.classification import BLADE, RIM_PANEL
from ...mechanics.vibration.harmonics import aliased_diameters
from ...post.report.charts import BLUE, COLOURS, GREEN, GREY, ORANGE, RED, new_chart
from .records import Crossing, ModeCurve, WheelModes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

SIZE = (9, 5.4)
FAINT = "#c9ced4"
MARKS = {"resonance": RED, "too close": ORANGE, "clear": GREEN}
LINE_COLOURS = [colour for colour in COLOURS if colour not in (RED, GREY)]
LEGEND = {"loc": "outside right upper", "frameon": False, "fontsize": 9}


def campbell_chart(wheel: WheelModes) -> "Figure":
    figure, axes = new_chart("Speed, rpm", "Frequency, Hz", SIZE)
    fastest, top = max(curve.speeds_rpm[-1] for curve in wheel.curves), _top(wheel)
    axes.axvspan(*wheel.operating_range_rpm, color=BLUE, alpha=0.07, linewidth=0, label="Operating range")
    driven = sorted({int(aliased_diameters(order, wheel.blade_count)) for order in wheel.orders})
    colours = {diameters: LINE_COLOURS[place % len(LINE_COLOURS)] for place, diameters in enumerate(driven)}
    for curve in wheel.curves:
        colour = colours.get(curve.nodal_diameters, FAINT)
        label = "No order has its shape" if colour == FAINT else f"{curve.nodal_diameters} ND"
        axes.plot(
            curve.speeds_rpm,
            curve.frequencies_hz,
            color=colour,
            linewidth=1.4,
            label=label,
            zorder=2 - (colour == FAINT),
        )
    for order in wheel.orders:
        diameters = int(aliased_diameters(order, wheel.blade_count))
        end = min(fastest, 60 * top / order)
        axes.plot([0, end], [0, order * end / 60], "--", color=colours[diameters], linewidth=1)
        place = end, order * end / 60
        axes.annotate(f" {order}×", place, color=colours[diameters], fontsize=8, va="center", annotation_clip=False)
    for one in wheel.crossings:
        if one.crossing_speed_rpm is not None:
            _mark(axes, one, one.crossing_speed_rpm, one.order * one.crossing_speed_rpm / 60)
        elif one.verdict != "clear":
            _mark(axes, one, one.closest_speed_rpm, one.frequency_hz)
    axes.set(xlim=(0, fastest), ylim=(0, top))
    _legend(figure, axes)
    return figure


def interference_chart(wheel: WheelModes) -> "Figure":
    figure, axes = new_chart("Nodal diameters", "Frequency, Hz", SIZE)
    curves = [curve for curve in wheel.curves if curve.speed_rpm == wheel.rated_speed_rpm]
    for number in {curve.number for curve in curves}:
        _plot(
            axes, [curve for curve in curves if curve.number == number], "o-", f"Modes at {curves[0].speed_rpm:.0f} rpm"
        )
    _plot(axes, [curve for curve in curves if curve.kind.startswith(RIM_PANEL)], "D", "Rim-panel modes")
    _plot(axes, [curve for curve in curves if curve.kind == BLADE], "s", "Blade modes")
    low, high = np.array(wheel.operating_range_rpm) / 60
    margin, top = wheel.required_separation_percent / 100, _top(wheel)
    if wheel.orders:
        orders = np.array(wheel.orders)
        places, lowest, highest = aliased_diameters(orders, wheel.blade_count), orders * low, orders * high
        widened = (1 - margin) * lowest, (1 + margin) * highest
        axes.vlines(places, *widened, color=RED, alpha=0.15, linewidth=16, label="Required margin")
        axes.vlines(places, lowest, highest, color=RED, alpha=0.45, linewidth=16, label="Order, over the range")
        for order, place, height in zip(orders, places, (lowest + highest) / 2, strict=True):
            axes.annotate(f"{order}×", (place, height), (11, -3), textcoords="offset points", color=RED, fontsize=9)
        line = np.arange(top * 60 / (wheel.rated_speed_rpm or 60 * high) + 1).astype(np.int64)
        zigzag = aliased_diameters(line, wheel.blade_count), line * wheel.rated_speed_rpm / 60
        axes.plot(*zigzag, ":", color=GREY, linewidth=1, label="All orders at rated speed")
    most = max(curve.nodal_diameters for curve in wheel.curves)
    axes.set(xlim=(-0.4, most + 0.6), ylim=(0, top))
    axes.locator_params(axis="x", integer=True)
    _legend(figure, axes)
    return figure


def goodman_chart(wheel: WheelModes) -> "Figure":
    figure, axes = new_chart("Mean stress, MPa", "Alternating stress, MPa", (8, 4))
    for one in wheel.crossings:
        if (stress := one.stress) is None:
            continue
        if stress.endurance_limit_mpa and stress.ultimate_strength_mpa:
            line = [0, stress.ultimate_strength_mpa], [stress.endurance_limit_mpa, 0]
            axes.plot(*line, color=GREY, label="Goodman's line")
        _mark(axes, one, stress.mean_mpa, stress.alternating_mpa)
        place, name = (stress.mean_mpa, stress.alternating_mpa), f"{one.order}×, {one.name}"
        axes.annotate(name, place, (8, 4), textcoords="offset points", fontsize=9)
    axes.set_xlim(left=0)
    axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
    _legend(figure, axes)
    return figure


def _top(wheel: WheelModes) -> float:
    """Past the highest excitation and the first mode of every nodal diameter, as far as there are modes."""
    firsts = max(curve.frequency_hz for curve in wheel.curves if curve.number == 1)
    excited = 1.3 * max(wheel.orders, default=0) * wheel.operating_range_rpm[1] / 60
    return 1.05 * max(excited, 1.3 * firsts, 1.0)


def _mark(axes: "Axes", one: Crossing, x: float, y: float) -> None:
    label = one.verdict.capitalize()
    axes.plot(
        x, y, "o", color=MARKS[one.verdict], markeredgecolor="black", markersize=8, label=label, zorder=4, clip_on=False
    )


def _plot(axes: "Axes", curves: list[ModeCurve], style: str, label: str) -> None:
    if curves:
        points = [curve.nodal_diameters for curve in curves], [curve.frequency_hz for curve in curves]
        colour, size = {"D": ("black", 7), "s": (GREEN, 6)}.get(style, (BLUE, 4))
        axes.plot(*points, style, color=colour, markersize=size, linewidth=0.8, label=label, zorder=3)


def _legend(figure: "Figure", axes: "Axes") -> None:
    """Each label once."""
    handles, labels = axes.get_legend_handles_labels()
    unique = dict(sorted(zip(labels, handles, strict=True), key=lambda pair: pair[0]))
    figure.legend(unique.values(), unique, **LEGEND)
