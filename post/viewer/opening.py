"""Opening a result folder in a window."""

from os import PathLike
from pathlib import Path

from ..files.folder import read_results
from ..files.mode_folder import open_mode_folder
from ..files.stored_fields import PEAKS, open_folder
from .display import require_display


def view(folder: str | PathLike[str]) -> None:
    """Show the results of `run`, `spin-test`, `repair` or `modes` in a window, and return when it is closed.

    Parameters
    ----------
    folder : str or Path
        A result folder. The window shows millimetres and megapascals.

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> folder = romashka.run("examples/small-wheel.toml", overrides={"mesh.refine": False}).save("result")
    >>> romashka.view(folder)  # doctest: +SKIP
    """
    if read_results(Path(folder), "modes", *PEAKS)["command"] == "modes":
        shapes = open_mode_folder(Path(folder))
        require_display()
        from .modes import ModeWindow

        window = ModeWindow(shapes)
    else:
        results = open_folder(folder)
        require_display()
        from .stresses import StressWindow

        window = StressWindow(results)
    window.stage.plotter.show()
