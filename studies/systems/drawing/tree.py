"""A fault tree, from the top down, with the usual symbols. A triangle leads on to another sheet."""

from collections.abc import Sequence

import numpy as np
from matplotlib.patches import Polygon

from ....post.report.blocks import Block, Chart, Text, show
from ....reliability.systems.model import Group, Model
from ..records import Answer
from .sheet import BOX_HEIGHT, BOX_WIDTH, INK, Sheet, draw_sheets

MAX_LEAVES = 8
MAX_LEVELS = 5
_PITCH, _LEVEL, _SYMBOL = BOX_WIDTH + 0.08, 1.15, 0.17
_KEY = (
    "Each box gives its probability. A circle marks a basic event, a house a stated condition, and a triangle a gate "
    "that is drawn open elsewhere. Yellow: one event that feeds several gates. Red outline: the weakest link."
)

_TURN = np.linspace(0, np.pi, 20)
_CIRCLE = 0.55 * np.column_stack([np.cos(2 * _TURN), np.sin(2 * _TURN)]) - (0, 0.45)
_TRIANGLE = np.array([(0, -1), (0.65, 0.1), (-0.65, 0.1)])
_HOUSE = np.array([(0, -1), (0.6, -0.5), (0.6, 0.2), (-0.6, 0.2), (-0.6, -0.5)])
_AND = np.vstack([np.column_stack([1.1 * np.cos(_TURN), -np.sin(_TURN)]), [(-1.1, 1), (1.1, 1)]])
_ACROSS = np.linspace(-1, 1, 21)
_OR = np.vstack([
    np.column_stack([1.2 * _ACROSS, 1 - 2 * np.sqrt(1 - abs(_ACROSS))]),
    np.column_stack([-1.2 * _ACROSS, 0.6 + 0.4 * _ACROSS**2]),
])  # fmt: skip


def draw_tree(answer: Answer, starts: Sequence[str] = ()) -> list[Block]:
    figures = {row.name: show(row.probability, 3) for row in (*answer.parts, *answer.blocks)}
    figures |= {name: str(state).lower() for name, state in answer.structure.houses.items()}
    sheets = draw_sheets(answer, starts or [answer.top], figures, _draw_sheet)
    return sheets if starts else [Text(_KEY), *sheets]


def _draw_sheet(sheet: Sheet, name: str) -> Chart:
    leaves: list[float] = []
    _draw(sheet, name, _opened_to_fit(sheet.model, name), (), leaves)
    return Chart(sheet.finish(len(leaves) * _PITCH, -BOX_HEIGHT / 2, max(leaves) + BOX_HEIGHT), name)


def _inputs(group: Group) -> Sequence[str]:
    if len(group.members) <= MAX_LEAVES:
        return group.members
    return [*group.members[: MAX_LEAVES - 1], f"and {len(group.members) - MAX_LEAVES + 1} more"]


def _opened_to_fit(model: Model, top: str) -> set[tuple[str, ...]]:
    """The paths from the top to the gates that are drawn open: the nearest first, and each gate once."""
    paths, opened, leaves = [(top,)], {}, 1
    for path in paths:
        group = model.groups.get(path[-1])
        if group and path[-1] not in opened and len(path) < MAX_LEVELS:
            inputs = _inputs(group)
            if leaves + len(inputs) - 1 <= MAX_LEAVES:
                opened[path[-1]] = path
                leaves += len(inputs) - 1
                paths += [(*path, member) for member in inputs]
    return set(opened.values())


def _draw(sheet: Sheet, name: str, opened: set[tuple[str, ...]], above: tuple[str, ...], leaves: list[float]) -> float:
    """Returns the x of the box. `leaves` gathers the y of each leaf, from left to right."""
    model, y, path = sheet.model, len(above) * _LEVEL, (*above, name)
    if path in opened:
        group = model.groups[name]
        places = [_draw(sheet, member, opened, path, leaves) for member in _inputs(group)]
        x, bar = (places[0] + places[-1]) / 2, y + _LEVEL - BOX_HEIGHT / 2 - 0.12
        for place in places:
            sheet.line((x, y), (x, bar), (place, bar), (place, y + _LEVEL))
        outline = _AND if group.kind in ("and", "nand", "at-least", "not") else _OR
        label = f"≥{group.need}" if group.kind == "at-least" else group.kind
        _symbol(sheet, x, y, outline, label)
    else:
        x = (len(leaves) + 0.5) * _PITCH
        leaves.append(y)
        if name in model.groups and all(name != other[-1] for other in opened):
            sheet.further.append(name)
        for names, outline in ((model.groups, _TRIANGLE), (model.houses, _HOUSE), (model.parts, _CIRCLE)):
            if name in names:
                sheet.line((x, y), (x, y + BOX_HEIGHT / 2 + 0.1))
                _symbol(sheet, x, y, outline)
    sheet.box(x, y, name)
    return x


def _symbol(sheet: Sheet, x: float, y: float, outline: np.ndarray, label: str = "") -> None:
    centre = y + BOX_HEIGHT / 2 + 0.06 + _SYMBOL
    sheet.axes.add_patch(
        Polygon(_SYMBOL * outline + (x, centre), facecolor="white", edgecolor=INK, linewidth=0.9, zorder=3)
    )
    sheet.note(x, centre, label, colour=INK)
