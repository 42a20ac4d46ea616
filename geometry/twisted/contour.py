"""Curves in the meridional (r, z) plane."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Floats
from ...core.triangles import unit_vectors
from ..blading.meridian import interpolated
from ..outline import lengths_along

if TYPE_CHECKING:
    from scipy.interpolate import BSpline
    from scipy.spatial import KDTree

SAMPLES = 800
STRAIGHT_RUN = 6  # a step so many times its neighbour's length is a drawing's straight line


def evenly(line: Floats, count: int) -> Floats:
    """Evenly spaced points of a polyline."""
    travel = lengths_along(line)
    return interpolated(np.linspace(0, travel[-1], count), travel, line)


def smooth_line(points: Floats, count: int = SAMPLES) -> Floats:
    """Evenly spaced points of a spline through the given ones, which keeps to long straight lines among them."""
    from scipy.interpolate import make_interp_spline

    lengths = lengths_along(points)
    steps = np.diff(lengths)
    beside = np.minimum(np.r_[np.inf, steps[:-1]], np.r_[steps[1:], np.inf])
    fillers = [
        lengths[index] + steps[index] * (1 - np.cos(np.linspace(0, np.pi, 12)[1:-1])) / 2
        for index in np.flatnonzero(steps > STRAIGHT_RUN * beside)
    ]
    places = np.sort(np.concatenate([lengths, *fillers]))
    filled = interpolated(places, lengths, points)
    spline = make_interp_spline(places, filled, k=min(3, len(places) - 1))
    return evenly(spline(np.linspace(0, lengths[-1], 4 * count)), count)


@dataclass(frozen=True)
class Line:
    """Through a point, square to a unit normal."""

    point: tuple[float, float]
    normal: tuple[float, float]

    @property
    def direction(self) -> Floats:
        """To the left of the normal: at the rim, from the hub to the shroud."""
        return np.array([-self.normal[1], self.normal[0]])

    def beyond(self, places: Floats) -> Floats:
        return (places - self.point) @ np.array(self.normal)

    def along(self, places: Floats) -> Floats:
        return (places - self.point) @ self.direction


@dataclass(frozen=True, eq=False)
class Contour:
    """A cubic spline by its own length, which runs on straight for a way before 0 and after `length`.

    Its normal is on the left: for a wall that runs with the gas, from the hub towards the shroud.
    """

    spline: "BSpline"
    length: float

    @staticmethod
    def through(points: Floats, overrun: float, pieces: int = 80) -> "Contour":
        """Fitted to the (n, 2) points, so that a file's rounding and small kinks do not reach the solid."""
        from scipy.interpolate import make_lsq_spline

        line = smooth_line(points)
        travel = lengths_along(line)
        further = np.linspace(0, overrun, 100)[1:]
        before = line[0] + further[::-1, None] * unit_vectors(line[0] - line[1])
        after = line[-1] + further[:, None] * unit_vectors(line[-1] - line[-2])
        places = np.r_[-further[::-1], travel, travel[-1] + further]
        knots = np.r_[[places[0]] * 3, places[0], -overrun / 8, np.linspace(0, travel[-1], pieces + 1)]
        knots = np.r_[knots, travel[-1] + overrun / 8, [places[-1]] * 4]
        return Contour(make_lsq_spline(places, np.vstack([before, line, after]), knots), float(travel[-1]))

    def at(self, lengths: Floats | float) -> Floats:
        return self.spline(lengths)

    def tangent(self, lengths: Floats | float) -> Floats:
        return unit_vectors(self.spline(lengths, 1))

    def normal(self, lengths: Floats | float) -> Floats:
        return self.tangent(lengths)[..., ::-1] * (-1, 1)

    def offset(self, distance: float) -> "Contour":
        """Moved along its normal."""
        lengths = np.linspace(0, self.length, SAMPLES)
        return Contour.through(self.at(lengths) + distance * self.normal(lengths), -float(self.spline.t[0]))

    def locate(self, places: Floats) -> tuple[Floats, Floats]:
        """The length at the foot of each of (..., 2) places, and the distance from there along the normal."""
        samples, tree = self._samples
        lengths, reach = samples[tree.query(places)[1]], samples[1] - samples[0]
        for _ in range(3):
            offsets, slopes = places - self.at(lengths), self.spline(lengths, 1)
            stiffness = np.maximum((slopes**2 - offsets * self.spline(lengths, 2)).sum(axis=-1), 0.2)
            lengths = lengths + ((offsets * slopes).sum(axis=-1) / stiffness).clip(-reach, reach)
            lengths = lengths.clip(samples[0], samples[-1])
        return lengths, ((places - self.at(lengths)) * self.normal(lengths)).sum(axis=-1)

    def crossing(self, line: Line, near: float) -> float:
        """The length at which it meets a line, by Newton's method."""
        for _ in range(20):
            near -= float(line.beyond(self.at(near)) / (self.spline(near, 1) @ line.normal))
        return near

    def heights(self, radii: Floats) -> Floats:
        """z, near the outlet, where it runs outward."""
        lengths = np.full(np.shape(radii), self.length)
        for _ in range(12):
            lengths = lengths - (self.at(lengths)[..., 0] - radii) / self.spline(lengths, 1)[..., 0]
        return self.at(lengths)[..., 1]

    @cached_property
    def _samples(self) -> tuple[Floats, "KDTree"]:
        from scipy.spatial import KDTree

        lengths = np.linspace(self.spline.t[0], self.spline.t[-1], SAMPLES)
        return lengths, KDTree(self.at(lengths))
