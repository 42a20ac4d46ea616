"""The surface that parts one sector of a disc from the next: it follows the passage behind the last blade."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import angles_of, at_angles, meridional, rotate
from ...core.envelope import envelope
from .blades.fillet import MisfitError
from .blades.strips import BladeShape
from .contour import evenly
from .discs import Disc

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

STATIONS = 120
STIFFNESSES = (1e5, 1e4, 1e3, 100.0, 10.0, 1.0)
PINNED = 1e8
ENOUGH = 0.7  # of the most room that any of these leaves beside the fillets
MIN_LAND = 0.0008  # of the outer diameter: the wall between a fillet and the side of its sector


@dataclass(frozen=True, eq=False)
class Parting:
    """Ruled by the rays of a fan in the meridional plane, each at its own polar angle.

    The fan's centre lies far ahead of the rim, so its rays are axial there and cross an inducer's wall at 45°.
    """

    centre: tuple[float, float]
    angles: "BSpline"  # a ray's slope to the polar angle of the sector's clockwise side
    pitch: float

    def slopes(self, places: Floats) -> Floats:
        return _slopes(self.centre, places)

    def on_side(self, places: Floats, side: int) -> Floats:
        """Points of the clockwise (0) or anticlockwise (1) side."""
        return at_angles(places, self.angles(self.slopes(places)) + side * self.pitch)

    def angle_in_sector(self, points: Floats) -> Floats:
        """From the clockwise side."""
        return self.polar(points) - self._side_angles(points)

    def polar(self, points: Floats) -> Floats:
        """Polar angles that run on without a jump across the sector."""
        middle = self._side_angles(points) + self.pitch / 2
        return middle + np.angle(np.exp(1j * (angles_of(points) - middle)))

    def _side_angles(self, points: Floats) -> Floats:
        return self.angles(self.slopes(meridional(points)).clip(self.angles.t[0], self.angles.t[-1]))


def lay_parting(disc: Disc, blades: Sequence[BladeShape], pitch: float, through: Floats | None = None) -> Parting:
    """The smoothest that keeps well clear of the fillets on both sides. `through` is a point that it must hold."""
    from scipy.interpolate import make_interp_spline
    from scipy.spatial import KDTree

    outline = disc.outline()
    radius, height = outline[:, 0].max(), outline[:, 1].max()
    centre = float(radius), float(height + radius - disc.wall.at(disc.front)[0])
    reach = _slopes(centre, outline)
    stations = np.linspace(reach.min() - 0.02, reach.max() + 0.02, STATIONS)
    toes = [np.vstack(blade.toes(disc.side)) for blade in blades]
    bounds = [
        envelope(_slopes(centre, meridional(toe)), blade.polar_angles(toe), stations)
        for blade, toe in zip(blades, toes, strict=True)
    ]
    low, high = np.max([high for _, high in bounds], axis=0) - pitch, np.min([low for low, _ in bounds], axis=0)
    if not (high > low).all():
        raise MisfitError("the fillets of neighbouring blades would meet")
    fillets = KDTree(np.vstack([rotate(evenly(toe, 2000), turn) for toe in toes for turn in (0, -pitch)]))
    wall = disc.wall.at(np.linspace(disc.front, disc.end, 1000))
    pin = None if through is None else _pin(stations, _slopes(centre, meridional(through)), through, low, high)
    options = [_midway(low, high, pitch, stiffness, pin) for stiffness in STIFFNESSES]
    partings = [Parting(centre, make_interp_spline(stations, angles), pitch) for angles in options]
    rooms = [
        float(np.min(fillets.query(parting.on_side(wall, 0))[0])) * ((low < angles) & (angles < high)).all()
        for parting, angles in zip(partings, options, strict=True)
    ]
    if max(rooms) < MIN_LAND * 2 * radius:
        raise MisfitError("the fillets of neighbouring blades would meet")
    return next(parting for parting, room in zip(partings, rooms, strict=True) if room >= ENOUGH * max(rooms))


def _slopes(centre: tuple[float, float], places: Floats) -> Floats:
    return (centre[0] - places[..., 0]) / (centre[1] - places[..., 1])


def _pin(stations: Floats, slope: Floats, point: Floats, low: Floats, high: Floats) -> tuple[Floats, float]:
    """Each station's share in the angle at a point, and the point's angle in the passage's own turn."""
    shares = (1 - np.abs(stations - slope) / (stations[1] - stations[0])).clip(0)
    nearest = np.where(np.isfinite(low), np.abs(stations - slope), np.inf).argmin()
    middle = (low[nearest] + high[nearest]) / 2
    return shares, float(middle + np.angle(np.exp(1j * (angles_of(point) - middle))))


def _midway(low: Floats, high: Floats, pitch: float, stiffness: float, pin: tuple[Floats, float] | None) -> Floats:
    """A smoothing spline, held the more firmly the narrower the passage. Ahead of the blades it straightens."""
    bladed = np.isfinite(low)
    low, high = np.where(bladed, low, 0.0), np.where(bladed, high, pitch)
    weights = bladed * (pitch / (high - low)) ** 2
    ahead = np.arange(1, STATIONS) > np.flatnonzero(bladed)[-1] + 4
    slopes, bends = np.diff(np.eye(STATIONS), axis=0)[ahead], np.diff(np.eye(STATIONS), 2, axis=0)
    matrix = np.diag(weights) + stiffness * (bends.T @ bends + 0.003 * slopes.T @ slopes)
    shares, angle = pin or (np.zeros(STATIONS), 0.0)
    targets = weights * (low + high) / 2 + PINNED * shares * angle
    return np.asarray(np.linalg.solve(matrix + PINNED * np.outer(shares, shares), targets), float)
