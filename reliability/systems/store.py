"""The memory of decision diagrams: it grows on demand, drops what is no longer needed, and stops at a budget."""

from collections.abc import Callable

import numpy as np

from ...core.arrays import Flags
from . import kernels
from .kernels import Rows
from .lazy_compiling import run

_FIRST_CAPACITY = 1 << 13
_MIN_MEMO = 1 << 15
_MAX_COLLECTIONS = 5


class BudgetSpentError(Exception):
    """A diagram needs more nodes than it was allowed. Callers turn this into a refusal or a warning."""


class Job:
    """A kernel that works out one diagram per step, each from earlier ones, in a store of its own.

    It is called with the store, then `given`, the values, and the step to go on from.
    `needed(step)` flags the earlier values that this step or a later one reads. Values 0 and 1 are the terminals.
    """

    def __init__(
        self,
        kernel: Callable[..., int],
        given: tuple[object, ...],
        steps: int,
        needed: Callable[[int], Flags],
        levels: int,
        budget: int,
    ) -> None:
        self._kernel, self._needed, self._budget = kernel, needed, budget + 2
        self._given = given
        self._values = np.zeros(steps, np.int32)
        self._values[1] = 1
        self._collected_at: list[int] = []
        self._started = False
        self.step = 2
        self._used = np.array([2], np.int32)
        self._stack = np.empty((2 * levels + 2, 4), np.int32)
        self._nodes = np.array([[kernels.TERMINAL_LEVEL, 0, 0], [kernels.TERMINAL_LEVEL, 1, 1]], np.int32)
        self._memo = np.zeros((_MIN_MEMO, 4), np.int32)
        self._resize(min(_FIRST_CAPACITY, self._budget))

    def advance(self) -> bool:
        """Work until the store is full, which about doubles the work done so far. True once finished."""
        if self._started:
            self._make_room()
        self._started = True
        work = 2 * len(self._nodes) + len(self._values)
        store = self._nodes, self._slots, self._used, self._memo, self._stack
        self.step = run(self._kernel, work, *store, *self._given, self._values, self.step)
        return self.step == len(self._values)

    def extract(self, step: int) -> tuple[Rows, int]:
        """The nodes of one step's diagram, and its root among them. This ends the job."""
        self._compact(np.arange(len(self._values)) == step)
        return self._nodes[: self._used[0]].copy(), int(self._values[step])

    def _make_room(self) -> None:
        if len(self._nodes) == self._budget:
            if self.step in self._collected_at or len(self._collected_at) == _MAX_COLLECTIONS:
                raise BudgetSpentError
            self._collected_at.append(self.step)
            self._compact(self._needed(self.step) | (np.arange(len(self._values)) < 2))
            self._memo[:] = 0
        self._resize(min(2 * len(self._nodes), self._budget))

    def _compact(self, kept: Flags) -> None:
        places = np.zeros(self._used[0], np.int32)
        places[self._values[kept]] = 1
        self._used[0] = run(kernels.compact, len(places) // 10, self._nodes, places)
        self._values[:] = np.where(kept, places[self._values], 0)

    def _resize(self, capacity: int) -> None:
        kept = self._nodes[: self._used[0]]
        self._nodes = np.empty((capacity, 3), np.int32)
        self._nodes[: len(kept)] = kept
        size = 1 << (capacity - 1).bit_length()
        self._slots = np.zeros(2 * size, np.int32)
        run(kernels.index, len(kept) // 5, kept, self._slots)
        # A slot is the low bits of a hash, so a repeated cache still holds each entry where it will be looked for.
        self._memo = np.tile(self._memo, (max(size // 2 // len(self._memo), 1), 1))
