from pathlib import Path
from typing import Annotated

import typer

Folder = Annotated[Path, typer.Argument(metavar="FOLDER", help="A folder that `run` wrote.", show_default=False)]


def command(folder: Folder) -> None:
    """Look at a run's stresses and displacements in a window.

    Example: romashka view results/thesis-run
    """
    from ...post.wheel.viewer import view

    view(folder)
