"""The `romashka` command: its list of commands and its exit statuses.

It imports little before `start` has taken charge of Ctrl-C.
"""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from ..core.errors import RomashkaError
from ..core.garbage import collect_seldom

if TYPE_CHECKING:
    import typer

COMMANDS = (
    *("size", "run", "modes", "spin-test", "repair", "sweep", "optimise", "export", "view"),
    *("blocks", "tree", "fit", "residual-life", "overhaul", "diagnose", "risk"),
    *("invest", "emissions", "upgrade"),
    *("examples", "materials", "schema"),
)
BAD_INPUT, OTHER_FAILURE, INTERRUPTED = 2, 1, 130
RESUMABLE = {"sweep", "optimise"}
STOPPED, POINTS_SAVED = "Stopped.", "Stopped. The finished points are saved; the same command goes on from here."


def build_application(names: Sequence[str] = COMMANDS) -> "typer.Typer":
    import typer

    from .version_option import options

    application = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    application.callback()(options)
    for name in names:
        application.command(name)(import_module(f".commands.{name.replace('-', '_')}", __package__).command)
    return application


def start() -> None:
    """The entry of a whole process."""
    collect_seldom()
    # OpenBLAS's idle threads otherwise spin for a tenth of a second after each call, on the solver's cores.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "18")
    try:
        from .interrupts import ending_on_interrupt

        with ending_on_interrupt(POINTS_SAVED if RESUMABLE & set(sys.argv[1:2]) else STOPPED):
            main(sys.argv[1:])
    except KeyboardInterrupt:  # during that import
        print(STOPPED, file=sys.stderr)
        sys.exit(INTERRUPTED)
    finally:
        gc.freeze()


def main(arguments: Sequence[str]) -> None:
    from .terminal import prepare_terminal, print_note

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
