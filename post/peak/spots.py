"""Where the next mesh must be finer: at every place that could hold the peak."""

from collections.abc import Sequence

import numpy as np

from ...geometry.jacobians import EDGES
from ...geometry.solid import Spot
from ...inputs.arrays import Floats
from .estimate import Estimate, node_means
from .gauge import Gauge

MOST_NEW_SPOTS = 80
STRONGEST_CUT, WEAKEST_CUT = 0.3, 0.6  # of the element size in one round
RADIUS, HALO_RADIUS, HALO_SIZE = 1.0, 3.0, 0.65  # in elements of the present mesh


def element_sizes(gauge: Gauge) -> Floats:
    """The mean edge length around each reading point."""
    ends = gauge.mesh.points[gauge.mesh.cells[:, EDGES]]
    lengths = np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=2).mean(axis=1)
    return gauge.read(node_means(gauge.mesh, lengths))


def refinement_spots(gauge: Gauge, estimates: Sequence[Estimate], aim: float) -> tuple[Spot, ...]:
    """Spots that should bring every field's ceiling within the share `aim` of its peak.

    The highest reading is always refined, so that the next mesh tests it.
    """
    urgency, cuts = np.max([_needs(estimate, aim) for estimate in estimates], axis=0)
    wanted = np.flatnonzero(urgency > 0)
    wanted = wanted[np.argsort(-urgency[wanted], kind="stable")]
    points = gauge.read(gauge.mesh.points)[wanted]
    old_sizes = element_sizes(gauge)[wanted]
    new_sizes = old_sizes / cuts[wanted]
    spots, waiting = [], np.ones(len(wanted), dtype=bool)
    while waiting.any() and len(spots) < MOST_NEW_SPOTS:
        first = int(waiting.argmax())
        x, y, z = points[first].tolist()
        spots.append(Spot((x, y, z), float(RADIUS * old_sizes[first]), float(new_sizes[first])))
        waiting &= np.linalg.norm(points - points[first], axis=1) > 1.3 * spots[-1].radius
    # The elements that feed a hot spot shift it too, though their own stress is lower.
    halos = [Spot(spot.centre, HALO_RADIUS * spot.radius, HALO_SIZE * spot.radius) for spot in spots[:1]]
    return (*spots, *halos)


def _needs(estimate: Estimate, aim: float) -> tuple[Floats, Floats]:
    """By how much each reading could overtake the peak, and by how much its elements should shrink."""
    peak = max(estimate.peak, np.finfo(float).tiny)
    urgency = (estimate.values + estimate.doubts) / peak - (1 + aim)
    urgency[estimate.governing] = np.inf
    room = (1 + aim) * peak - estimate.values
    # The error in stress falls with the square of the element size.
    cuts = np.clip(np.sqrt(2 * estimate.doubts / room), 1 / WEAKEST_CUT, 1 / STRONGEST_CUT)
    return urgency, np.where(urgency > 0, cuts, 0.0)
