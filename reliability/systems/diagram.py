"""A finished decision diagram, and the probabilities that are read off it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Integers
from . import sums
from .kernels import HIGH, LEVEL, LOW, Rows
from .lazy_compiling import run
from .lives import Chances

_SMALL_DIAGRAM = 200
_MAX_VALUES_HELD = 5_000_000


class Sensitivity(NamedTuple):
    """By event: the probability of the system's failure if it is known not to occur, if it is known to, and the gap."""

    if_sound: Floats
    if_failed: Floats
    birnbaum: Floats


@dataclass(frozen=True, eq=False)
class Diagram:
    """The failure of a system as a function of its events. Arrays go by level, in the order of `events`."""

    nodes: Rows
    root: int
    events: Integers
    monotone: bool
    """No event is negated, so that no failure ever mends the system."""

    def chances(self, cases: Floats) -> Chances:
        """The system's chances, from an array of (case, level, survival or failure)."""
        visits = len(self.nodes) * len(cases)
        if len(self.nodes) <= _SMALL_DIAGRAM and visits <= _MAX_VALUES_HELD:
            sides = sums.probabilities_together(self.nodes, self.root, cases)
        else:
            sides = run(sums.probabilities, visits // 2, self.nodes, self.root, np.ascontiguousarray(cases))
        return Chances(*np.minimum(sides, 1.0).T)

    def sensitivity(self, chances: Floats) -> Sensitivity:
        """From an array of (level, survival or failure)."""
        if_sound, if_failed, birnbaum = self._conditionals(chances, 1)
        if if_sound.max(initial=0.0) > 0.5:
            # Close to certain failure it is the chance of survival that holds the digits of a difference.
            birnbaum = np.where(if_sound > 0.5, 0.0 - self._conditionals(chances, 0)[2], birnbaum)
        return Sensitivity(if_sound, if_failed, np.maximum(birnbaum, 0.0) if self.monotone else birnbaum)

    def dual(self) -> "Diagram":
        """The system's working as a function of the events' not occurring."""
        nodes = self.nodes[:, [LEVEL, HIGH, LOW]].copy()
        nodes[2:, LOW:] ^= nodes[2:, LOW:] < 2
        return Diagram(nodes, self.root ^ (self.root < 2), self.events, self.monotone)

    def _conditionals(self, chances: Floats, terminal: int) -> Floats:
        chances, values = np.ascontiguousarray(chances), np.zeros((len(self.nodes), 2))
        run(sums.precise_values, len(values), self.nodes, chances, terminal, values)
        return run(sums.conditionals, 2 * len(values), self.nodes, self.root, chances, values).T
