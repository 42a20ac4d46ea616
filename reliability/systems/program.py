"""A circuit of gates spelt out as a list of two-input steps, for one order of the events."""

from itertools import accumulate

import numpy as np

from ...core.arrays import Flags
from ...core.errors import RomashkaError
from .kernels import AND, EVENT, OR
from .logic import Gate

MAX_STEPS = 5_000_000


class Program:
    """Each row of `steps` is (AND or OR, an earlier step, another) or (EVENT, its level, whether it is negated).

    Steps 0 and 1 stand for false and true, as they do among formulas and among nodes.
    """

    def __init__(self, gates: dict[int, Gate], top: int, order: list[int]) -> None:
        self._rows = [(AND, 0, 0), (OR, 1, 1)]
        self._step_of = {0: 0, 1: 1}
        self._levels = {event | negated: level for level, event in enumerate(order) for negated in (0, 1)}
        self._ends = [len(self._rows)]
        for formula, gate in gates.items():
            self._levels[formula] = min(self._levels[source] for source in gate.inputs)
            self._step_of[formula] = self._spell(gate)
            self._ends.append(len(self._rows))
        self.result = self._step(top)
        self.steps = np.array(self._rows, np.int32)
        self._rows.clear()

    def progress(self, step: int) -> float:
        """How many gates lie before a step: the same measure whatever the order."""
        return float(np.interp(step, self._ends, np.arange(len(self._ends))))

    def needed(self, step: int) -> Flags:
        """Which steps are read by this one or a later one."""
        later = self.steps[step:]
        flags = np.zeros(len(self.steps), bool)
        flags[later[later[:, 0] != EVENT, 1:]] = flags[self.result] = True
        return flags

    def _add(self, operation: int, left: int, right: int) -> int:
        self._rows.append((operation, left, right))
        return len(self._rows) - 1

    def _step(self, formula: int) -> int:
        if formula not in self._step_of:
            self._step_of[formula] = self._add(EVENT, self._levels[formula], formula & 1)
        return self._step_of[formula]

    def _spell(self, gate: Gate) -> int:
        # Working from the lowest input up, each step only puts new nodes on top of the last.
        inputs = sorted(zip(gate.inputs, gate.weights, strict=True), key=lambda pair: -self._levels[pair[0]])
        steps = [self._step(formula) for formula, _ in inputs]
        if gate.kind == "threshold":
            return self._spell_threshold(gate.need, steps, [weight for _, weight in inputs])
        operation = OR if gate.kind == "or" else AND
        result = steps[0]
        for step in steps[1:]:
            result = self._add(operation, result, step)
        return result

    def _spell_threshold(self, need: int, steps: list[int], weights: list[int]) -> int:
        """The first inputs reach a need if the last of them is true and the others reach the rest, or do without it."""
        shortfalls = [{need}]
        count = len(self._rows)
        for weight, within_reach in zip(weights[:0:-1], list(accumulate(weights))[-2::-1], strict=True):
            rests = {rest for short in shortfalls[-1] for rest in (short, short - weight)}
            shortfalls.append({rest for rest in rests if 0 < rest <= within_reach})
            count += 2 * len(shortfalls[-1])
            if count > MAX_STEPS:
                raise RomashkaError(
                    f"a choice among {len(steps)} members takes more than {MAX_STEPS:,} steps to spell out. "
                    "Split it, or round the capacities so that more of them are equal."
                )
        reached: dict[int, int] = {}
        for step, weight, shorts in zip(steps, weights, reversed(shortfalls), strict=True):
            reached = {
                short: self._add(
                    OR, reached.get(short, 0), self._add(AND, step, reached.get(short - weight, int(short <= weight)))
                )
                for short in shorts
            }
        return reached[need]
