"""A network, with its junctions in columns by their distance from the inlet."""

from collections import Counter

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from ....reliability.systems.model import Group
from ....reliability.systems.network import INLET, OUTLET, distances
from .sheet import BOX_HEIGHT, BOX_WIDTH, INK, Sheet

_COLUMN, _ROW, _BOW = 2.4, 1.7, 0.7


def draw_network(sheet: Sheet, group: Group) -> Figure:
    columns = distances(group.links, INLET)
    columns[OUTLET] = 1 + max(column for name, column in columns.items() if name != OUTLET)
    sizes, filled, places = Counter(columns.values()), Counter[int](), {}
    for name, column in columns.items():
        places[name] = np.array([BOX_WIDTH / 2 + _COLUMN * column, _ROW * (filled[column] - (sizes[column] - 1) / 2)])
        filled[column] += 1
        _junction(sheet, group, name, *places[name])
    taken = list(places.values())
    for link in group.links:
        start, end = places[link.start], places[link.end]
        middle = _free_place(start, end, taken)
        taken.append(middle)
        sheet.line(tuple(start), tuple(middle), tuple(end))
        if link.through is not None:
            sheet.box(middle[0], middle[1], link.through)
        if not link.both_ways:
            tail, head = (middle, middle + 0.7 * (end - middle)) if link.through else (start, middle)
            sheet.axes.add_patch(
                FancyArrowPatch(
                    tuple(tail), tuple(head), arrowstyle="-|>", mutation_scale=9, color=INK, linewidth=0, zorder=4
                )
            )
    sheet.further += group.members
    (_, top), (right, bottom) = np.min(taken, axis=0), np.max(taken, axis=0)
    return sheet.finish(right + BOX_WIDTH / 2, top - BOX_HEIGHT / 2, bottom + BOX_HEIGHT / 2)


def _junction(sheet: Sheet, group: Group, name: str, x: float, y: float) -> None:
    if name in group.members:
        sheet.box(x, y, name)
    else:
        sheet.axes.plot(x, y, "o", color=INK, markersize=4)
        sheet.note(x, y + (0.15 if y > 0 else -0.15), name)


def _free_place(start: np.ndarray, end: np.ndarray, taken: list[np.ndarray]) -> np.ndarray:
    """Half-way along a link, bowed aside if a box or junction is already there."""
    aside = np.array([BOX_WIDTH + 0.1, 0.0] if start[0] == end[0] else [0.0, _BOW])
    middle, others, turn = (start + end) / 2, np.array(taken), 0
    while (abs(others - middle) < (BOX_WIDTH, BOX_HEIGHT)).all(axis=1).any():
        turn += 1
        middle = middle + aside * turn * (-1) ** (turn + 1)
    return middle
