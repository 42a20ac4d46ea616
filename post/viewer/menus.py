"""A column of menus down the left side of a window."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import pyvista as pv
from vtkmodules.vtkRenderingCore import vtkTextActor

from ..pictures.style import GREY, INK
from .lettering import pinned_text, set_font, set_text

ROW_HEIGHT = 20
COLUMN_WIDTH = 250
MAX_LABEL_LENGTH = 32
CHOSEN = (20, 90, 190)


@dataclass
class Menu:
    """One choice among several. A list longer than `rows` is shown a page at a time."""

    title: str
    choices: Sequence[str]
    on_choice: Callable[[], None]
    rows: int = 5
    chosen: int = 0
    first_shown: int = 0

    @property
    def choice(self) -> str:
        return self.choices[self.chosen]

    def refill(self, choices: Sequence[str], chosen: int) -> None:
        self.choices, self.chosen, self.first_shown = choices, chosen, chosen - chosen % self.rows


@dataclass(frozen=True)
class _Row:
    text: str
    colour: tuple[int, int, int] = INK
    bold: bool = False
    on_click: Callable[[], None] | None = None


class MenuColumn:
    """Draws menus as rows of text, and answers clicks on them."""

    def __init__(self, plotter: pv.Plotter, menus: Sequence[Menu]) -> None:
        self._plotter, self._menus = plotter, menus
        self._rows: list[_Row] = []
        self._actors: list[vtkTextActor] = []
        self.redraw()
        assert plotter.iren is not None
        self._interactor: Any = plotter.iren.interactor
        self._observer = self._interactor.AddObserver("LeftButtonPressEvent", self._on_press, 2.0)

    def redraw(self) -> None:
        self._rows = [row for menu in self._menus for row in _rows_of(menu)]
        while len(self._actors) < len(self._rows):
            self._actors.append(pinned_text((0, 1), (14, -ROW_HEIGHT * (len(self._actors) + 1)), 14))
            self._plotter.renderer.AddViewProp(self._actors[-1])
        for index, actor in enumerate(self._actors):
            row = self._rows[index] if index < len(self._rows) else _Row("")
            set_text(actor, row.text)
            set_font(actor.GetTextProperty(), 14, row.colour, row.bold)

    def _on_press(self, *_: Any) -> None:
        x, y = self._interactor.GetEventPosition()
        index = (self._plotter.window_size[1] - y - 3) // ROW_HEIGHT
        action = self._rows[index].on_click if x < COLUMN_WIDTH and 0 <= index < len(self._rows) else None
        if action:
            self._interactor.GetCommand(self._observer).AbortFlagOn()  # or the press would also turn the wheel
            action()
            self.redraw()
            self._plotter.render()


def _rows_of(menu: Menu) -> list[_Row]:
    rows = [_Row(""), _Row(menu.title, bold=True)]
    for index in range(menu.first_shown, min(menu.first_shown + menu.rows, len(menu.choices))):
        label = " ".join(menu.choices[index].split())
        if len(label) > MAX_LABEL_LENGTH:
            label = f"{label[: MAX_LABEL_LENGTH // 2]}…{label[-MAX_LABEL_LENGTH // 2 :]}"
        mark, colour = ("●", CHOSEN) if index == menu.chosen else ("○", INK)
        rows.append(_Row(f"{mark} {label}", colour, on_click=partial(_choose, menu, index)))
    if len(menu.choices) > menu.rows:
        rows += [_Row("")] * (menu.rows + 2 - len(rows))
        rows.append(_Row(f"▸ more ({len(menu.choices)} in all)", GREY, on_click=partial(_turn_page, menu)))
    return rows


def _choose(menu: Menu, index: int) -> None:
    menu.chosen = index
    menu.on_choice()


def _turn_page(menu: Menu) -> None:
    following = menu.first_shown + menu.rows
    menu.first_shown = following if following < len(menu.choices) else 0
