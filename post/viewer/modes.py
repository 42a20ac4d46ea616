"""The window on a wheel's modes: menus of wheel, nodal diameters and mode, and the shape in motion."""

import math
import time
from functools import lru_cache
from typing import Any

from ..files.mode_folder import ModeFolder
from ..files.mode_shapes import MOTION_LABEL, ModeShape, ModeShapes, read_shapes
from ..pictures.cutting import front_view
from ..pictures.style import colour_scale
from .menus import Menu, MenuColumn
from .pane import Exhibit
from .stage import Stage

MOTIONS = ("Moving", "Still")
PERIOD = 2.0  # seconds on the screen
FRAME_MILLISECONDS = 50


class ModeWindow:
    """Builds the scene; `stage.plotter.show()` opens it."""

    def __init__(self, folder: ModeFolder) -> None:
        self._folder, self._load = folder, lru_cache(2)(read_shapes)
        self._wheel = Menu("Wheel", list(folder.files), self._choose, rows=4)
        self._diameters = Menu("Nodal diameters", (), self._choose, rows=9)
        self._mode = Menu("Mode", (), self._choose, rows=8)
        self._motion = Menu("Shape", MOTIONS, self._show)
        mesh = self._shapes().mesh  # a damaged file is refused before any window opens
        self.stage = Stage(f"romashka: {folder.path}")
        self._choose()
        self._menus = MenuColumn(self.stage.plotter, [self._wheel, self._diameters, self._mode, self._motion])
        self.stage.look(front_view(mesh))
        assert self.stage.plotter.iren is not None
        interactor: Any = self.stage.plotter.iren.interactor
        interactor.Initialize()  # a timer made before this never fires
        interactor.AddObserver("TimerEvent", self._on_timer)
        interactor.CreateRepeatingTimer(FRAME_MILLISECONDS)

    def _shapes(self) -> ModeShapes:
        return self._load(self._folder.files[self._wheel.choice])

    def _choose(self) -> None:
        shapes = self._shapes()
        known = sorted({mode.diameters for mode in shapes.modes})
        _refill(self._diameters, [str(diameters) for diameters in known])
        family = [mode for mode in shapes.modes if mode.diameters == known[self._diameters.chosen]]
        _refill(self._mode, [f"{mode.hertz:.0f} Hz, {mode.kind}" for mode in family])
        self._chosen: ModeShape = family[self._mode.chosen]
        self._sizes, self._displacement = shapes.standing_wave(self._chosen)
        self._show()

    def _show(self, swing: float = 1.0) -> None:
        subtitle = f"{self._wheel.choice}; {self._chosen.kind}. {MOTION_LABEL}"
        moved, scale = swing * self._displacement, colour_scale(0, 1)
        self.stage.show(self._chosen.title, scale, Exhibit(self._shapes().mesh, self._sizes, moved, subtitle))

    def _on_timer(self, *_: Any) -> None:
        if self._motion.chosen == 0:
            self._show(math.cos(math.tau * time.monotonic() / PERIOD))
            self.stage.plotter.render()


def _refill(menu: Menu, choices: list[str]) -> None:
    menu.refill(choices, min(menu.chosen, len(choices) - 1))
