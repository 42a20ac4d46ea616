"""Progress messages: shown by the command line, silent in scripts unless the `romashka` logger is enabled."""

import logging
import threading
from collections.abc import Generator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from contextvars import ContextVar

from .wording import capitalised

LOGGER = logging.getLogger("romashka")
_TASK: ContextVar[tuple[str, threading.Event | None]] = ContextVar("task", default=("", None))


def announce(text: str) -> None:
    subject = _TASK.get()[0]
    LOGGER.info("%s", f"{subject}, {text}" if subject else capitalised(text))


@contextmanager
def working_on(subject: str, cancelled: threading.Event | None = None) -> Generator[None]:
    """Name this thread's work in its messages, and let another thread call it off."""
    token = _TASK.set((subject, cancelled))
    try:
        yield
    finally:
        _TASK.reset(token)


def stop_if_cancelled() -> None:
    cancelled = _TASK.get()[1]
    if cancelled and cancelled.is_set():
        raise CancelledError
