"""Minimal cut and path sets, held as a zero-suppressed diagram: counted, and the likeliest found, without listing all."""

import heapq
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from ...inputs.arrays import Floats
from . import kernels, sums
from .diagram import Diagram
from .kernels import Rows
from .store import BudgetSpentError, Job

_EXACT_IN_A_FLOAT = 2**53
# Dearer than any set of possible events, yet finite, so that impossible sets are still listed, last.
_COST_OF_THE_IMPOSSIBLE = 1e8


@dataclass(frozen=True, eq=False)
class MinimalSets:
    nodes: Rows
    root: int

    def count(self) -> int:
        counts: Any = np.zeros(len(self.nodes))
        sums.count_sets(self.nodes, counts)
        if counts[self.root] >= _EXACT_IN_A_FLOAT:
            counts = [0] * len(self.nodes)
            getattr(sums.count_sets, "py_func", sums.count_sets)(self.nodes, counts)
        return int(counts[self.root])

    def likeliest(self, probabilities: Floats, most: int) -> list[list[int]]:
        """The sets, as levels, with the greatest product of their levels' probabilities, the greatest first."""
        with np.errstate(divide="ignore"):
            costs = np.minimum(-np.log(probabilities), _COST_OF_THE_IMPOSSIBLE)
        least = sums.least_costs(self.nodes, costs)
        found: list[list[int]] = []
        ticket = count()
        # Each entry is a turning not taken: the best total beyond it, the node, and the start of the set that led there.
        turnings = [(0.0, next(ticket), self.root, 0.0, [], 0)] if self.root else []
        while turnings and len(found) < most:
            _, _, node, spent, earlier, length = heapq.heappop(turnings)
            chosen = earlier[:length]
            while node > 1:
                level, low, high = self.nodes[node].tolist()
                chosen.append(level)
                with_it = (spent + costs[level] + least[high], next(ticket), high, spent + costs[level], chosen, len(chosen))
                without = (spent + least[low], next(ticket), low, spent, chosen, len(chosen) - 1)
                taken, left = sorted((with_it, without))
                if taken is without:
                    chosen.pop()
                    left = (*left[:4], [*chosen, level], left[5])
                if left[2]:
                    heapq.heappush(turnings, left)
                node, spent = taken[2], taken[3]
            found.append(chosen)
        return found


def minimal_sets(diagram: Diagram, budget: int) -> MinimalSets | None:
    """The least sets of events that make the function true when no other occurs. None if they outgrow the budget."""
    steps = len(diagram.nodes)
    job = Job(
        lambda store, families, start: kernels.minimise(*store, diagram.nodes, diagram.monotone, families, start),
        steps,
        lambda step: np.arange(steps) < step,
        len(diagram.events),
        budget,
    )
    try:
        while not job.advance():
            pass
    except BudgetSpentError:
        return None
    return MinimalSets(*job.extract(diagram.root))
