"""A sheet to draw on, in inches, with y pointing down."""

from collections import Counter, deque
from collections.abc import Callable, Sequence
from textwrap import wrap

from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from ....post.report.blocks import Block, Chart, Text
from ....post.report.charts import GREY, RED
from ....reliability.systems.model import Model
from ..records import Answer
from ..wording import listed

MAX_SHEETS = 8
BOX_WIDTH, BOX_HEIGHT = 1.0, 0.5
FONT_SIZE = 7.5
MIN_WIDTH = 8.0
INK, PART_FILL, GROUP_FILL, SHARED_FILL = "#333333", "#ffffff", "#dcecf7", "#fdf0d0"
_LETTERS_A_LINE = 15


class Sheet:
    """`further` gathers the blocks or gates that are drawn closed, and so need a sheet of their own."""

    def __init__(self, answer: Answer, figures: dict[str, str]) -> None:
        self.model = answer.structure
        self.further: list[str] = []
        self._figures, self._weakest = figures, set(answer.weakest_links)
        self._shared = _shared(self.model)
        self._figure = Figure()
        self.axes = self._figure.add_axes((0, 0, 1, 1))
        self.axes.set_axis_off()

    def line(self, *points: tuple[float, float]) -> None:
        self.axes.plot(*zip(*points, strict=True), color=INK, linewidth=0.9, zorder=1)

    def note(self, x: float, y: float, text: str, align: str = "center", colour: str = GREY) -> None:
        self.axes.text(x, y, text, ha=align, va="center", fontsize=FONT_SIZE, color=colour, zorder=5, linespacing=1.05)

    def box(self, x: float, y: float, name: str) -> None:
        """Centred on the point, with the name and its probability."""
        fill = GROUP_FILL if name in self.model.groups else SHARED_FILL if name in self._shared else PART_FILL
        edge, thickness = (RED, 1.8) if name in self._weakest else (INK, 0.9)
        corner = (x - BOX_WIDTH / 2, y - BOX_HEIGHT / 2)
        style = "round,pad=0,rounding_size=0.04"
        self.axes.add_patch(
            FancyBboxPatch(corner, BOX_WIDTH, BOX_HEIGHT, style, facecolor=fill, edgecolor=edge, lw=thickness, zorder=3)
        )
        lines = wrap(name, _LETTERS_A_LINE)
        lines = [lines[0], f"{lines[1][: _LETTERS_A_LINE - 1]}…"] if len(lines) > 2 else lines
        self.note(x, y, "\n".join([*lines, *filter(None, [self._figures.get(name)])]), colour=INK)

    def finish(self, width: float, top: float, bottom: float) -> Figure:
        """Narrow drawings are centred on a wider sheet, so that all come out at one scale."""
        margin = max(MIN_WIDTH - width, 0.2) / 2
        self._figure.set_size_inches(width + 2 * margin, bottom - top + 0.2)
        self.axes.set(xlim=(-margin, width + margin), ylim=(bottom + 0.1, top - 0.1))
        return self._figure


def _shared(model: Model) -> set[str]:
    """The names that can be reached from the top in more than one way."""
    ways = Counter([model.top])
    for name in reversed(model.members_first()):
        for member in model.groups[name].members:
            ways[member] += min(ways[name], 2)
    return {name for name, count in ways.items() if count > 1}


def draw_sheets(
    answer: Answer, starts: Sequence[str], figures: dict[str, str], draw: Callable[[Sheet, str], Chart]
) -> list[Block]:
    """A sheet for each start, and then for what those left closed."""
    groups = answer.structure.groups
    waiting, seen = deque(starts), set(starts)
    blocks: list[Block] = []
    while waiting and len(blocks) < MAX_SHEETS:
        sheet = Sheet(answer, figures)
        blocks.append(draw(sheet, waiting.popleft()))
        for name in sheet.further:
            if name in groups and name not in seen:
                seen.add(name)
                waiting.append(name)
    if waiting:
        blocks.append(Text(f"Not drawn open, for want of room: {listed(list(waiting))}."))
    for name, cause in list(answer.structure.common_causes.items())[:MAX_SHEETS]:
        share = f"{100 * cause.beta:g} % of the failures of {listed(cause.members)}"
        blocks.append(Text(f"The common cause '{name}' makes {share} strike all at once."))
    return blocks
