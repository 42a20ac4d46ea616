from pathlib import Path
from typing import Annotated

import typer

Folder = Annotated[
    Path,
    typer.Argument(metavar="FOLDER", help="From `run`, `spin-test`, `repair` or `modes`.", show_default=False),
]


def command(folder: Folder) -> None:
    """Look at stresses, safety factors, displacements or moving mode shapes in a window.

    Example: romashka view results/thesis-run
    """
    from ...post.viewer.opening import view

    view(folder)
