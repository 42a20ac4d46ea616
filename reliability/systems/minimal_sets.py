"""Minimal cut and path sets, as a zero-suppressed diagram: counted and searched without listing them all.

The diagram is Minato's (DAC, 1993), and the minimal sets are drawn from the structure as by Rauzy (Reliab. Eng. Syst.
Saf. 40, 1993).
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from ...core.arrays import Floats
from . import kernels, sums
from .diagram import Diagram
from .kernels import Rows
from .lazy_compiling import run
from .store import BudgetSpentError, Job

_EXACT_IN_A_FLOAT = 2**53
# Dearer than any set of possible events, yet finite, so that impossible sets are still listed, last.
_COST_OF_THE_IMPOSSIBLE = 1e8
# A linked list of levels, so that turnings share the start of their set.
_Chosen = tuple[int, Any] | None


@dataclass(frozen=True, eq=False)
class MinimalSets:
    nodes: Rows
    root: int

    def count(self) -> int:
        counts: Any = np.zeros(len(self.nodes))
        run(sums.count_sets, len(counts) // 10, self.nodes, counts)
        if counts[self.root] >= _EXACT_IN_A_FLOAT:
            counts = [0] * len(self.nodes)
            sums.count_sets(self.nodes, counts)
        return int(counts[self.root])

    def likeliest(self, probabilities: Floats, most: int) -> list[list[int]]:
        """The sets, as levels, with the greatest product of their levels' probabilities, the greatest first."""
        with np.errstate(divide="ignore"):
            costs = np.minimum(-np.log(probabilities), _COST_OF_THE_IMPOSSIBLE)
        least = run(sums.least_costs, len(self.nodes) // 5, self.nodes, costs)
        found: list[list[int]] = []
        ticket = count()
        # Each entry is a turning not taken: the cheapest total beyond it, where it leads, and the set and cost so far.
        turnings: list[tuple[Any, ...]] = [(0.0, 0, self.root, None, 0.0)] if self.root else []
        while turnings and len(found) < most:
            _, _, node, chosen, spent = heapq.heappop(turnings)
            while node > 1:
                level, low, high = self.nodes[node].tolist()
                paid = spent + costs[level]
                with_it = (paid + least[high], next(ticket), high, (level, chosen), paid)
                without = (spent + least[low], next(ticket), low, chosen, spent)
                if low:
                    heapq.heappush(turnings, max(with_it, without))
                _, _, node, chosen, spent = min(with_it, without)
            found.append(list(_levels(chosen)))
        return found


def _levels(chosen: _Chosen) -> Iterator[int]:
    while chosen:
        level, chosen = chosen
        yield level


def minimal_sets(diagram: Diagram, budget: int) -> MinimalSets | None:
    """The least sets of events that make the function true when no other occurs. None if they outgrow the budget."""
    steps = len(diagram.nodes)
    job = Job(
        kernels.minimise,
        (diagram.nodes, diagram.monotone),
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
