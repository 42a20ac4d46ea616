"""Materials ranked by margin, mass, growth and allowed speed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...post.report.blocks import Chapter, Chart, Table, show
from ...post.report.charts import BLUE, GREEN, RED, new_charts

TIE_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Candidate:
    """One material on one wheel. None stands for a margin or a speed without limit."""

    material: str
    safety_factor: float | None
    mass_kg: float
    growth_mm: float  # radial, at the tip
    allowed_speed_rpm: float | None


@dataclass(frozen=True)
class _Measure:
    title: str
    value: str
    more_is_better: bool

    def merit(self, candidate: Candidate) -> float:
        value = getattr(candidate, self.value)
        return math.inf if value is None else value if self.more_is_better else -abs(value)

    def place_of(self, candidate: Candidate, candidates: Sequence[Candidate]) -> int:
        """From 1 for the best. Equal values share a place."""
        own, merits = self.merit(candidate), map(self.merit, candidates)
        return 1 + sum(merit > own and not math.isclose(merit, own, rel_tol=TIE_TOLERANCE) for merit in merits)


_MEASURES = (
    _Measure("Safety factor", "safety_factor", True),
    _Measure("Mass, kg", "mass_kg", False),
    _Measure("Tip growth, mm", "growth_mm", False),
    _Measure("Allowed speed, rpm", "allowed_speed_rpm", True),
)


def places(candidate: Candidate, candidates: Sequence[Candidate]) -> list[int]:
    """By safety factor, mass, growth and allowed speed."""
    return [measure.place_of(candidate, candidates) for measure in _MEASURES]


def ranking_chapter(candidates: Sequence[Candidate], title: str = "Ranking of the materials") -> Chapter:
    ordered = sorted(candidates, key=_MEASURES[0].merit, reverse=True)
    rows = [
        [one.material, *(f"{show(getattr(one, m.value), 3)} ({m.place_of(one, ordered)})" for m in _MEASURES)]
        for one in ordered
    ]
    table = Table(["Material", *(measure.title for measure in _MEASURES)], rows, "Each value with its place")
    return Chapter(title, [_chart(ordered), table])


def _chart(candidates: Sequence[Candidate]) -> Chart:
    figure, panels = new_charts(1, len(_MEASURES), (9, 0.9 + 0.34 * len(candidates)))
    for axes, measure in zip(panels, _MEASURES, strict=True):
        values = [getattr(candidate, measure.value) for candidate in candidates]
        colours = [GREEN if measure.place_of(candidate, candidates) == 1 else BLUE for candidate in candidates]
        if measure is _MEASURES[0]:
            colours = [
                RED if (value or math.inf) < 1 else colour for value, colour in zip(values, colours, strict=True)
            ]
        bars = axes.barh(range(len(values)), [value or 0 for value in values], color=colours, height=0.65)
        axes.bar_label(bars, [show(value, 3) for value in values], padding=3, fontsize="small")
        axes.set_title(measure.title, fontsize="medium", loc="left")
        axes.set_yticks(range(len(values)), [one.material if axes is panels[0] else "" for one in candidates])
        axes.set_xticks([])
        axes.tick_params(left=False)
        axes.spines["bottom"].set_visible(False)
        axes.grid(False)
        axes.margins(x=0.35)
        axes.invert_yaxis()
    return Chart(figure, "The best by each measure is green; a safety factor below 1 is red.")
