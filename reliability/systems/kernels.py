"""The operations on decision diagrams, written for `lazy_compiling.run`.

A node is a row (level, low, high) of one array, always after its two children; rows 0 and 1 are the terminals. `slots`
is an open hash table of the rows, and `memo` a lossy cache of results. An operation that runs out of rows returns FULL,
and the caller makes room and repeats it. Explicit stacks replace recursion, which is as deep as there are events.

The operations are Bryant's (IEEE Trans. Computers 35, 1986), which give exact probabilities without listing cut sets.
"""

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.int32]

LEVEL, LOW, HIGH = 0, 1, 2
TERMINAL_LEVEL = 2**31 - 1
FULL = -1
# An operation is numbered by the terminal that settles it.
AND, OR = 0, 1
EVENT, _REMOVE = 2, 3
_UNKNOWN = -2
INLINED = ("_hash", "_recall", "_remember", "_branch", "_known_remainder")


def _hash(first: int, second: int, third: int, size: int) -> int:
    mixed = (first * 0x2545F4914F6CDD1D + second * 0x1B03738712FAD5C9 + third) * 0x5851F42D4C957F2D
    return (mixed >> 32) & (size - 1)


def _find_or_add(nodes: Rows, slots: Rows, used: Rows, level: int, low: int, high: int) -> int:
    slot = _hash(low, high, level, len(slots))
    while slots[slot]:
        node = slots[slot]
        if nodes[node, LOW] == low and nodes[node, HIGH] == high and nodes[node, LEVEL] == level:
            return node
        slot = (slot + 1) & (len(slots) - 1)
    node = used[0]
    if node == len(nodes):
        return FULL
    nodes[node, LEVEL], nodes[node, LOW], nodes[node, HIGH] = level, low, high
    slots[slot] = node
    used[0] += 1
    return node


def _recall(memo: Rows, operation: int, first: int, second: int) -> int:
    slot = _hash(first, second, operation, len(memo))
    if memo[slot, 0] == first and memo[slot, 1] == second and memo[slot, 2] == operation:
        return memo[slot, 3]
    return _UNKNOWN


def _remember(memo: Rows, operation: int, first: int, second: int, result: int) -> None:
    slot = _hash(first, second, operation, len(memo))
    memo[slot, 0], memo[slot, 1], memo[slot, 2], memo[slot, 3] = first, second, operation, result


def _branch(nodes: Rows, node: int, level: int, side: int) -> int:
    return nodes[node, side] if nodes[node, LEVEL] == level else node


def _combine(
    nodes: Rows, slots: Rows, used: Rows, memo: Rows, stack: Rows, operation: int, left: int, right: int
) -> int:
    """The AND or the OR of two Boolean functions. A frame of the stack is (left, right, level, low result)."""
    depth = 0
    while True:
        left, right = min(left, right), max(left, right)
        if left in (operation, right):
            result = left
        elif left <= 1:
            result = right
        else:
            result = _recall(memo, operation, left, right)
        if result == _UNKNOWN:
            level = min(nodes[left, LEVEL], nodes[right, LEVEL])
            stack[depth, 0], stack[depth, 1], stack[depth, 2], stack[depth, 3] = left, right, level, _UNKNOWN
            depth += 1
            left, right = _branch(nodes, left, level, LOW), _branch(nodes, right, level, LOW)
            continue
        while depth and stack[depth - 1, 3] != _UNKNOWN:
            depth -= 1
            if stack[depth, 3] != result:
                result = _find_or_add(nodes, slots, used, int(stack[depth, 2]), int(stack[depth, 3]), result)
                if result == FULL:
                    return FULL
            _remember(memo, operation, stack[depth, 0], stack[depth, 1], result)
        if not depth:
            return result
        stack[depth - 1, 3] = result
        level = stack[depth - 1, 2]
        left, right = _branch(nodes, stack[depth - 1, 0], level, HIGH), _branch(nodes, stack[depth - 1, 1], level, HIGH)


def execute(
    nodes: Rows, slots: Rows, used: Rows, memo: Rows, stack: Rows, steps: Rows, values: Rows, start: int
) -> int:
    """Fill `values` by the steps of a program; return how far it got."""
    for step in range(start, len(steps)):
        operation, left, right = int(steps[step, 0]), int(steps[step, 1]), int(steps[step, 2])
        if operation == EVENT:
            result = _find_or_add(nodes, slots, used, left, right, 1 - right)
        else:
            result = _combine(nodes, slots, used, memo, stack, operation, int(values[left]), int(values[right]))
        if result == FULL:
            return step
        values[step] = result
    return len(steps)


def _known_remainder(memo: Rows, sets: int, others: int, supersets: bool) -> int:
    if sets == 0 or sets == others or (supersets and others == 1):
        return 0
    if others == 0 or sets == 1:
        return sets
    return _recall(memo, _REMOVE, sets, others)


def _remove(
    nodes: Rows, slots: Rows, used: Rows, memo: Rows, stack: Rows, sets: int, others: int, supersets: bool
) -> int:
    """The family `sets` without the members of `others`, and if asked without their supersets.

    Both are zero-suppressed diagrams in which no set holds another. A frame is (sets, others, step, low result).
    """
    depth = 0
    while True:
        while sets > 1 and nodes[others, LEVEL] < nodes[sets, LEVEL]:
            others = nodes[others, LOW]
        result = _known_remainder(memo, sets, others, supersets)
        if result == _UNKNOWN:
            stack[depth, 0], stack[depth, 1], stack[depth, 2] = sets, others, 0
            depth += 1
            sets, others = nodes[sets, LOW], _branch(nodes, others, nodes[sets, LEVEL], LOW)
            continue
        while depth:
            sets, others, step = stack[depth - 1, 0], stack[depth - 1, 1], stack[depth - 1, 2]
            level = int(nodes[sets, LEVEL])
            stack[depth - 1, 2] += 1
            if step == 0:
                stack[depth - 1, 3] = result
                sets, others = nodes[sets, HIGH], nodes[others, HIGH] if nodes[others, LEVEL] == level else 0
                break
            if step == 1 and supersets:
                sets, others = result, _branch(nodes, others, level, LOW)
                break
            depth -= 1
            low = int(stack[depth, 3])
            result = _find_or_add(nodes, slots, used, level, low, result) if result else low
            if result == FULL:
                return FULL
            _remember(memo, _REMOVE, sets, others, result)
        else:
            return result


def minimise(
    nodes: Rows,
    slots: Rows,
    used: Rows,
    memo: Rows,
    stack: Rows,
    function: Rows,
    monotone: bool,
    families: Rows,
    start: int,
) -> int:
    """Fill `families` with the minimal solutions of each node of `function` (Rauzy's method); return how far it got.

    In a monotone function a solution of the low branch also solves the high one, so no strict superset can occur.
    """
    for node in range(start, len(function)):
        low, high = int(families[function[node, LOW]]), int(families[function[node, HIGH]])
        family = _remove(nodes, slots, used, memo, stack, high, low, not monotone)
        if family > 0:
            family = _find_or_add(nodes, slots, used, int(function[node, LEVEL]), low, family)
        if family == FULL:
            return node
        families[node] = family if family else low
    return len(function)


def compact(nodes: Rows, places: Rows) -> int:
    """Move the nodes marked in `places`, and all under them, to the front; leave there each one's new row."""
    for node in range(len(places) - 1, 1, -1):
        if places[node]:
            places[nodes[node, LOW]] = places[nodes[node, HIGH]] = 1
    places[0], places[1], count = 0, 1, 2
    for node in range(2, len(places)):
        if places[node]:
            nodes[count, LEVEL] = nodes[node, LEVEL]
            nodes[count, LOW], nodes[count, HIGH] = places[nodes[node, LOW]], places[nodes[node, HIGH]]
            places[node] = count
            count += 1
    return count


def index(nodes: Rows, slots: Rows) -> None:
    for node in range(2, len(nodes)):
        slot = _hash(nodes[node, LOW], nodes[node, HIGH], nodes[node, LEVEL], len(slots))
        while slots[slot]:
            slot = (slot + 1) & (len(slots) - 1)
        slots[slot] = node
