"""Damage at the rim, and the smallest daisy cut that removes it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import ceil, tau
from typing import Literal

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import angles_of, rotate
from ..lengths import round_down
from .fitting import MIN_DEPTH, Rim
from .scallop import DaisyCut

SMALL_WHEEL = 0.25  # m
DEPTH_STEP, FINE_DEPTH_STEP = 5e-4, 1e-4  # m: depths are round figures, for the shop
ROOT_SHARES = (1.0, 0.8, 0.6, 0.4)  # of the largest; a narrower cut lies otherwise in a leaning panel
ROUNDING = 1e-5  # of the diameter: a cut's circle is laid out to a rim that is a hair smaller

Obstacle = Literal["depth", "margin", "blades", "place"]


@dataclass(frozen=True)
class RimDamage:
    """Taken as a rectangle that runs radially in from the rim, and as present in every panel.

    `place` is its middle's share of the way from one trailing edge to the next, in the sense of rotation. Without it
    the damage lies where the cut is deepest.
    """

    depth: float
    width: float
    place: float | None
    margin: float  # of sound metal, which the cut takes as well
    trailing_edges: tuple[float, ...]  # the polar angles of all blades, rising
    rotation: int  # +1 for anticlockwise; with 0, which stands for unknown, the place is taken both ways

    def outlines(self, cut: DaisyCut) -> list[Floats]:
        """The corners, in (x, y), of each rectangle that the cut of one panel must hold."""
        outer, half = cut.outer_radius, self.width / 2
        rim = float(np.sqrt(max(outer**2 - half**2, 0.0)))
        inner = min(outer - self.depth, rim)
        corners = np.array([(rim, -half), (inner, -half), (inner, half), (rim, half)])
        return [rotate(corners, angle) for angle in self._angles(cut)]

    def clearance(self, cuts: Sequence[DaisyCut]) -> float:
        """The least distance from the damage to a cut's edge; negative if some of it is left."""
        return min(float(cut.inside(outline).min()) for cut in cuts for outline in self.outlines(cut))

    def _angles(self, cut: DaisyCut) -> list[float]:
        if self.place is None:
            return [cut.centre_angle]
        behind, pitch = panel_of(cut, self.trailing_edges)
        shares = {1: [self.place], -1: [1 - self.place], 0: [self.place, 1 - self.place]}[self.rotation]
        return [behind + share * pitch for share in dict.fromkeys(shares)]


def panel_of(cut: DaisyCut, trailing_edges: Sequence[float]) -> tuple[float, float]:
    """The angle of the trailing edge clockwise of a cut's mouth, and from there to the next."""
    mouth = float(angles_of(cut.edge(cut.outer_radius, 2).mean(axis=0)))
    behind, ahead = (float(((side * (np.array(trailing_edges) - mouth)) % tau).min()) for side in (-1, 1))
    return mouth - behind, behind + ahead


def smallest_cuts(damage: RimDamage, rim: Rim, at_least: float = 0.0) -> tuple[DaisyCut, ...] | Obstacle:
    """The shallowest that clear it; or what stands in the way.

    The largest root is tried first at every depth: a narrower one would save a millimetre and raise the stress.
    """
    needed, deepest = damage.depth + damage.margin, rim.deepest
    if needed > deepest:
        return "depth" if damage.depth > rim.allowed_depth else "margin" if needed > rim.allowed_depth else "blades"
    depths = _depths(max(needed, at_least, MIN_DEPTH * rim.diameter), deepest, rim.diameter)
    widest = cache(rim.usual_root)
    for share, depth in product(ROOT_SHARES, depths):
        cuts = rim.cuts(depth, max(round_down(share * widest(depth)), rim.smallest_root))
        if cuts and damage.clearance(cuts) >= damage.margin - ROUNDING * rim.diameter:
            return cuts
    return "place" if damage.width or damage.place is not None else "blades"


def _depths(least: float, most: float, diameter: float) -> Iterator[float]:
    step = FINE_DEPTH_STEP if diameter < SMALL_WHEEL else DEPTH_STEP
    return (round(count * step, 9) for count in range(ceil(least / step - 1e-6), int(most / step + 1e-6) + 1))
