"""The `romashka` command: its list of commands and its exit statuses."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from ..core.errors import RomashkaError
from ..core.garbage import collect_seldom
from ..core.version import VERSION
from .terminal import prepare_terminal, print_note

COMMANDS = (
    *("size", "run", "modes", "sweep", "optimise", "export", "view"),
    *("blocks", "tree", "fit", "residual-life", "overhaul", "diagnose", "risk"),
    *("invest", "emissions", "upgrade"),
    *("examples", "materials", "schema"),
)
BAD_INPUT, OTHER_FAILURE = 2, 1


def build_application(names: Sequence[str] = COMMANDS) -> typer.Typer:
    application = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    application.callback()(_options)
    for name in names:
        application.command(name)(import_module(f".commands.{name.replace('-', '_')}", __package__).command)
    return application


def start() -> None:
    """The entry of a whole process."""
    collect_seldom()
    # OpenBLAS's idle threads otherwise spin for a tenth of a second after each call, on the solver's cores.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "18")
    try:
        main(sys.argv[1:])
    finally:
        gc.freeze()


def main(arguments: Sequence[str]) -> None:
    prepare_terminal()
    # Only the command that was asked for is loaded, which saves a tenth of a second.
    asked = [name for name in arguments[:1] if name in COMMANDS]
    try:
        build_application(asked or COMMANDS)(args=arguments, prog_name="romashka")
    except RomashkaError as error:
        print_note(f"Error: {error}")
        sys.exit(BAD_INPUT if error.bad_input else OTHER_FAILURE)
    except MemoryError:
        print_note("Error: the memory ran out; close other programs or use a smaller model.")
        sys.exit(OTHER_FAILURE)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"romashka {VERSION}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """Stress, resonance, reliability and economics of centrifugal compressors for gas pipelines.

    Example: romashka examples, and then romashka run examples/thesis.toml
    """
