"""Opening a result folder in a window."""

from os import PathLike
from pathlib import Path

from ..folder import read_results
from .folder import open_folder
from .mode_folder import open_mode_folder
from .window.display import require_display


def view(folder: str | PathLike[str]) -> None:
    """Show the results of `run` or `modes` in a window, and return when it is closed."""
    if read_results(Path(folder), "run", "modes")["command"] == "modes":
        shapes = open_mode_folder(Path(folder))
        require_display()
        from .window.modes import ModeWindow

        window = ModeWindow(shapes)
    else:
        results = open_folder(folder)
        require_display()
        from .window.stresses import StressWindow

        window = StressWindow(results)
    window.stage.plotter.show()
