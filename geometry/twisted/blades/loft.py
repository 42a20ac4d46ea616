"""A blade's surface, lofted through its sections and carried on through the walls and the rim."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ....core.arrays import Floats
from ....core.cylindrical import angles_of, meridional, radii_of, rotate
from ....core.triangles import unit_vectors
from ...blading.gas_path import Blade
from ...blading.meridian import distinct
from ...outline import lengths_along
from ..contour import Line

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

SIDE_STEPS = 160
MIN_SECTIONS = 7
DENSE = 4000
SHORTEST_STEP = 1e-4  # of the outer diameter
EDGE_WEIGHT = 0.35  # of the parameter u that a rounded edge gets, against 1 for a side's length
NEAR_EDGE = 0.06  # of a side: the blade's thickness and heading at an edge are read so far from it
OVERRUN = 0.25  # of the outer radius: so far a cut trailing edge is carried on, for its fillets to reach the rim
# Of the thickness there.
EDGE_SCALE = 0.7
NOSE_LENGTH = 1.2
RIM_CUT = 0.06  # what the rim turns off a round trailing edge; it leaves a flat of up to half the thickness


@dataclass(frozen=True, eq=False)
class BladeSurface:
    """u runs from -1 at the trailing edge along the clockwise side to 0 at the nose, and back to 1 along the other.

    v runs from 0 at the first section to 1 at the last. Both go on a little further.
    """

    samples: Floats  # of u, evenly spaced
    sections: "BSpline"  # u to (sections, 3)
    spans: Floats  # v of each section
    weights: "BSpline"  # v to each section's share
    nose: float  # u where the nose ends
    tail_thickness: float | None  # near a round trailing edge
    shortfall: float  # the most by which the given trailing edge lies inside the rim
    outlet_angle: float  # polar, of the middle of the trailing edge

    def at(self, u: Floats, v: Floats) -> Floats:
        return self._blend(self._shares(v), self.sections(u))

    def frame(self, u: Floats, v: Floats) -> tuple[Floats, Floats, Floats]:
        """The points, the outward normals, and the derivatives by v."""
        shares, sections = self._shares(v), self.sections(u)
        spanwise = self._blend(self.weights(np.clip(v, 0, 1), 1), sections)
        normals = unit_vectors(np.cross(spanwise, self._blend(shares, self.sections(u, 1))))
        return self._blend(shares, sections), normals, spanwise

    def turned_to(self, outlet_angle: float) -> "BladeSurface":
        spline = self.sections
        poles = rotate(spline.c, outlet_angle - self.outlet_angle)
        return replace(self, sections=type(spline)(spline.t, poles, spline.k), outlet_angle=outlet_angle)

    def _shares(self, v: Floats) -> Floats:
        inside = np.clip(v, 0, 1)
        return self.weights(inside) + (v - inside)[..., None] * self.weights(inside, 1)

    @staticmethod
    def _blend(shares: Floats, sections: Floats) -> Floats:
        return (shares[..., None] * sections).sum(axis=-2)


def loft(blade: Blade, rim: Line) -> BladeSurface:
    """Points at the same share of their sides' lengths are joined: by a spline, or a straight line between two."""
    from scipy.interpolate import make_interp_spline

    resampled = [_resampled(section, blade.has_round_trailing_edge) for section in blade.sections]
    grid = np.stack([points for points, _ in resampled], axis=1)
    spans = lengths_along(grid.swapaxes(0, 1)).mean(axis=1)
    spans /= spans[-1]
    if len(spans) < MIN_SECTIONS:
        through = make_interp_spline(spans, grid, k=min(3, len(spans) - 1), axis=1)
        spans = np.linspace(0, 1, MIN_SECTIONS)
        grid = through(spans)
    thicknesses = np.array([_thickness(section, len(section) - 1 - SIDE_STEPS // 3) for section in grid.swapaxes(0, 1)])
    shortfall = float(-rim.beyond(meridional(grid)).max(axis=0).min())
    outlet_angle = float(angles_of(grid[[0, -1]].mean(axis=(0, 1))))
    grid = (_with_round_tail if blade.has_round_trailing_edge else _with_cut_tail)(grid, rim, thicknesses)
    samples = (np.arange(len(grid)) - len(grid) // 2) / SIDE_STEPS
    return BladeSurface(
        samples=samples,
        sections=make_interp_spline(samples, grid),
        spans=spans,
        weights=make_interp_spline(spans, np.eye(len(spans))),
        nose=float(np.mean([nose for _, nose in resampled])),
        tail_thickness=float(thicknesses.max()) if blade.has_round_trailing_edge else None,
        shortfall=shortfall,
        outlet_angle=outlet_angle,
    )


def _resampled(section: Floats, is_round: bool) -> tuple[Floats, float]:
    """Its points at even steps of u, which crowd round its edges, and u where the nose ends."""
    from scipy.interpolate import make_interp_spline

    section = _thinned(section, SHORTEST_STEP * 2 * float(radii_of(section).max()))
    given = lengths_along(section)
    curve = make_interp_spline(given, section, bc_type="periodic" if is_round else None)
    lengths = np.linspace(0, given[-1], DENSE)
    dense, near = curve(lengths), round(NEAR_EDGE * DENSE / 2)
    front = int(np.linalg.norm(meridional(dense) - meridional(dense[0]), axis=1).argmax())
    apex = _apex(curve, lengths[front], lengths[near])
    tail = _apex(curve, 0.0, lengths[near]) if is_round else 0.0
    nose_thickness, tail_thickness = _thickness(dense, front + near), _thickness(dense, DENSE - near)
    sides, nose = [], 0.0
    for end in (tail, tail + given[-1]):
        travel = abs(end - apex) * (1 - np.cos(np.linspace(0, np.pi, DENSE))) / 2
        u = travel / travel[-1] + _crowding(travel, nose_thickness)
        u -= _crowding(travel[-1] - travel, tail_thickness) if is_round else 0.0
        u = (u - u[0]) / (u[-1] - u[0])
        sides.append(curve(apex + np.sign(end - apex) * np.interp(np.linspace(0, 1, SIDE_STEPS + 1), u, travel)))
        nose += float(np.interp(NOSE_LENGTH * nose_thickness, travel, u)) / 2
    return np.vstack([sides[0][:0:-1], sides[1]]), nose


def _thinned(points: Floats, step: float) -> Floats:
    """About a step apart or more, with both ends: a file's last digit turns a shorter step any way."""
    kept = distinct(points[:-1], step)
    return np.vstack([kept[:-1] if np.linalg.norm(points[-1] - kept[-1]) < step else kept, points[-1]])


def _crowding(travel: Floats, thickness: float) -> Floats:
    return EDGE_WEIGHT * travel / np.hypot(travel, EDGE_SCALE * thickness)


def _apex(curve: "BSpline", guess: float, near: float) -> float:
    """The length at which a rounded edge reaches furthest along the blade's own heading."""
    inward = unit_vectors(curve(guess + near, 1)) - unit_vectors(curve(guess - near, 1))
    window = guess + np.linspace(-near, near, DENSE)
    return float(window[(curve(window) @ inward).argmin()])


def _thickness(section: Floats, index: int) -> float:
    """From a point of the second side to the first side."""
    front = int(np.linalg.norm(meridional(section) - meridional(section[0]), axis=1).argmax())
    starts, steps = section[:front], np.diff(section[: front + 1], axis=0)
    shares = (((section[index] - starts) * steps).sum(axis=1) / (steps**2).sum(axis=1)).clip(0, 1)
    return float(np.linalg.norm(starts + shares[:, None] * steps - section[index], axis=1).min())


def _with_cut_tail(grid: Floats, rim: Line, thicknesses: Floats) -> Floats:
    """Each side runs on as it was heading, and soon parallel to the other."""
    steps = [(3 * side[-1] - 4 * side[-2] + side[-3]) / 2 for side in (grid[::-1], grid)]
    camber = (grid + grid[::-1]) / 2
    heading = unit_vectors(3 * camber[0] - 4 * camber[4] + camber[8])
    paces = np.linalg.norm(steps, axis=-1, keepdims=True)
    counts = np.arange(1, np.ceil(OVERRUN * rim.point[0] / paces.min()) + 1)[:, None, None]
    tails = []
    for end, step, pace in zip(grid[[0, -1]], steps, paces, strict=True):
        settling = -np.expm1(-counts * pace / thicknesses[:, None]) * thicknesses[:, None]
        tails.append(end + counts * pace * heading + settling * (unit_vectors(step) - heading))
    return np.concatenate([tails[0][::-1], grid, tails[1]])


def _with_round_tail(grid: Floats, rim: Line, thicknesses: Floats) -> Floats:
    """Drawn out until the rim cuts it, since an edge that only touched the rim would leave a fillet of no width there.

    u then goes on round the edge, where the fillet on the inner side is still inside the rim.
    """
    behind = SIDE_STEPS // 3
    heading = unit_vectors(grid[0] - (grid[behind] + grid[-1 - behind]) / 2)
    easing = (np.abs(np.linspace(-1, 1, len(grid))) / 0.3 - 4 / 3).clip(0, 1)
    shift = (easing**2 * (3 - 2 * easing))[:, None, None] * heading
    reach = rim.beyond(meridional(grid)).max(axis=0)
    rates = (rim.beyond(meridional(grid + thicknesses[:, None] * shift)).max(axis=0) - reach) / thicknesses
    grid = grid + shift * (np.maximum(RIM_CUT * thicknesses - reach, 0) / rates)[:, None]
    return np.concatenate([grid[-1 - behind : -1], grid, grid[1 : behind + 1]])
