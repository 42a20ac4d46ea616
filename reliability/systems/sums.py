"""Sums over a decision diagram, for `lazy_compiling.run`. Probabilities are only added and multiplied: nothing cancels.

`chances[level]` is the probability of the low branch and of the high one. Both are given, because 1 - p loses a tiny p.
"""

import numpy as np

from ...core.arrays import Floats
from .kernels import HIGH, LEVEL, LOW, Rows

_SPLITTER = 2.0**27 + 1


def probabilities(nodes: Rows, root: int, cases: Floats) -> Floats:
    """For each case's chances, the probability that the function is false and that it is true."""
    values = np.empty((len(nodes), 2))
    values[0, 0], values[0, 1], values[1, 0], values[1, 1] = 1.0, 0.0, 0.0, 1.0
    results = np.empty((len(cases), 2))
    for case in range(len(cases)):
        for node in range(2, len(nodes)):
            level, low, high = nodes[node, LEVEL], nodes[node, LOW], nodes[node, HIGH]
            for side in range(2):
                values[node, side] = (
                    cases[case, level, 0] * values[low, side] + cases[case, level, 1] * values[high, side]
                )
        results[case, 0], results[case, 1] = values[root, 0], values[root, 1]
    return results


def probabilities_together(nodes: Rows, root: int, cases: Floats) -> Floats:
    """The same for a small diagram, with numpy working across the cases."""
    values = [np.array([1.0, 0.0]), np.array([0.0, 1.0])]
    for level, low, high in nodes[2:].tolist():
        values.append(cases[:, level, :1] * values[low] + cases[:, level, 1:] * values[high])
    return values[root] if root > 1 else np.tile(values[root], (len(cases), 1))


def _exact_product(first: float, second: float) -> tuple[float, float]:
    """Dekker's product: the rounded value and what the rounding lost."""
    first_head = first * _SPLITTER - (first * _SPLITTER - first)
    second_head = second * _SPLITTER - (second * _SPLITTER - second)
    first_tail, second_tail, product = first - first_head, second - second_head, first * second
    lost = (first_head * second_head - product) + first_head * second_tail + first_tail * second_head
    return product, lost + first_tail * second_tail


def _exact_sum(first: float, second: float) -> tuple[float, float]:
    total = first + second
    part = total - first
    return total, (first - (total - part)) + (second - part)


def precise_values(nodes: Rows, chances: Floats, terminal: int, values: Floats) -> None:
    """Each node's probability of reaching the terminal, to 32 digits as the sum of two floats.

    Birnbaum's measure is a difference of two of these, which can agree in more than 16 digits.
    """
    values[terminal, 0] = 1.0
    for node in range(2, len(nodes)):
        level = nodes[node, LEVEL]
        rare = 1 if chances[level, 1] < chances[level, 0] else 0
        chance, seldom, often = chances[level, rare], nodes[node, LOW + rare], nodes[node, HIGH - rare]
        gap, gap_tail = _exact_sum(values[seldom, 0], -values[often, 0])
        change, change_tail = _exact_product(chance, gap)
        head, tail = _exact_sum(values[often, 0], change)
        tail += values[often, 1] + change_tail + chance * (gap_tail + (values[seldom, 1] - values[often, 1]))
        values[node, 0], values[node, 1] = _exact_sum(head, tail)


def _spread(spans: Floats, first: int, end: int, amount: float) -> None:
    """Add to the levels first <= level < end of a segment tree. Running differences would cancel."""
    first, end = first + len(spans) // 2, end + len(spans) // 2
    while first < end:
        if first & 1:
            spans[first] += amount
        if end & 1:
            spans[end - 1] += amount
        first, end = (first + 1) >> 1, end >> 1


def conditionals(nodes: Rows, root: int, chances: Floats, values: Floats) -> Floats:
    """By level: the root's value given the low branch, given the high one, and the second less the first."""
    levels = len(chances)
    results, spans, reach = np.zeros((levels, 3)), np.zeros(2 * levels), np.zeros(len(nodes))
    reach[root] = 1.0
    _spread(spans, 0, min(int(nodes[root, LEVEL]), levels), values[root, 0])
    for node in range(len(nodes) - 1, 1, -1):
        level, low, high = int(nodes[node, LEVEL]), nodes[node, LOW], nodes[node, HIGH]
        results[level, 2] += reach[node] * ((values[high, 0] - values[low, 0]) + (values[high, 1] - values[low, 1]))
        for side in range(2):
            child, flow = nodes[node, LOW + side], reach[node] * chances[level, side]
            results[level, side] += reach[node] * values[child, 0]
            reach[child] += flow
            # The events of the levels that this edge skips make no difference along it.
            _spread(spans, level + 1, min(int(nodes[child, LEVEL]), levels), flow * values[child, 0])
    for span in range(2, 2 * levels):
        spans[span] += spans[span >> 1]
    for level in range(levels):
        results[level, 0] += spans[levels + level]
        results[level, 1] += spans[levels + level]
    return results


def count_sets(nodes: Rows, counts: Floats) -> None:
    """How many sets each node of a zero-suppressed diagram holds."""
    counts[1] = 1
    for node in range(2, len(nodes)):
        counts[node] = counts[nodes[node, LOW]] + counts[nodes[node, HIGH]]


def least_costs(nodes: Rows, costs: Floats) -> Floats:
    """The cost of the cheapest set under each node of a zero-suppressed diagram."""
    least = np.zeros(len(nodes))
    least[0] = np.inf
    for node in range(2, len(nodes)):
        least[node] = min(least[nodes[node, LOW]], costs[nodes[node, LEVEL]] + least[nodes[node, HIGH]])
    return least
