"""A band of the plan that runs outward: a blade, or the panel between two."""

from dataclasses import dataclass, replace
from math import inf, tau

import numpy as np

from ...core.arrays import Flags, Floats
from ...core.cylindrical import angles_of, radii_of

SLACK = 0.005  # radians


@dataclass(frozen=True, eq=False)
class Strip:
    """What lies between two polar angles at each of some radii: a blade with its fillets, or a panel."""

    radii: Floats
    low: Floats
    high: Floats
    end: float = inf  # the radius at which a blade stops, if that is short of the rim

    @staticmethod
    def filled(radii: Floats, low: Floats, high: Floats) -> "Strip":
        """Where a blade has ended, and its angles are not finite, its place is kept free."""
        stands = np.isfinite(low) & np.isfinite(high)
        low, high = (np.interp(radii, radii[stands], side[stands]) for side in (low, high))
        return Strip(radii, low, high, inf if stands[-1] else float(radii[stands][-1]))

    @property
    def middles(self) -> Floats:
        return (self.low + self.high) / 2

    def turned(self, angle: float) -> "Strip":
        return replace(self, low=self.low + angle, high=self.high + angle)

    def holds(self, points: Floats) -> Flags:
        """Its edges included."""
        low, high = (np.interp(radii_of(points), self.radii, side) for side in (self.low, self.high))
        return (angles_of(points) - low + SLACK) % tau <= high - low + 2 * SLACK

    def sides(self, count: int = 60) -> list[Floats]:
        """Both, as (count, 2) points from the inside outward."""
        radii = np.linspace(self.radii[0], min(self.radii[-1], self.end), count)
        angles = [np.interp(radii, self.radii, side) for side in (self.low, self.high)]
        return [radii[:, None] * np.column_stack([np.cos(own), np.sin(own)]) for own in angles]
