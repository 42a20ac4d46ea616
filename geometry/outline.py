"""Polylines, and plane outlines made of lines and arcs."""

from collections.abc import Sequence
from math import ceil, radians

import numpy as np

from ..core.arrays import Floats

Corner = tuple[float, float]
# A step is the next corner, reached in a straight line; or (a point on the way, the next corner) for an arc.
Step = tuple[Corner] | tuple[Corner, Corner]
Outline = Sequence[Step]  # closed: the first step starts where the last one ends

DRAWING_STEP = radians(3)


def lines(*corners: Corner) -> list[Step]:
    return [(corner,) for corner in corners]


def corner(point: Floats) -> Corner:
    return float(point[0]), float(point[1])


def lengths_along(points: Floats) -> Floats:
    """From the first point of a polyline to each, along the first axis."""
    steps = np.linalg.norm(np.diff(points, axis=0), axis=-1)
    return np.concatenate([np.zeros_like(steps[:1]), np.cumsum(steps, axis=0)])


def as_polygon(outline: Outline) -> Floats:
    """(n, 2) points along the outline, the last repeating the first."""
    points = [np.array([outline[-1][-1]])]
    for step in outline:
        points.append(np.array(step) if len(step) == 1 else _arc_points(points[-1][-1], *step))
    return np.vstack(points)


def _arc_points(start: Floats, middle: Corner, end: Corner) -> Floats:
    first, second, last = complex(*start), complex(*middle), complex(*end)
    half_sweep = float(np.angle((last - second) / (second - first)))
    shares = np.linspace(0, 1, max(2, ceil(2 * abs(half_sweep) / DRAWING_STEP)) + 1)[1:]
    chords = shares * np.sinc(shares * half_sweep / np.pi) / np.sinc(half_sweep / np.pi)
    points = first + (last - first) * chords * np.exp(1j * half_sweep * (shares - 1))
    return np.stack([points.real, points.imag], axis=1, dtype=np.float64)
