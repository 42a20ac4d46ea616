"""Where a blade meets a wall: the track of a ball that rolls on both, or a sharp line."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ....core.arrays import Flags, Floats
from ....core.cylindrical import angles_of, at_angles, meridional
from ....core.triangles import unit_vectors
from ..contour import Contour, Line
from .loft import BladeSurface

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

HUB, SHROUD = 1, -1  # the side of each wall on which the passage lies
# The rate at which any line along a fillet advances, against its line on the blade.
WANTED_ADVANCE, LEAST_ADVANCE = 0.5, 0.1
HOLLOW_ADVANCE = 0.6  # the same, where a line is slid over a ripple
MOST_SLIDE = 0.5  # of the radius
NUDGE = 1e-6


class MisfitError(Exception):
    """Its text ends the sentence "the fillet does not fit:"."""


@dataclass(frozen=True, eq=False)
class Root:
    blade: BladeSurface
    spans: "BSpline"  # the blade's u to its v, where the fillet begins
    arcs: "BSpline | None"  # u to the middle pole, the toe and the weight of a conic; None if sharp

    def at(self, u: Floats, across: Floats) -> Floats:
        """From the blade (0) to the toe on the wall (1)."""
        start = self.blade.at(u, self.spans(u))
        return start if self.arcs is None else _conics(start, self.arcs(u), across)


def roll(blade: BladeSurface, wall: Contour, side: int, radius: float, rim: Line) -> Root:
    from scipy.interpolate import make_interp_spline

    u = blade.samples
    spans, misses = _contact(blade, wall, side, radius)
    points, normals, spanwise = blade.frame(u, spans)
    # Well outside the rim the walls and the blade are only straight continuations, and need not fit.
    exits = np.cumsum(rim.beyond(meridional(points)) >= radius / 2)
    is_inside = (exits == exits[len(u) // 2]) & (np.diff(exits, prepend=0) == 0)
    if not (misses[is_inside] < NUDGE * wall.length).all():
        raise MisfitError(f"the blade lies too flat on the {'hub' if side == HUB else 'shroud'}")
    if radius == 0:
        return Root(blade, make_interp_spline(u, spans), None)
    ball = _Ball(wall, side, radius, points, normals, spanwise)
    return Root(blade, make_interp_spline(u, spans), make_interp_spline(u, _uncrossed(ball, is_inside)))


def _contact(blade: BladeSurface, wall: Contour, side: int, radius: float) -> tuple[Floats, Floats]:
    """v where the ball rests on the blade when it also touches the wall, and how far it misses that."""

    def gap(spans: Floats) -> Floats:
        points, normals, _ = blade.frame(blade.samples, spans)
        return side * wall.locate(meridional(points + radius * normals))[1] - radius

    spans = np.full(len(blade.samples), 0.0 if side == HUB else 1.0)
    gaps = gap(spans)
    for _ in range(15):
        rates = side * np.maximum(side * (gap(spans + NUDGE) - gaps) / NUDGE, NUDGE)
        spans = spans - (gaps / rates).clip(-0.2, 0.2)
        if np.abs(gaps := gap(spans)).max() < 1e-10 * wall.length:
            break
    return spans, np.abs(gaps)


@dataclass(frozen=True, eq=False)
class _Ball:
    """At each of its places on the blade."""

    wall: Contour
    side: int
    radius: float
    points: Floats
    normals: Floats
    spanwise: Floats

    def on_wall(self, points: Floats) -> tuple[Floats, Floats]:
        """The feet of points, and the wall's normals there."""
        lengths, angles = self.wall.locate(meridional(points))[0], angles_of(points)
        return at_angles(self.wall.at(lengths), angles), at_angles(self.side * self.wall.normal(lengths), angles)

    def arcs(self, spreading: float) -> tuple[Floats, Floats]:
        """The conics and the wall's normals at their toes. With no spreading, each is the ball's own arc."""
        centres = self.points + self.radius * self.normals
        toes, upward = self.on_wall(centres)
        cosines = _dot(self.normals, upward)
        corners = centres - self.radius * (self.normals + upward) / (1 + cosines)
        # Slide each toe along the root, to where the blade's own line from the contact comes down on the wall.
        landings = self.points - self.spanwise * _dot(self.points - toes, upward) / _dot(self.spanwise, upward)
        slides, rising = spreading * (landings - corners), self.points - corners
        onward = unit_vectors(np.cross(self.normals, upward)) * self.side
        corners, toes = (self._over_hollows(line + slides, onward) for line in (corners, toes))
        toes, upward = self.on_wall(toes)
        corners = corners - rising * _dot(corners - toes, upward) / _dot(rising, upward)
        return np.hstack([corners, toes, np.sqrt((1 + cosines) / 2)]), upward

    def _over_hollows(self, line: Floats, onward: Floats) -> Floats:
        """A line beside the blade, slid along the root where a ripple in the blade's points would turn it back."""
        from scipy.optimize import isotonic_regression

        heading = unit_vectors(onward[1:] + onward[:-1])
        gains = _dot(np.diff(line - HOLLOW_ADVANCE * self.points, axis=0), heading)[:, 0]
        lead = np.r_[0.0, np.cumsum(gains)]
        slides = isotonic_regression(lead).x - lead
        return line + slides.clip(-MOST_SLIDE * self.radius, MOST_SLIDE * self.radius)[:, None] * onward

    def least_advance(self, spreading: float, is_inside: Flags) -> float:
        (arcs, upward), across = self.arcs(spreading), np.linspace(0, 1, 13)[:, None]
        grid = _conics(self.points, arcs, across)
        normals = unit_vectors((1 - across[..., None]) * self.normals + across[..., None] * upward)
        outward = unit_vectors(np.gradient(grid, axis=0, edge_order=2))
        advances = (np.cross(np.gradient(grid, axis=1), outward) * normals).sum(axis=-1)[:, is_inside]
        return float((advances / advances[0]).min())


def _uncrossed(ball: _Ball, is_inside: Flags) -> Floats:
    """Under a thin, leaning nose the ball turns more tightly than its own radius, and would leave a sharp ridge.

    Its arcs are then spread as little as rounds that off. They stay tangent to the blade and to the wall.
    """
    low, high = 0.0, 1.0
    if ball.least_advance(low, is_inside) >= WANTED_ADVANCE:
        return ball.arcs(low)[0]
    for _ in range(8):
        middle = (low + high) / 2
        low, high = (low, middle) if ball.least_advance(middle, is_inside) >= WANTED_ADVANCE else (middle, high)
    if not ball.least_advance(high, is_inside) >= LEAST_ADVANCE:
        raise MisfitError("it would fold over itself where the blade bends")
    return ball.arcs(high)[0]


def _conics(starts: Floats, arcs: Floats, across: Floats) -> Floats:
    across = across[..., None]
    shares = (1 - across) ** 2, 2 * across * (1 - across) * arcs[..., 6:], across**2
    return (shares[0] * starts + shares[1] * arcs[..., :3] + shares[2] * arcs[..., 3:6]) / sum(shares)


def _dot(first: Floats, second: Floats) -> Floats:
    return (first * second).sum(axis=-1, keepdims=True)
