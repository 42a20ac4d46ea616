"""Orders of the events in a decision diagram.

The order changes a diagram's size a hundredfold and no rule is best for every tree, so several are raced.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from .logic import Gate, inputs_first

_MAX_GATE_INPUTS_RESORTED = 100
_MAX_WEIGHING_STEPS = 4_000_000
_GRAVITY_ROUNDS = 50


class Orders:
    """Each order lists the events (as formulas, not negated) from the root of the diagram down."""

    def __init__(self, gates: dict[int, Gate], top: int) -> None:
        self._gates, self._top = gates, top
        self._bits: dict[int, int] = {}
        self._gate_supports: dict[int, int] = {}
        for formula, gate in gates.items():
            support = 0
            for source in gate.inputs:
                support |= self._support(source)
            self._gate_supports[formula] = support

    def __iter__(self) -> Iterator[list[int]]:
        yield self._familiar_first()
        largest_first = self._depth_first(lambda inputs: sorted(inputs, key=self._size, reverse=True))
        yield largest_first
        yield self._by_gravity(largest_first)
        if len(self._bits) * sum(len(gate.inputs) for gate in self._gates.values()) <= _MAX_WEIGHING_STEPS:
            yield self._by_weight()

    def _support(self, formula: int) -> int:
        """The events under a formula, one bit each."""
        return self._gate_supports.get(formula) or 1 << self._bits.setdefault(formula & ~1, len(self._bits))

    def _size(self, formula: int) -> int:
        return self._support(formula).bit_count()

    def _depth_first(self, arrange: Callable[[tuple[int, ...]], Iterable[int]]) -> list[int]:
        gates = self._gates
        walk = inputs_first(self._top, lambda formula: arrange(gates[formula].inputs) if formula in gates else ())
        return list(dict.fromkeys(formula & ~1 for formula in walk if formula not in gates))

    def _familiar_first(self) -> list[int]:
        """Depth first, taking next the input with the least share of events not yet placed, then the smallest."""
        placed = 0

        def novelty(formula: int) -> tuple[float, int]:
            size = self._size(formula)
            return 1 - (self._support(formula) & placed).bit_count() / size, size

        def arrange(inputs: tuple[int, ...]) -> Iterator[int]:
            nonlocal placed
            waiting = sorted(inputs, key=novelty)[::-1]
            while waiting:
                formula = waiting.pop()
                yield formula
                placed |= self._support(formula)
                if len(waiting) <= _MAX_GATE_INPUTS_RESORTED:
                    waiting.sort(key=novelty, reverse=True)

        return self._depth_first(arrange)

    def _by_weight(self) -> list[int]:
        """Minato's rule: share a weight out from the top, place the event that gets most, take it out and repeat."""
        inputs = {formula: list(gate.inputs) for formula, gate in reversed(self._gates.items())}
        users = defaultdict[int, list[tuple[int, int]]](list)
        for formula, sources in inputs.items():
            for source in sources:
                users[source if source in inputs else source & ~1].append((formula, source))
        order: list[int] = []
        waiting = dict.fromkeys(self._bits)
        while waiting:
            weights = defaultdict[int, float](float, {self._top: 1.0})
            for formula, sources in inputs.items():
                share = weights[formula] / (len(sources) or 1)
                for source in sources:
                    weights[source] += share
            order.append(max(waiting, key=lambda event: weights[event] + weights[event | 1]))
            del waiting[order[-1]]
            emptied = order[-1:]
            while emptied:
                for user, source in users[emptied.pop()]:
                    inputs[user].remove(source)
                    if not inputs[user]:
                        emptied.append(user)
        return order

    def _by_gravity(self, start: list[int]) -> list[int]:
        """The FORCE rule: move each event again and again to the centre of the gates that it belongs to."""
        rows = {formula: row for row, formula in enumerate([*start, *self._gates])}
        places = [float(place) for place in range(len(start))]
        pairs = []
        for number, (formula, gate) in enumerate(self._gates.items()):
            sources = [rows[source if source in self._gates else source & ~1] for source in gate.inputs]
            places.append(sum(places[row] for row in sources) / len(sources))
            pairs += [(number, row) for row in (rows[formula], *sources)]
        gate_of, member = np.array(pairs).T
        ranks = np.array(places)
        for _ in range(_GRAVITY_ROUNDS):
            centres = np.bincount(gate_of, ranks[member]) / np.bincount(gate_of)
            pulled = np.bincount(member, centres[gate_of]) / np.bincount(member)
            ranks = pulled.argsort(kind="stable").argsort()
        return [start[row] for row in ranks[: len(start)].argsort()]
