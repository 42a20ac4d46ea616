"""Opening a result folder in a window."""

from os import PathLike

from .folder import open_folder
from .window.display import require_display


def view(folder: str | PathLike[str]) -> None:
    """Show the results of `run` in a window, and return when it is closed."""
    results = open_folder(folder)
    require_display()
    from .window.stresses import StressWindow

    StressWindow(results).stage.plotter.show()
