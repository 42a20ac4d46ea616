"""How far a long job has come, and the time left."""

import time

from ....core.progress import LOGGER

MIN_INTERVAL = 1.0  # seconds between two messages


class Meter:
    """Its messages carry `progress`, the share done, from which the command line draws its bar."""

    def __init__(self, work: float) -> None:
        self._work, self._done = work, 0.0
        self._began = self._told = time.monotonic()

    def advance(self, work: float, text: str, *, always: bool = False) -> None:
        self._done += work
        now, share = time.monotonic(), min(self._done / self._work, 1.0) if self._work else 1.0
        if always or now - self._told >= MIN_INTERVAL:
            self._told = now
            left = f", about {_duration((now - self._began) * (1 / share - 1))} left" if 0 < share < 1 - 1e-9 else ""
            LOGGER.info("%s%s", text, left, extra={"progress": share})


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
