"""The processes in which points are solved, so that a hang or a crash costs one group and never a worker.

They are started as programs, not through multiprocessing, so a user's script needs no main guard. Each ends when
the pipe from its parent closes, however the parent ends.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from ...inputs.errors import RomashkaError

PROGRAM = ("-m", f"{__package__}.solver_child")
THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")
TRIES = 2  # a process may have been killed from outside


@dataclass(frozen=True)
class Job:
    """One group of points. It is opaque bytes here, so that a scheduler and its workers import little."""

    request: bytes
    count: int  # of the outcomes that it should give
    time_limit: float
    threads: int


class _Solver:
    def __init__(self, threads: int) -> None:
        environment = os.environ | dict.fromkeys(THREAD_VARIABLES, "1") | {"ROMASHKA_THREADS": str(threads)}
        pipe = subprocess.PIPE
        try:
            # -P keeps the user's folder off the child's path.
            self.process = subprocess.Popen(
                [sys.executable, "-P", *PROGRAM], stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
            )
        except OSError as error:
            raise RomashkaError(f"Cannot start a process for the sweep: {error}.", bad_input=False) from error
        self.timed_out = False

    def answer(self, job: Job, design: bytes | None, deliver: Callable[[str], object]) -> bool:
        """Deliver each outcome as it comes. False if the process ended first."""
        assert self.process.stdin
        try:
            pickle.dump((job.request, design), self.process.stdin)
            self.process.stdin.flush()
        except (OSError, ValueError):
            return False
        while isinstance(outcome := self._next(job.time_limit), str):
            deliver(outcome)
        return outcome is None

    def _next(self, time_limit: float) -> object:
        assert self.process.stdout
        watchdog = threading.Timer(time_limit, self._give_up)
        watchdog.daemon = True
        watchdog.start()
        try:
            return pickle.load(self.process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            return False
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


class Solvers:
    """The processes of one sweep on one machine. Each thread that calls at the same time gets its own."""

    def __init__(self) -> None:
        self._idle: list[_Solver] = []
        self._all: set[_Solver] = set()
        self._lock = threading.Lock()
        self._is_closed = False

    def warm_up(self, count: int, threads: int) -> None:
        """Have `count` processes load their libraries ahead of the first job."""
        with self._lock:
            while len(self._all) < count:
                self._idle.append(_Solver(threads))
                self._all.add(self._idle[-1])

    def solve(self, job: Job, design: bytes | None, deliver: Callable[[str], object]) -> str | None:
        """Deliver the job's outcomes as JSON, some perhaps twice. Returns why the rest are missing, if any are."""
        for _ in range(TRIES):
            if (solver := self._take(job.threads)) is None:
                return "the sweep was stopped."
            is_sound = False
            try:
                is_sound = solver.answer(job, design, deliver)
            finally:
                self._release(solver, is_sound and not solver.timed_out)
            if is_sound:
                return None
            if solver.timed_out:
                return (
                    f"it did not finish within {job.time_limit:g} s and was stopped; raise time_limit to wait longer."
                )
        return "its process crashed twice, perhaps for lack of memory; use fewer workers or a coarser mesh."

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for solver in self._all:
                solver.process.kill()
                solver.process.wait()
            while self._idle:
                self._idle.pop().stop()
            self._all.clear()

    def _take(self, threads: int) -> _Solver | None:
        with self._lock:
            if self._is_closed:
                return None
            solver = self._idle.pop() if self._idle else _Solver(threads)
            self._all.add(solver)
            return solver

    def _release(self, solver: _Solver, is_sound: bool) -> None:
        with self._lock:
            if is_sound and not self._is_closed:
                self._idle.append(solver)
                return
            self._all.discard(solver)
        solver.stop()


_by_sweep: dict[str, Solvers] = {}


def solvers_of(sweep: str) -> Solvers:
    return _by_sweep.setdefault(sweep, Solvers())


def close_solvers(sweep: str) -> None:
    """They stay closed, so that a job that is already on its way starts no new process."""
    solvers_of(sweep).close()
