"""An order of the nodes that keeps neighbours close in memory and lets threads sweep side by side."""

import numpy as np

from ...core.arrays import Floats, Integers

# The number of parts follows from the mesh alone, so the answer does not depend on the number of threads.
MIN_NODES_TO_SPLIT = 4_000
MIN_NODES_FOR_FOUR_PARTS = 250_000
_BITS = 16


def order_nodes(points: Floats, cells: Integers, nodes: Integers) -> tuple[Integers, Integers]:
    """Sort `nodes` into parts that share no element, then the nodes that separate the parts.

    Gives the sorted nodes, and the position where each part starts followed by that where the separator does.
    """
    places = points[nodes]
    count = 1 if len(nodes) < MIN_NODES_TO_SPLIT else 2 if len(nodes) < MIN_NODES_FOR_FOUR_PARTS else 4
    parts = np.full(len(points), count, np.int8)
    parts[nodes] = _slabs(places, count)
    in_cells = parts[cells]
    parts[cells[in_cells > in_cells.min(axis=1, keepdims=True)]] = count
    order = np.argsort(_along_z_curve(places) | parts[nodes].astype(np.int64) << 3 * _BITS, kind="stable")
    return nodes[order], np.searchsorted(parts[nodes[order]], np.arange(count + 1))


def _slabs(places: Floats, count: int) -> Integers:
    """Equal shares of the nodes, cut across the body's longest direction."""
    if count == 1:
        return np.zeros(len(places), np.int64)
    longest = np.linalg.eigh(np.cov(places[::16].T))[1][:, -1]
    distance = np.einsum("ni,i->n", places, longest)
    return np.searchsorted(np.quantile(distance, np.arange(1, count) / count), distance)


def _along_z_curve(places: Floats) -> Integers:
    """Morton's key: the bits of the three coordinates, interleaved."""
    if len(places) == 0:
        return np.zeros(0, np.int64)
    shifted = places - places.min(axis=0)
    grid = (shifted * ((2**_BITS - 1) / (shifted.max() or 1.0))).astype(np.int64)
    dilated = sum((np.arange(2**_BITS) >> bit & 1) << 3 * bit for bit in range(_BITS))
    return np.take(dilated, grid) @ np.array([1, 2, 4])
