"""The flags of the commands that solve many points."""

from typing import Annotated

import typer

Scheduler = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="A Dask scheduler, as tcp://HOST:8786; else this machine."),
]
Workers = Annotated[
    int | None,
    typer.Option("--workers", metavar="N", help="Local processes; by default as many as cores and memory allow."),
]
