"""The conventions of a drawing on matplotlib axes: thin lines, arrows, dimensions and angles."""

import math
from collections.abc import Sequence
from copy import copy
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.arrays import Floats
from ..report.charts import new_chart

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Place = Sequence[float] | Floats

INK = "#1c232d"
METAL = "#dfe5ec"
BLADE = "#cfe6f5"
CENTRE_LINE = (0, (14, 3, 2, 3))
LETTER_SIZE = 9.5


def millimetres(length: float) -> str:
    return f"{round(1000 * length, 1):g}"


def direction(angle: Floats | float) -> Floats:
    return np.array([np.cos(angle), np.sin(angle)])


class Drawing:
    """True to scale, with no axes. Offsets of text are in points."""

    def __init__(self, size: tuple[float, float]) -> None:
        self._figure, self.axes = new_chart(size=size)
        self._figure.set_layout_engine("none")  # each drawing leaves room for its notes, and a layout pass is slow
        self.axes.set_position((0, 0, 1, 1))
        self.axes.set_aspect("equal")
        self.axes.set_axis_off()

    def inset(self, box: tuple[float, float, float, float]) -> "Drawing":
        """Another view on the same sheet, at its own scale. `box` is left, bottom, width and height, in shares."""
        view = copy(self)
        view.axes = self._figure.add_axes(box, aspect="equal")
        view.axes.set_axis_off()
        return view

    def finish(self, lower_left: Place, upper_right: Place) -> "Figure":
        self.axes.set(xlim=(lower_left[0], upper_right[0]), ylim=(lower_left[1], upper_right[1]))
        return self._figure

    def body(self, outline: Floats, colour: str, hatch: str | None = None) -> None:
        self.axes.fill(*outline.T, facecolor=colour, edgecolor="#8793a1", hatch=hatch, linewidth=0)
        self.axes.fill(*outline.T, fill=False, edgecolor=INK, linewidth=1.1)

    def line(self, points: Sequence[Place] | Floats, style: Any = "-", colour: str = INK) -> None:
        self.axes.plot(*np.array(points).T, linestyle=style, color=colour, linewidth=0.55)

    def arc(self, centre: Place, radius: float, angles: tuple[float, float] = (0, 2 * np.pi), style: Any = "-") -> None:
        self.line(np.add(centre, radius * np.array([direction(one) for one in np.linspace(*angles, 120)])), style)

    def text(self, place: Place, text: str, offset: Place = (0, 0), colour: str = INK) -> None:
        """The text lies on the side that the offset points to."""
        across, up = (0 if abs(part) < 0.3 * math.hypot(*offset) else int(np.sign(part)) for part in offset)
        self.axes.annotate(
            text,
            (place[0], place[1]),
            (offset[0], offset[1]),
            textcoords="offset points",
            ha=("center", "left", "right")[across],
            va=("center", "bottom", "top")[up],
            fontsize=LETTER_SIZE,
            color=colour,
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 0.8},
            annotation_clip=False,
        )

    def arrow(self, start: Place, end: Place, heads: str = "-|>", colour: str = INK, width: float = 0.6) -> None:
        style = {"arrowstyle": f"{heads},head_width=0.13,head_length=0.55", "shrinkA": 0, "shrinkB": 0}
        style |= {"color": colour, "linewidth": width, "mutation_scale": 8 + 5 * width}
        self.axes.annotate("", (end[0], end[1]), (start[0], start[1]), arrowprops=style, annotation_clip=False)

    def leader(self, target: Place, reach: Place, text: str) -> None:
        """An arrow to the target, from a note that lies `reach` away."""
        note = np.add(target, reach)
        self.arrow(note, target)
        self.text(note, text, 2 * np.divide(reach, math.hypot(*reach)))

    def thickness(self, first: Place, second: Place, reach: float, text: str) -> None:
        """Arrows from outside, for a span too short to hold them; the note lies beyond the second point."""
        outward = np.subtract(second, first) / np.hypot(*np.subtract(second, first))
        self.arrow(first - 0.7 * reach * outward, first)
        self.line([first, second])
        self.leader(second, reach * outward, text)

    def angle(self, corner: Place, angles: tuple[float, float], radius: float, text: str, aside: bool = False) -> None:
        """The text goes beyond the arc, or `aside` of its start."""
        self.arc(corner, radius, angles)
        place = angles[0] if aside else sum(angles) / 2
        self.text(corner + radius * direction(place), text, 4 * direction(place - np.pi / 2 if aside else place))
