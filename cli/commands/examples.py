from pathlib import Path
from typing import Annotated

import typer

from ...post.report.blocks import Table, Text
from ..terminal import print_blocks


def command(folder: Annotated[Path, typer.Argument(help="Where the copies go.")] = Path("examples")) -> None:
    """Copy the shipped cases into a folder.

    Example: romashka examples my-cases
    """
    from ...studies.examples import describe_case, examples

    cases = [path for path in examples(folder) if path.suffix == ".toml" and path.parent == folder]
    rows = sorted(describe_case(path)[::-1] for path in cases)
    print_blocks([Text(f"Copied to {folder}. In that folder, try:"), Table(["Command", "What it shows"], rows)])
