"""Damage at the rim, and the smallest daisy cut that removes it."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, log, tan, tau
from typing import Literal

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import angles_of
from ..lengths import round_down
from .fitting import MIN_DEPTH, Rim
from .scallop import DaisyCut

SMALL_WHEEL = 0.25  # m
DEPTH_STEP, FINE_DEPTH_STEP = 5e-4, 1e-4  # m: depths are round figures, for the shop
ROOT_SHARES = (1.0, 0.8, 0.6, 0.4)  # of the largest; a narrower cut lies otherwise in a leaning panel
FASTEST_GAIN = 4  # the most by which a cut's edge moves for each unit of depth
DEEPEST_DRAWN = 0.3  # of the outer radius
ROUNDING = 1e-5  # of the diameter: a cut's circle is laid out to a rim that is a hair smaller

Obstacle = Literal["depth", "margin", "blades", "place"]


@dataclass(frozen=True)
class RimDamage:
    """Taken as a band of one width that runs in from the rim, and as present in every panel.

    `place` is its middle's share of the way along the rim from one trailing edge to the next, in the sense of rotation.
    Without it the damage runs from the middle of the cut's mouth towards its deepest point.
    """

    depth: float
    width: float
    place: float | None
    lean: float  # from the radius; positive if it heads inward in the sense of rotation, as a backswept blade does
    margin: float  # of sound metal, which the cut takes as well
    trailing_edges: tuple[float, ...]  # the polar angles of all blades, rising
    rotation: int  # +1 for anticlockwise; with 0, which stands for unknown, place and lean are taken both ways

    def outlines(self, cut: DaisyCut) -> list[Floats]:
        """The four corners, in (x, y), of each band that the cut of one panel must hold."""
        outer = cut.outer_radius
        inner = max(outer - self.depth, DEEPEST_DRAWN * outer)
        radii = np.array([outer, inner, inner, outer])
        sides = (np.array([-1, -1, 1, 1]) * self.width / 2 / radii).clip(-1, 1)
        corners = [np.array([start, end, end, start]) + sides for start, end in self._angles(cut, inner)]
        return [radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)]) for angles in corners]

    def clearance(self, cuts: Sequence[DaisyCut]) -> float:
        """The least distance from the damage to a cut's edge; negative if some of it is left. A cut is convex."""
        return min(float(cut.inside(outline).min()) for cut in cuts for outline in self.outlines(cut))

    def _angles(self, cut: DaisyCut, inner: float) -> list[tuple[float, float]]:
        """Of its middle at the rim, and at its inner end."""
        if self.place is None:
            return [(_mouth(cut), cut.centre_angle)]
        (behind, pitch), turn = panel_of(cut, self.trailing_edges), tan(self.lean) * log(cut.outer_radius / inner)
        starts = {1: behind + self.place * pitch, -1: behind + (1 - self.place) * pitch}
        return [(start, start + sense * turn) for sense, start in starts.items() if self.rotation in (0, sense)]


def panel_of(cut: DaisyCut, trailing_edges: Sequence[float]) -> tuple[float, float]:
    """The angle of the trailing edge clockwise of a cut's mouth, and from there to the next."""
    mouth = _mouth(cut)
    behind, ahead = (float(((side * (np.array(trailing_edges) - mouth)) % tau).min()) for side in (-1, 1))
    return mouth - behind, behind + ahead


def smallest_cuts(damage: RimDamage, rim: Rim, at_least: float = 0.0) -> tuple[DaisyCut, ...] | Obstacle:
    """The shallowest that clear it; or what stands in the way.

    The largest root is tried first at every depth: a narrower one would save a millimetre and raise the stress.
    """
    needed = damage.depth + damage.margin
    if needed > rim.deepest:
        return "depth" if damage.depth > rim.allowed_depth else "margin" if needed > rim.allowed_depth else "blades"
    least = max(needed, at_least, MIN_DEPTH * rim.diameter)
    found = (_shallowest(damage, rim, least, share) for share in ROOT_SHARES)
    return next(filter(None, found), None) or ("place" if damage.width or damage.place is not None else "blades")


def _shallowest(damage: RimDamage, rim: Rim, least: float, share: float) -> tuple[DaisyCut, ...]:
    step = FINE_DEPTH_STEP if rim.diameter < SMALL_WHEEL else DEPTH_STEP
    count = ceil(least / step - 1e-6)
    while (depth := round(count * step, 9)) <= rim.deepest:
        cuts = rim.cuts(depth, max(round_down(share * rim.usual_root(depth)), rim.smallest_root))
        shortfall = damage.margin - damage.clearance(cuts) if cuts else step
        if shortfall <= ROUNDING * rim.diameter:
            return cuts
        count += max(1, int(shortfall / FASTEST_GAIN / step))
    return ()


def _mouth(cut: DaisyCut) -> float:
    return float(angles_of(cut.edge(cut.outer_radius, 2).mean(axis=0)))
