"""A section as a closed loop on its own surface of revolution, unrolled into a plane."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import angles_of, meridional, radii_of
from ...core.errors import RomashkaError
from .meridian import cross, distinct, ends_of, feet_on, interpolated

ANGLE_CURE = 'Check geometry.blading.columns: "theta" is in radians, "theta_deg" in degrees, and "r*theta" a length.'
MOST_BASE_SLANT = 1.5  # thicknesses, along the meridian, between the corners of a cut edge
_SHORTEST_STEP = 0.05  # of the thickness
EDGE_ZONE = 0.15  # of the section's length along the meridian
_DEEPEST_NOTCH = 45.0  # degrees
_STATIONS = np.linspace(0.0, 1.0, 41)


@dataclass(frozen=True, eq=False)
class Loop:
    """Distinct points, from near the trailing edge along the side of smaller polar angle.

    `plane` holds them as (∫dm/r, θ), m being the length along the meridian; that map keeps angles.
    """

    points: Floats
    plane: Floats

    @property
    def nose(self) -> int:
        return int(self.plane[:, 0].argmin())

    @cached_property
    def sides(self) -> Floats:
        """(2, stations, 4): r, z and the place in the plane on each side, from the leading edge."""
        values = np.column_stack([meridional(self.points), self.plane])
        sides = values[self.nose :: -1], np.vstack([values[self.nose :], values[:1]])
        at = values[self.nose, 2] + _STATIONS * np.ptp(values[:, 2])
        return np.array([interpolated(at, np.maximum.accumulate(side[:, 2]), side) for side in sides])

    @cached_property
    def meridian(self) -> Floats:
        return self.sides.mean(axis=0)[:, :2]

    @property
    def angles(self) -> Floats:
        return self.sides.mean(axis=0)[:, 3]

    @cached_property
    def thicknesses(self) -> Floats:
        """Across the camber line, between the edges."""
        radius, _, along, angle = self.sides.mean(axis=0).T
        across = radius * (self.sides[1, :, 3] - self.sides[0, :, 3]) / np.hypot(1, np.gradient(angle, along))
        return across[2:-2]

    @property
    def thickness(self) -> float:
        return float(self.thicknesses.max())

    @cached_property
    def outline(self) -> np.ndarray:
        """The points that are left when steps so short that the file's last digit bends them are merged."""
        kept = np.arange(len(self.points))
        while len(kept) > 8:
            steps = np.roll(self.points[kept], -1, axis=0) - self.points[kept]
            lengths = np.linalg.norm(steps, axis=1)
            if lengths.min() > _SHORTEST_STEP * self.thickness:
                break
            ends = (int(lengths.argmin()) + np.arange(2)) % len(kept)
            # The end that stands out less goes, so a corner stays.
            before, after = steps[ends - 1], steps[ends]
            chords = np.maximum(np.linalg.norm(before + after, axis=1), 1e-30)
            heights = np.linalg.norm(np.cross(before, after), axis=1) / chords
            kept = np.delete(kept, ends[heights.argmin()])
        return kept

    def turns(self) -> Floats:
        """At each point of the outline, in degrees; positive where the loop is convex."""
        after = np.roll(self.plane[self.outline], -1, axis=0) - self.plane[self.outline]
        before = np.roll(after, 1, axis=0)
        return -np.degrees(np.arctan2(cross(before, after), (before * after).sum(axis=1)))


def loop_of(points: Floats, hub: Floats, tolerance: float) -> Loop:
    """Whatever the start and the direction of the points."""
    first, last = points[[0, -1]]
    points = _closed(points, tolerance)
    plane = _unrolled(points, hub)
    if np.ptp(plane[:, 1]) > 2 * np.pi:
        raise RomashkaError(f"the section winds {np.degrees(np.ptp(plane[:, 1])):.0f}° round the axis. {ANGLE_CURE}")
    order = _round_trip(plane)
    is_open = np.linalg.norm(first - last) > tolerance and order[-1] == len(points) - 1
    if cross(plane[order], np.roll(plane[order], -1, axis=0)).sum() > 0:
        order = order[::-1]
    order = np.roll(order, -int(plane[order, 0].argmax()))
    order = order[np.linalg.norm(points[order] - points[np.roll(order, 1)], axis=1) > tolerance]
    if (crossing := _crossing(plane[order], 10 * tolerance / radii_of(points).max())) is not None:
        raise RomashkaError(
            f"the section crosses itself near r = {radii_of(points[order[crossing]]) * 1e3:.4g} mm. Its points must go "
            "once round the blade, in order. Correct them there, and check geometry.blading.columns for a table."
        )
    loop = Loop(points[order], plane[order])
    before, gap, after = np.linalg.norm(np.diff(meridional(points[[-2, -1, 0, 1]]), axis=0), axis=1)
    if is_open and gap > max(MOST_BASE_SLANT * loop.thickness, 3 * before, 3 * after):
        raise RomashkaError(
            f"the points are broken off: the last lies {gap * 1e3:.3g} mm along the blade from the first. "
            "Give the rest, with no blank line or comment between them."
        )
    _check_smooth(loop)
    return loop


def _check_smooth(loop: Loop) -> None:
    """One wrong number makes a spike, which need not cross anything."""
    # In space, since the plane does not show a point that has left the section's surface.
    points = loop.points[loop.outline]
    after = np.roll(points, -1, axis=0) - points
    is_turned_back = (after * np.roll(after, 1, axis=0)).sum(axis=1) < 0
    along = loop.plane[loop.outline, 0]
    is_on_side = np.abs(along - (along.min() + along.max()) / 2) < (0.5 - EDGE_ZONE) * np.ptp(along)
    if (kinks := (loop.turns() < -_DEEPEST_NOTCH) | (is_turned_back & is_on_side)).any():
        raise RomashkaError(
            f"the section has a spike or a notch near r = {radii_of(points[kinks.argmax()]) * 1e3:.4g} mm. "
            "Look for a wrong number there, and check geometry.blading.columns for a table."
        )


def _closed(points: Floats, tolerance: float) -> Floats:
    points = distinct(points, tolerance)
    if len(points) < 8 or np.ptp(meridional(points), axis=0).max() < 100 * tolerance or radii_of(points).min() <= 0:
        raise RomashkaError("these points do not outline a blade. Check the file, and geometry.blading.columns.")
    return points[:-1] if np.linalg.norm(points[0] - points[-1]) <= tolerance else points


def _unrolled(points: Floats, hub: Floats) -> Floats:
    flat = meridional(points)
    ends = ends_of(flat)
    start, end = ends[np.argsort(feet_on(hub, ends).along)]
    chord = (end - start) / np.linalg.norm(end - start)
    along, aside = (flat - start) @ chord, cross(chord, flat - start)
    # A smooth meridian through both sides, since they need not lie on quite the same surface.
    grid = np.linspace(along.min(), along.max(), 200)
    order = np.argsort(along)
    bow = np.polynomial.Polynomial.fit(grid, np.interp(grid, along[order], aside[order]), 6)
    rates = np.hypot(1, bow.deriv()(grid)) / np.interp(grid, along[order], flat[order, 0])
    unrolled = np.concatenate([[0.0], np.cumsum((rates[1:] + rates[:-1]) / 2 * np.diff(grid))])
    return np.column_stack([np.interp(along, grid, unrolled), np.unwrap(angles_of(points))])


def _round_trip(plane: Floats) -> np.ndarray:
    """The order of the points; the second side is turned round if both were written from the same edge."""
    order = np.arange(len(plane))
    jumps = np.flatnonzero(np.abs(np.roll(plane[:, 0], -1) - plane[:, 0]) > 0.6 * np.ptp(plane[:, 0]))
    if len(jumps) == 2 and jumps[1] == order[-1]:
        return np.concatenate([order[: jumps[0] + 1], order[: jumps[0] : -1]])
    if len(jumps):
        raise RomashkaError(
            "the points do not go round the blade: one side is missing or broken off. Give both sides, with no blank "
            "line or comment between them."
        )
    return order


def _crossing(plane: Floats, width: float) -> int | None:
    """A point whose step crosses another, and makes a loop wider than a file's last digit could."""
    steps = np.roll(plane, -1, axis=0) - plane
    low, high = np.sort([plane[:, 0], plane[:, 0] + steps[:, 0]], axis=0)
    one, other = np.nonzero(np.triu((low[:, None] <= high) & (high[:, None] >= low), 2))
    area, offsets = cross(steps[one], steps[other]), plane[other] - plane[one]
    lengths = np.linalg.norm(steps, axis=1)
    is_pair = (np.abs(area) > 1e-6 * lengths[one] * lengths[other]) & (other - one < len(plane) - 1)
    shares = np.array([cross(offsets, steps[other]), cross(offsets, steps[one])]) / np.where(is_pair, area, 1.0)
    hits = np.column_stack([one, other])[is_pair & ((shares >= 0) & (shares <= 1)).all(axis=0)] + 1
    for first, last in hits.tolist():
        if min(_width(plane[first:last]), _width(np.vstack([plane[last:], plane[:first]]))) > width:
            return first - 1
    return None


def _width(loop: Floats) -> float:
    """Twice its area over its perimeter."""
    following = np.roll(loop, -1, axis=0)
    return float(abs(cross(loop, following).sum()) / max(np.linalg.norm(following - loop, axis=1).sum(), 1e-30))
