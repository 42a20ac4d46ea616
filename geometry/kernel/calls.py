"""Calls into gmsh, which keeps global state and can crash or hang, and so runs in child processes."""

import atexit
import math
import pickle
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from ...core.child import Child, ChildEndedError
from ...core.errors import RomashkaError
from ...core.time_budget import time_left

TIME_LIMIT = 300.0  # seconds, where no budget of time is set
MIN_TIME = 10.0  # that a call gets whatever the budget, so that a small wheel always has its first mesh
MAX_IDLE_CHILDREN = 4
CURE = "Try a slightly different size or a coarser mesh; for a CAD file, heal it or save it again from the CAD program."

Answer = TypeVar("Answer")


class KernelError(RomashkaError):
    """gmsh crashed or gave up, so a caller that knows another way may try it."""


class OutOfTimeError(RomashkaError):
    """The budget of time ended inside gmsh, so no other way is worth trying."""


def _new_child(modules: Sequence[str] = ()) -> Child:
    return Child(("-m", f"{__package__}.child", *modules), "gmsh")


def _ask(child: Child, request: bytes, time_limit: float | None) -> tuple[bool, Any]:
    """Whether the call succeeded, and its value or its error."""
    budget = max(time_left(), MIN_TIME)
    time_limit = time_limit or (budget if math.isfinite(budget) else TIME_LIMIT)
    try:
        return child.answer(min(time_limit, budget), (sys.path, request))
    except ChildEndedError:
        if not child.timed_out:
            raise KernelError(f"gmsh crashed or ran out of memory. {CURE}") from None
        if budget <= time_limit:
            raise OutOfTimeError(
                "the budget of time ended before the wheel was read and meshed. Raise mesh.max_time, or take small "
                "details that carry no load out of the model."
            ) from None
        raise RomashkaError(f"gmsh did not finish within {time_limit:g} s and was stopped. {CURE}") from None


_idle: list[Child] = []
_lock = threading.Lock()


def in_gmsh(function: Callable[..., Answer], *arguments: Any, time_limit: float | None = None) -> Answer:
    """Run a module-level function in a child whose gmsh is freshly initialised, and return its value.

    The function takes `gmsh` from `gmsh_api`. Threads may call at once: each gets a child of its own.
    """
    request = pickle.dumps((function, arguments))
    child = _take_child()
    try:
        succeeded, answer = _ask(child, request, time_limit)
    except BaseException:
        child.stop()
        raise
    if succeeded:
        _put_back(child)
        return answer
    if isinstance(answer, KernelError):
        child.stop()  # a failure inside gmsh can leave it locked
    else:
        _put_back(child)
    raise answer


def start_gmsh(count: int = 1, modules: Sequence[str] = ()) -> None:
    """Have `count` children load gmsh and some modules in the background, ahead of the first call."""
    with _lock:
        while len(_idle) < min(count, MAX_IDLE_CHILDREN):
            _idle.append(_new_child(modules))


@contextmanager
def spare_child(modules: Sequence[str]) -> Generator[None]:
    """One more idle child for the length of the block. It is the last to be taken, since it has yet to load."""
    with _lock:
        _idle.insert(0, _new_child(modules))
    try:
        yield
    finally:
        with _lock:
            if len(_idle) > 1:
                _idle.pop().stop()  # the one used last, whose heap is the larger


@atexit.register
def stop_gmsh() -> None:
    """End the idle children and free their memory; the next call starts a new one."""
    with _lock:
        while _idle:
            _idle.pop().stop()


def _take_child() -> Child:
    with _lock:
        if _idle:
            return _idle.pop()
    return _new_child()


def _put_back(child: Child) -> None:
    with _lock:
        if len(_idle) < MAX_IDLE_CHILDREN and not child.timed_out:
            _idle.append(child)
            return
    child.stop()


@contextmanager
def suppress_unsound() -> Generator[None]:
    """For an attempt that has another behind it: a shape that the kernel or the mesher refuses is no error."""
    try:
        yield
    except RomashkaError as error:
        if not error.bad_input or isinstance(error, OutOfTimeError):
            raise
