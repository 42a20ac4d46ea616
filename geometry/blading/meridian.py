"""Lines in the meridional plane. Points are (n, 2) in (r, z)."""

import math
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ..outline import lengths_along

LEAST_RADIUS_RATIO = 1.15  # of the outlet to the inlet at mid-span; below it a rotor is axial


class Feet(NamedTuple):
    """Where points stand on a line that runs straight on past its ends."""

    along: Floats
    height: Floats  # positive to the left
    beyond: Floats  # how far past an end; negative before the start


def cross(one: Floats, other: Floats) -> Floats:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def interpolated(at: Floats | float, stations: Floats, points: Floats) -> Floats:
    return np.stack([np.interp(at, stations, column) for column in points.T], axis=-1)


def distinct(points: Floats, tolerance: float) -> Floats:
    """Without the points that repeat the one before."""
    kept = points[:1].tolist()
    for point in points[1:].tolist():
        if math.dist(point, kept[-1]) > tolerance:
            kept.append(point)
    return np.array(kept)


def feet_on(line: Floats, points: Floats) -> Feet:
    steps, stations = np.diff(line, axis=0), lengths_along(line)
    lengths = np.maximum(np.diff(stations), 1e-30)
    offsets = points[:, None] - line[:-1]
    shares = (offsets * steps).sum(axis=-1) / lengths**2
    gaps = np.linalg.norm(offsets - shares.clip(0, 1)[..., None] * steps, axis=-1)
    rows, nearest = np.arange(len(points)), gaps.argmin(axis=1)
    share = shares[rows, nearest].clip(np.where(nearest, 0, -np.inf), np.where(nearest < len(steps) - 1, 1, np.inf))
    along = stations[nearest] + share * lengths[nearest]
    away = offsets[rows, nearest] - share[:, None] * steps[nearest]
    height = np.copysign(np.linalg.norm(away, axis=1), cross(steps[nearest], away))
    return Feet(along, height, along - along.clip(0, stations[-1]))


def ends_of(points: Floats) -> Floats:
    """The two points of a section that lie farthest apart, the one of smaller radius first."""
    one = points[np.linalg.norm(points - points[points[:, 0].argmax()], axis=1).argmax()]
    other = points[np.linalg.norm(points - one, axis=1).argmax()]
    return np.array([one, other] if one[0] <= other[0] else [other, one])
