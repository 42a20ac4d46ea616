"""Curves as BREP records. Arguments are in metres unless said otherwise, and records in millimetres."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import rotate
from ...inputs.unit_names import MILLIMETRE

ARC_POINTS = 33


def numbers(*values: Any) -> str:
    return " ".join(map(repr, np.concatenate([np.ravel(value) for value in values]).astype(float).tolist()))


def axes(height: float, angle: float) -> str:
    """An origin on the axis, then z, x and y turned by the angle."""
    return numbers([0, 0, height / MILLIMETRE], rotate(np.eye(3)[[2, 0, 1]], angle))


def interpolate(parameters: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The knots and poles of a cubic spline through the values, along their first axis; of a line through two."""
    from scipy.interpolate import make_interp_spline

    spline = make_interp_spline(parameters, values, k=3 if len(values) > 2 else 1)
    return spline.t, spline.c


def spaced(span: float, count: int, shares: Floats | None) -> Floats:
    return np.linspace(0, span, count) if shares is None else span * shares


def knot_list(knots: Floats) -> tuple[int, str]:
    values, repeats = np.unique(knots, return_counts=True)
    return len(values), " ".join(f"{value!r} {repeat}" for value, repeat in zip(values.tolist(), repeats, strict=True))


def spline_record(knots: Floats, poles: Floats) -> str:
    """In two dimensions or three, with the poles as they are given."""
    count, listed = knot_list(knots)
    return f"7 0 0 {len(knots) - len(poles) - 1} {len(poles)} {count} {numbers(poles)} {listed}"


def spline_through(parameters: Floats, values: Floats) -> str:
    if np.abs(values - np.linspace(values[0], values[-1], len(values))).max() < 1e-9:
        parameters, values = parameters[[0, -1]], values[[0, -1]]
    return spline_record(*interpolate(parameters, values))


@dataclass(frozen=True, eq=False)
class Edge:
    """A line between two points, a spline through more, or an arc about z."""

    points: Floats
    sweep: float = 0.0  # of an arc
    shares: Floats | None = None  # of the parameter's range, at which the points lie; evenly by default

    @staticmethod
    def line(start: Floats, end: Floats) -> "Edge":
        return Edge(np.array([start, end]))

    @staticmethod
    def arc(start: Floats, end: Floats) -> "Edge":
        """Anticlockwise."""
        sweep = float(np.angle(complex(*end[:2]) / complex(*start[:2])) % (2 * np.pi))
        return Edge(np.array([rotate(start, angle) for angle in np.linspace(0, sweep, ARC_POINTS)]), sweep)

    @property
    def parameters(self) -> Floats:
        length = np.linalg.norm(np.diff(self.points, axis=0), axis=1).sum() / MILLIMETRE
        return spaced(self.sweep or length, len(self.points), self.shares)

    def record(self, angle: float) -> str:
        points = rotate(self.points, angle) / MILLIMETRE
        x, y, _ = points[0]
        if self.sweep:
            return f"2 {axes(self.points[0, 2], np.arctan2(y, x))} {numbers(np.hypot(x, y))}"
        if len(points) == 2:
            return f"1 {numbers(points[0], (points[1] - points[0]) / self.parameters[-1])}"
        return spline_through(self.parameters, points)
