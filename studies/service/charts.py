"""Charts of a shrink fit."""

from collections.abc import Sequence

from ...post.report.blocks import Chart
from ...post.report.charts import GREY, new_chart
from .records import ShrinkFit

HALF = (5, 3.6)


def fit_charts(fits: Sequence[tuple[str, ShrinkFit]]) -> list[Chart]:
    return [_by_speed(fits), _along_bore(*fits[0])]


def _by_speed(fits: Sequence[tuple[str, ShrinkFit]]) -> Chart:
    figure, axes = new_chart("Speed, rpm", "Mean contact pressure, MPa", HALF)
    for label, fit in fits:
        axes.plot([c.speed_rpm for c in fit.by_speed], [c.mean_pressure_mpa for c in fit.by_speed], label=label)
    _, rated, _, overspeed = fits[0][1].contacts
    axes.axvspan(rated.speed_rpm, overspeed.speed_rpm, color=GREY, alpha=0.15, lw=0, label="rated to overspeed")
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.legend(frameon=False, fontsize="small")
    return Chart(figure, "The fit loosens as the bore grows with speed.", half_width=True)


def _along_bore(label: str, fit: ShrinkFit) -> Chart:
    figure, axes = new_chart("Along the bore, mm", "Contact pressure, MPa", HALF)
    for contact in fit.contacts:
        axes.plot(fit.stations_mm, contact.pressures_mpa, marker=".", label=contact.name, clip_on=False)
    axes.set(ylim=(0, None))
    axes.legend(frameon=False, fontsize="small")
    return Chart(figure, f"{label}: the pressure along the bore.", half_width=True)
