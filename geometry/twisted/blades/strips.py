"""One blade and its fillets inside the rim, as grids of points."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ....core.arrays import Flags, Floats
from ....core.cylindrical import angles_of, at_angles, meridional, radii_of
from ...outline import lengths_along
from ..contour import Contour, Line, evenly, smooth_line
from .fillet import HUB, SHROUD, MisfitError, Root, roll
from .loft import BladeSurface

SIDE_POINTS, EDGE_POINTS, SPAN_POINTS, ARC_POINTS = 65, 21, 17, 13
TAIL_LENGTH = 1.2  # of the thickness: a round trailing edge has faces of its own this far inside the rim
MIN_FREE_SPAN = 0.08  # of the blade's span, between its fillets

Patch = Callable[[Floats, Floats], Floats]  # from the blade's u, and from 0 to 1 across it, to points


@dataclass(frozen=True, eq=False)
class Strip:
    """A length of one side, in the direction of u. A sharp root or a free tip has one point across."""

    is_side: bool  # and not a half of a rounded edge
    shares: Floats  # of its length, at which the rows lie
    blade: Floats  # (along, from hub to shroud, 3)
    hub_fillet: Floats  # (along, from blade to disc, 3)
    shroud_fillet: Floats


@dataclass(frozen=True, eq=False)
class SectionCurves:
    """Measured along a section."""

    shares: Floats  # of its length along the meridian
    angles: Floats  # from the tangent
    thicknesses: Floats
    is_flank: Flags  # clear of the edges, where the angle is that of the camber line


@dataclass(frozen=True, eq=False)
class BladeShape:
    """From the rim along the clockwise side, round the nose in two halves, and back to the rim."""

    surface: BladeSurface
    strips: tuple[Strip, ...]

    @cached_property
    def grid(self) -> Floats:
        """Of the blade between its fillets. The nose is its middle row."""
        return np.concatenate([self.strips[0].blade[:1], *(strip.blade[1:] for strip in self.strips)])

    def toes(self, side: int) -> list[Floats]:
        """Each strip's last line on the hub or on the shroud."""
        return [(strip.hub_fillet if side == HUB else strip.shroud_fillet)[:, -1] for strip in self.strips]

    def polar_angles(self, loop: Floats) -> Floats:
        """Of a line round the blade, running on without a jump from the trailing edge's."""
        angles = np.unwrap(angles_of(loop))
        return angles - 2 * np.pi * np.round((angles[0] - self.surface.outlet_angle) / (2 * np.pi))

    def sides(self, along: int, across: int) -> tuple[Floats, Floats]:
        """The clockwise side and the other, each as an even (along, across, 3) grid from the nose to the rim."""
        grid = self.grid
        middle = len(grid) // 2
        behind, ahead = (
            np.stack([evenly(row, across) for row in np.stack([smooth_line(line, along) for line in side], axis=1)])
            for side in (grid[middle::-1].swapaxes(0, 1), grid[middle:].swapaxes(0, 1))
        )
        return behind, ahead

    def curves(self, index: int) -> SectionCurves:
        """Of the section at the hub (0) or at the tip (-1)."""
        from scipy.spatial import KDTree

        section, middle = self.grid[:, index], len(self.grid) // 2
        behind, ahead = smooth_line(section[middle::-1], 20_000), smooth_line(section[middle:], 200)
        behind = behind[KDTree(behind).query(ahead)[1]]
        camber, thicknesses = (behind + ahead) / 2, np.linalg.norm(ahead - behind, axis=1)
        lengths, chord = lengths_along(meridional(camber)), lengths_along(camber)
        turning = np.gradient(np.unwrap(angles_of(camber)))
        angles = np.arctan2(np.gradient(lengths), radii_of(camber) * turning * np.sign(turning.sum()))
        is_flank = np.minimum(chord, chord[-1] - chord) > 2.5 * thicknesses.max()
        return SectionCurves(lengths / lengths[-1], angles, thicknesses, is_flank)

    @property
    def volume(self) -> float:
        """Without fillets: the flux of r θ round the axis, which passes through no wall, tip or rim."""
        grid = self.grid
        angles = np.unwrap(np.column_stack([self.polar_angles(grid[:, 0]), angles_of(grid[:, 1:])]), axis=1)
        places, weights = meridional(grid), (angles - angles.mean()) * radii_of(grid)
        one, other = places[1:, 1:] - places[:-1, :-1], places[:-1, 1:] - places[1:, :-1]
        areas = (one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]) / 2
        return float((areas * (weights[1:, 1:] + weights[:-1, :-1] + weights[1:, :-1] + weights[:-1, 1:])).sum() / 4)


def shape_blade(
    surface: BladeSurface, walls: tuple[Contour, Contour], radii: tuple[float, float], rim: Line
) -> BladeShape:
    """The walls and the fillets' radii are the hub's and the shroud's."""
    hub, shroud = (roll(surface, *own, rim) for own in zip(walls, (HUB, SHROUD), radii, strict=True))

    def between(u: Floats, across: Floats) -> Floats:
        return surface.at(u, (1 - across) * hub.spans(u) + across * shroud.spans(u))

    patches = [(between, np.linspace(0, 1, SPAN_POINTS)), *((root.at, _across(root)) for root in (hub, shroud))]
    breaks = [_breaks(patch, across, surface, rim) for patch, across in patches]
    inside = np.linspace(breaks[0][0].min(), breaks[0][-1].max(), 200)
    if not (shroud.spans(inside) - hub.spans(inside) > MIN_FREE_SPAN).all():
        raise MisfitError("it would take up the whole height of the blade")
    middle = len(breaks[0]) // 2
    pieces = enumerate(zip(*map(pairwise, breaks), strict=True))
    strips = tuple(_strip(patches, ends, abs(index + 0.5 - middle)) for index, ends in pieces)
    for end in (0, -1):
        _settle(strips[end], end, [wall.at(wall.crossing(rim, wall.length)) for wall in walls])
    return BladeShape(surface, strips)


def _settle(strip: Strip, end: int, corners: list[Floats]) -> None:
    """Put the toes' ends exactly on the circles where the walls meet the rim, which interpolation misses by a hair."""
    for fillet, across, corner in zip((strip.hub_fillet, strip.shroud_fillet), (0, -1), corners, strict=True):
        fillet[end, -1] = at_angles(corner, angles_of(fillet[end, -1]))
        strip.blade[end, across] = fillet[end, 0]


def _across(root: Root) -> Floats:
    return np.linspace(0, 1, 1 if root.arcs is None else ARC_POINTS)


def _breaks(patch: Patch, across: Floats, surface: BladeSurface, rim: Line) -> list[Floats]:
    """u between the strips, for each line along the patch: the rim cuts it on the skew."""
    insets = [TAIL_LENGTH * surface.tail_thickness, 0.0] if surface.tail_thickness else [0.0]
    onward = surface.samples[surface.samples > surface.nose]
    sides = [
        [np.full(len(across), side * surface.nose), *(_exits(patch, across, side * onward, rim, at) for at in insets)]
        for side in (-1, 1)
    ]
    return [*sides[0][::-1], np.zeros(len(across)), *sides[1]]


def _exits(patch: Patch, across: Floats, u: Floats, rim: Line, inset: float) -> Floats:
    """Where each line first comes within `inset` of the rim."""

    def beyond(u: Floats) -> Floats:
        return rim.beyond(meridional(patch(*np.broadcast_arrays(u, across)))) + inset

    first = (beyond(u[:, None]) > 0).argmax(axis=0)
    if not first.all():
        raise MisfitError("it would not run out at the rim")
    inner, outer = u[first - 1], u[first]
    low, high = beyond(inner), beyond(outer)
    for _ in range(8):
        middle = inner + (outer - inner) * low / (low - high)
        value = beyond(middle)
        inner, low = np.where(value <= 0, (middle, value), (inner, low))
        outer, high = np.where(value > 0, (middle, value), (outer, high))
    return np.where(-low < high, inner, outer)


def _strip(patches: list[tuple[Patch, Floats]], ends: tuple[tuple[Floats, Floats], ...], from_nose: float) -> Strip:
    """Round the nose the rows are the ball's arcs. Elsewhere each line is divided by its own length."""
    is_nose, is_side = from_nose < 1, 1 < from_nose < 2
    shares = np.linspace(0, 1, SIDE_POINTS if is_side else EDGE_POINTS)
    shares = 0.15 * shares + 0.85 * (1 - np.cos(np.pi * shares)) / 2 if is_side else shares
    grids = []
    for (patch, across), (first, last) in zip(patches, ends, strict=True):
        u = np.linspace(first, last, len(shares) if is_nose else 4 * len(shares))
        if not is_nose:
            lengths = lengths_along(patch(*np.broadcast_arrays(u, across)))
            u = np.column_stack([np.interp(shares * own[-1], own, at) for own, at in zip(lengths.T, u.T, strict=True)])
        grids.append(patch(*np.broadcast_arrays(u, across)))
    if is_nose:
        lengths = lengths_along(np.concatenate(grids, axis=1))
        shares = (lengths / lengths[-1]).mean(axis=1)
    return Strip(is_side, shares, *grids)
