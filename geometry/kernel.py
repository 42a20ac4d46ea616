"""Calls into gmsh, which keeps global state and can crash or hang, and so runs in child processes."""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from ..inputs.errors import RomashkaError

TIME_LIMIT = 300.0  # seconds
MOST_IDLE_CHILDREN = 4
CURE = "Try a slightly different size or a coarser mesh; for a CAD file, heal it or save it again from the CAD program."

Answer = TypeVar("Answer")


class KernelError(RomashkaError):
    """gmsh crashed or gave up, so a caller that knows another way may try it."""


class _Child:
    """One child process, which answers one call at a time."""

    def __init__(self) -> None:
        # -P keeps the user's folder, which may hold a gmsh.py of its own, off the child's path.
        command = [sys.executable, "-P", "-m", f"{__package__}.kernel_child"]
        environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        pipe = subprocess.PIPE
        try:
            self.process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
            )
        except OSError as error:
            raise RomashkaError(f"Cannot start a process for gmsh: {error}.", bad_input=False) from error
        self.timed_out = False

    def ask(self, request: bytes, time_limit: float) -> tuple[bool, Any]:
        """Whether the call succeeded, and its value or its error."""
        assert self.process.stdin and self.process.stdout
        watchdog = threading.Timer(time_limit, self._give_up)
        watchdog.daemon = True
        watchdog.start()
        try:
            pickle.dump((sys.path, request), self.process.stdin)
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            if self.timed_out:
                raise RomashkaError(f"gmsh did not finish within {time_limit:g} s and was stopped. {CURE}") from None
            raise KernelError(f"gmsh crashed or ran out of memory. {CURE}") from None
        finally:
            watchdog.cancel()

    def _give_up(self) -> None:
        self.timed_out = True
        self.process.kill()

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self.process.stdin, self.process.stdout):
            with suppress(OSError):
                if pipe:
                    pipe.close()


_idle: list[_Child] = []
_lock = threading.Lock()


def in_gmsh(function: Callable[..., Answer], *arguments: Any, time_limit: float = TIME_LIMIT) -> Answer:
    """Run a module-level function in a child whose gmsh is freshly initialised, and return its value.

    The function takes `gmsh` from `gmsh_api`. Threads may call at once: each gets a child of its own.
    """
    request = pickle.dumps((function, arguments))
    child = _take_child()
    try:
        succeeded, answer = child.ask(request, time_limit)
    except BaseException:
        child.stop()
        raise
    if not succeeded and isinstance(answer, KernelError):
        child.stop()  # a failure inside gmsh can leave it locked
    else:
        _put_back(child)
    if not succeeded:
        raise answer
    return answer


def start_gmsh(count: int = 1) -> None:
    """Have `count` children load gmsh in the background, ahead of the first call."""
    with _lock:
        while len(_idle) < min(count, MOST_IDLE_CHILDREN):
            _idle.append(_Child())


@atexit.register
def stop_gmsh() -> None:
    """End the idle children and free their memory; the next call starts a new one."""
    with _lock:
        while _idle:
            _idle.pop().stop()


def _take_child() -> _Child:
    with _lock:
        while _idle:
            child = _idle.pop()
            if child.process.poll() is None:
                return child
            child.stop()
    return _Child()


def _put_back(child: _Child) -> None:
    with _lock:
        if len(_idle) < MOST_IDLE_CHILDREN and not child.timed_out:
            _idle.append(child)
            return
    child.stop()
