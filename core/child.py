"""A child process for work that may hang or crash, and the pickled messages between it and its parent.

It is started as a program, not through multiprocessing, so a user's script needs no main guard. It ends when the pipe
from its parent closes, however the parent ends.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, BinaryIO

from .errors import RomashkaError
from .garbage import collect_seldom

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


class ChildEndedError(Exception):
    """It crashed or was killed, or passed its time limit if `timed_out` is set."""


class Child:
    """The parent's side. `program` holds Python's arguments, and `purpose` names the work in a message."""

    def __init__(self, program: Sequence[str], purpose: str, variables: Mapping[str, str] | None = None) -> None:
        # -P keeps the user's folder, which may hold a gmsh.py of its own, off the child's path.
        command, pipe = [sys.executable, "-P", *program], subprocess.PIPE
        environment = {**os.environ, **ONE_THREAD, **(variables or {})}
        try:
            self.process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
            )
        except OSError as error:
            raise RomashkaError(f"Cannot start a process for {purpose}: {error}.", bad_input=False) from error
        self.timed_out = False

    def answer(self, time_limit: float, request: object = None) -> Any:
        """The child's next message, after sending it the request if there is one."""
        assert self.process.stdin and self.process.stdout
        watchdog = threading.Timer(time_limit, self._give_up)
        watchdog.daemon = True
        watchdog.start()
        try:
            if request is not None:
                pickle.dump(request, self.process.stdin)
                self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise ChildEndedError from None
        finally:
            watchdog.cancel()

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self.process.stdin, self.process.stdout):
            with suppress(OSError):
                if pipe:
                    pipe.close()

    def _give_up(self) -> None:
        self.timed_out = True
        self.process.kill()


def meet_parent() -> tuple[queue.SimpleQueue[Any], Callable[[bytes], None]]:
    """The child's side: the requests as they come, and the function that sends a pickled message back."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    collect_seldom()
    # The pipes move off the standard streams, on which libraries such as OpenCASCADE print.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()

    def send(message: bytes) -> None:
        outgoing.write(message)
        outgoing.flush()

    return requests, send


def _listen(incoming: BinaryIO, requests: queue.SimpleQueue[Any]) -> None:
    """This thread sees the pipe close even while the work hangs."""
    try:
        while True:
            requests.put(pickle.load(incoming))
    finally:
        os._exit(0)
