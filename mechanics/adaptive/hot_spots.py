"""Where the next mesh must be finer: at every place that could hold the peak."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats, Integers
from ...geometry.jacobians import EDGES
from ...geometry.solid import RefinementSphere
from .error_indicators import SampledField, node_means
from .sampling import SamplePoints

MAX_NEW_SPHERES = 150
MIN_SIZE_REDUCTION, MAX_SIZE_REDUCTION = 1.7, 4.5  # by which a sphere's elements shrink in one round
HALO_RADIUS, HALO_SIZE = 4.0, 0.7  # in elements of the present mesh; a sphere's own radius is one element
REACH = 1.3  # a sphere also serves the samples this many radii away


def element_size(samples: SamplePoints, sample: int) -> float:
    """The mean edge length around one sample point."""
    cells = samples.mesh.cells
    return float(_edge_lengths(samples.mesh.points, cells[(cells == samples.outer[sample]).any(axis=1)]).mean())


def _edge_lengths(points: Floats, cells: Integers) -> Floats:
    ends = points[cells[:, EDGES]]
    return np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=2).mean(axis=1)


def refinement_spheres(
    samples: SamplePoints, fields: Sequence[SampledField], target: float, unknowns: float
) -> list[RefinementSphere]:
    """Spheres that should bring every field's upper bound within the share `target` of its peak.

    They add about `unknowns`. The highest sample is always refined, so that the next mesh tests it.
    """
    excess, reductions = np.max([_excess_and_reduction(field, target) for field in fields], axis=0)
    wanted = np.flatnonzero(excess > 0)
    wanted = wanted[np.argsort(-excess[wanted], kind="stable")]
    mesh = samples.mesh
    points = samples.read(mesh.points)[wanted]
    sizes = samples.read(node_means(mesh, _edge_lengths(mesh.points, mesh.cells)))[wanted]
    chosen = _spaced(points, sizes)
    reductions = _affordable(reductions[wanted][chosen], unknowns)
    spheres = [
        RefinementSphere((x, y, z), size, size / reduction)
        for (x, y, z), size, reduction in zip(
            points[chosen].tolist(), sizes[chosen].tolist(), reductions.tolist(), strict=False
        )
    ]
    # The elements that feed the hot spot shift it too, though their own stress is lower.
    return [
        *spheres,
        RefinementSphere(spheres[0].centre, HALO_RADIUS * spheres[0].radius, HALO_SIZE * spheres[0].radius),
    ]


def _excess_and_reduction(field: SampledField, target: float) -> tuple[Floats, Floats]:
    """By how much each sample could overtake the peak, and by how much its elements should shrink."""
    peak = max(field.peak, np.finfo(float).tiny)
    excess = (field.values + field.errors) / peak - (1 + target)
    excess[field.governing] = np.inf
    # A coarse value is usually low, so half of its error is expected to come true.
    room = np.maximum((1 + target) * peak - field.values - field.errors / 2, target * peak)
    # On unstructured meshes the error falls a little faster than the size.
    reductions = np.clip((1.3 * field.errors / room) ** 0.85, MIN_SIZE_REDUCTION, MAX_SIZE_REDUCTION)
    return excess, np.where(excess > 0, reductions, 0.0)


def _spaced(points: Floats, radii: Floats) -> list[int]:
    """The first point, then the first that it does not serve, and so on."""
    chosen, waiting = [], np.ones(len(points), dtype=bool)
    while waiting.any() and len(chosen) < MAX_NEW_SPHERES:
        chosen.append(int(waiting.argmax()))
        waiting &= np.linalg.norm(points - points[chosen[-1]], axis=1) > REACH * radii[chosen[-1]]
    return chosen


def _affordable(reductions: Floats, unknowns: float) -> Floats:
    """Milder cuts first, then fewer spheres, until their cost fits."""
    while _costs(reductions).sum() > unknowns and reductions.max() > MIN_SIZE_REDUCTION:
        reductions = np.maximum(np.minimum(reductions, 0.9 * reductions.max()), MIN_SIZE_REDUCTION)
    return reductions[: max(1, int((_costs(reductions).cumsum() <= unknowns).sum()))]


def _costs(reductions: Floats) -> Floats:
    """The unknowns of half a ball of small elements with its graded shell."""
    return 45 * ((reductions + 1.5) ** 3 - 2.5**3)
