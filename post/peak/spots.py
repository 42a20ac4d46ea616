"""Where the next mesh must be finer: at every place that could hold the peak."""

from collections.abc import Sequence

import numpy as np

from ...geometry.jacobians import EDGES
from ...geometry.solid import Spot
from ...inputs.arrays import Floats, Integers
from .estimate import Estimate, node_means
from .gauge import Gauge

MOST_NEW_SPOTS = 150
LEAST_CUT, MOST_CUT = 1.7, 4.5  # by which a spot's elements shrink in one round
HALO_RADIUS, HALO_SIZE = 4.0, 0.7  # in elements of the present mesh; a spot's own radius is one element
REACH = 1.3  # a spot also serves the readings this many radii away


def element_size(gauge: Gauge, reading: int) -> float:
    """The mean edge length around one reading point."""
    cells = gauge.mesh.cells
    return float(_edge_lengths(gauge.mesh.points, cells[(cells == gauge.outer[reading]).any(axis=1)]).mean())


def _edge_lengths(points: Floats, cells: Integers) -> Floats:
    ends = points[cells[:, EDGES]]
    return np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=2).mean(axis=1)


def refinement_spots(gauge: Gauge, estimates: Sequence[Estimate], aim: float, unknowns: float) -> list[Spot]:
    """Spots that should bring every field's ceiling within the share `aim` of its peak, for about `unknowns` more.

    The highest reading is always refined, so that the next mesh tests it.
    """
    urgency, cuts = np.max([_needs(estimate, aim) for estimate in estimates], axis=0)
    wanted = np.flatnonzero(urgency > 0)
    wanted = wanted[np.argsort(-urgency[wanted], kind="stable")]
    mesh = gauge.mesh
    points = gauge.read(mesh.points)[wanted]
    sizes = gauge.read(node_means(mesh, _edge_lengths(mesh.points, mesh.cells)))[wanted]
    chosen = _spaced(points, sizes)
    cuts = _affordable(cuts[wanted][chosen], unknowns)
    spots = [
        Spot((x, y, z), size, size / cut)
        for (x, y, z), size, cut in zip(points[chosen].tolist(), sizes[chosen].tolist(), cuts.tolist(), strict=False)
    ]
    # The elements that feed the hot spot shift it too, though their own stress is lower.
    return [*spots, Spot(spots[0].centre, HALO_RADIUS * spots[0].radius, HALO_SIZE * spots[0].radius)]


def _needs(estimate: Estimate, aim: float) -> tuple[Floats, Floats]:
    """By how much each reading could overtake the peak, and by how much its elements should shrink."""
    peak = max(estimate.peak, np.finfo(float).tiny)
    urgency = (estimate.values + estimate.doubts) / peak - (1 + aim)
    urgency[estimate.governing] = np.inf
    # A coarse reading is usually low, so half of its doubt is expected to come true.
    room = np.maximum((1 + aim) * peak - estimate.values - estimate.doubts / 2, aim * peak)
    # On unstructured meshes the doubt falls a little faster than the size.
    cuts = np.clip((1.3 * estimate.doubts / room) ** 0.85, LEAST_CUT, MOST_CUT)
    return urgency, np.where(urgency > 0, cuts, 0.0)


def _spaced(points: Floats, radii: Floats) -> list[int]:
    """The first point, then the first that it does not serve, and so on."""
    chosen, waiting = [], np.ones(len(points), dtype=bool)
    while waiting.any() and len(chosen) < MOST_NEW_SPOTS:
        chosen.append(int(waiting.argmax()))
        waiting &= np.linalg.norm(points - points[chosen[-1]], axis=1) > REACH * radii[chosen[-1]]
    return chosen


def _affordable(cuts: Floats, unknowns: float) -> Floats:
    """Milder cuts first, then fewer spots, until their cost fits."""
    while _costs(cuts).sum() > unknowns and cuts.max() > LEAST_CUT:
        cuts = np.maximum(np.minimum(cuts, 0.9 * cuts.max()), LEAST_CUT)
    return cuts[: max(1, int((_costs(cuts).cumsum() <= unknowns).sum()))]


def _costs(cuts: Floats) -> Floats:
    """The unknowns of half a ball of small elements with its graded shell."""
    return 45 * ((cuts + 1.5) ** 3 - 2.5**3)
