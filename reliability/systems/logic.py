"""Boolean formulas over independent events: what block diagrams and fault trees are both reduced to.

A formula is an integer. Its lowest bit says "negated"; the rest numbers an event or a gate. There is one kind of gate,
the weighted threshold, of which "and", "or" and "at least" are special cases.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

NEVER, ALWAYS = 0, 1


class Gate(NamedTuple):
    """True when the weights of its true inputs add up to `need` or more."""

    need: int
    inputs: tuple[int, ...]
    weights: tuple[int, ...]

    @property
    def kind(self) -> str:
        if self.need == 1:
            return "or"
        return "and" if self.need == sum(self.weights) else "threshold"


def negate(formula: int) -> int:
    return formula ^ 1


class Logic:
    """A growing set of formulas, in which equal gates are stored once."""

    def __init__(self) -> None:
        self.events: dict[int, int] = {}
        self._gates: dict[int, Gate] = {}
        self._known: dict[tuple[int, frozenset[tuple[int, int]]], int] = {}

    def _next_formula(self) -> int:
        return 2 * (1 + len(self.events) + len(self._gates))

    def new_event(self) -> int:
        """An event independent of all others. `events` maps it to its number, counted from 0."""
        formula = self._next_formula()
        self.events[formula] = len(self.events)
        return formula

    def any_of(self, inputs: Iterable[int]) -> int:
        return self.at_least(1, list(inputs))

    def all_of(self, inputs: Iterable[int]) -> int:
        return negate(self.any_of(map(negate, inputs)))

    def odd_of(self, inputs: Iterable[int]) -> int:
        """Exclusive or: true when an odd number of the inputs is."""
        odd = NEVER
        for formula in inputs:
            odd = self.any_of([self.all_of([odd, negate(formula)]), self.all_of([negate(odd), formula])])
        return odd

    def at_least(self, need: int, inputs: Sequence[int], weights: Sequence[int] | None = None) -> int:
        shares = Counter[int]()
        for formula, weight in zip(inputs, weights or [1] * len(inputs), strict=True):
            shares[formula] += weight
        need -= shares.pop(ALWAYS, 0)
        shares.pop(NEVER, None)
        if need <= 0:
            return ALWAYS
        gate = Gate(need, tuple(shares), tuple(min(weight, need) for weight in shares.values()))
        if need > sum(gate.weights):
            return NEVER
        if len(shares) == 1:
            return gate.inputs[0]
        key = (need, frozenset(zip(gate.inputs, gate.weights, strict=True)))
        if key not in self._known:
            self._known[key] = self._next_formula()
            self._gates[self._known[key]] = gate
        return self._known[key]

    def gate(self, formula: int) -> Gate | None:
        """The gate that computes a formula, a negation being passed on to its inputs. None for an event."""
        gate = self._gates.get(formula & ~1)
        if gate is None or not formula & 1:
            return gate
        return Gate(sum(gate.weights) - gate.need + 1, tuple(map(negate, gate.inputs)), gate.weights)

    def circuit(self, top: int) -> dict[int, Gate]:
        """The gates under `top`, inputs first, with an "or" that feeds only one "or" merged into it; "and" likewise."""
        gates = {formula: gate for formula in inputs_first(top, self._inputs) if (gate := self.gate(formula))}
        uses = Counter(formula for gate in gates.values() for formula in gate.inputs)
        merged = {
            formula
            for gate in gates.values()
            if (kind := gate.kind) != "threshold"
            for formula in gate.inputs
            if uses[formula] == 1 and formula in gates and gates[formula].kind == kind
        }
        return {formula: _widen(gate, gates, merged) for formula, gate in gates.items() if formula not in merged}

    def _inputs(self, formula: int) -> tuple[int, ...]:
        gate = self.gate(formula)
        return gate.inputs if gate else ()


def _widen(gate: Gate, gates: dict[int, Gate], merged: set[int]) -> Gate:
    if gate.kind == "threshold":
        return gate
    inputs: dict[int, None] = {}
    waiting = list(reversed(gate.inputs))
    while waiting:
        formula = waiting.pop()
        if formula in merged:
            waiting.extend(reversed(gates[formula].inputs))
        else:
            inputs[formula] = None
    return Gate(1 if gate.kind == "or" else len(inputs), tuple(inputs), (1,) * len(inputs))


def inputs_first(top: int, inputs_of: Callable[[int], Iterable[int]]) -> Iterator[int]:
    """Every formula under `top` once, depth first, each after its inputs. No recursion: trees can be very deep."""
    seen = {top}
    path = [(top, iter(inputs_of(top)))]
    while path:
        formula = next((formula for formula in path[-1][1] if formula not in seen), None)
        if formula is None:
            yield path.pop()[0]
        else:
            seen.add(formula)
            path.append((formula, iter(inputs_of(formula))))
