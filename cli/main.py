"""The `romashka` command: its list of commands and its exit statuses."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import Annotated

import typer

from ..inputs.errors import RomashkaError
from ..inputs.version import VERSION
from .terminal import prepare_terminal, print_note

GROUPS = {
    "The impeller": ("size", "run", "modes", "sweep", "optimise", "export", "view"),
    "The station": ("blocks", "tree", "fit", "residual-life", "overhaul", "diagnose", "risk"),
    "Money and emissions": ("invest", "emissions", "upgrade"),
    "Getting started": ("examples", "materials", "schema"),
}
BAD_INPUT, OTHER_FAILURE = 2, 1


def build_application() -> typer.Typer:
    application = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    application.callback()(_options)
    for names in GROUPS.values():
        for name in names:
            module = f"{__package__}.commands.{name.replace('-', '_')}"
            if find_spec(module) and (
                len(sys.argv) < 2 or sys.argv[1] == name or "romashka" not in sys.argv[0] or sys.argv[1][0] == "-"
            ):
                application.command(name)(import_module(module).command)
    return application


def main(arguments: Sequence[str] | None = None) -> None:
    prepare_terminal()
    try:
        build_application()(args=arguments, prog_name="romashka")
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

    Start with: romashka examples && romashka run examples/thesis.toml
    """
