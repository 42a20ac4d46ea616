"""The program that `kernel` starts: it answers pickled calls until its parent goes away."""

import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module
from typing import Any, BinaryIO

from ..inputs.errors import RomashkaError
from .gmsh_api import load_gmsh
from .kernel import CURE, KernelError


def private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the pipes off the standard streams, on which OpenCASCADE prints."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return incoming, outgoing


def listen(incoming: BinaryIO, calls: queue.SimpleQueue[Any]) -> None:
    """The pipe closes however the parent ends, and this thread sees it even while gmsh hangs."""
    try:
        while True:
            calls.put(pickle.load(incoming))
    finally:
        os._exit(0)


def _call(request: bytes) -> Any:
    gmsh = load_gmsh()
    function, arguments = pickle.loads(request)
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("General.NumThreads", 1)
        return function(*arguments)
    finally:
        gmsh.finalize()


def _answer(request: bytes) -> bytes:
    try:
        return pickle.dumps((True, _call(request)))
    except RomashkaError as error:
        return pickle.dumps((False, error))
    except Exception as error:
        # gmsh raises plain Exception; anything else is named by its type.
        cause = str(error) if type(error) is Exception else repr(error)
        failure = KernelError(f"gmsh failed: {cause.strip().rstrip('.') or 'no cause given'}. {CURE}")
        failure.add_note(traceback.format_exc())
        return pickle.dumps((False, failure))


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    incoming, outgoing = private_pipes()
    calls: queue.SimpleQueue[tuple[list[str], bytes]] = queue.SimpleQueue()
    threading.Thread(target=listen, args=(incoming, calls), daemon=True).start()
    with suppress(RomashkaError):  # the first call reports it
        load_gmsh()
        import_module("numpy")
    while True:
        parent_path, request = calls.get()
        sys.path.extend(folder for folder in parent_path if folder not in sys.path)
        outgoing.write(_answer(request))
        outgoing.flush()


if __name__ == "__main__":
    main()
