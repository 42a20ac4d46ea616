"""The arguments and flags that commands share."""

from pathlib import Path
from typing import Annotated

import typer

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="The case file (TOML).", show_default=False)]
Out = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="The result folder; results/NAME-COMMAND when left out."),
]
Json = Annotated[bool, typer.Option("--json", help="Print results.json in place of the table.")]
NoReport = Annotated[bool, typer.Option("--no-report", help="Skip the HTML report.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a key of the file; may be repeated."),
]
