"""The shape of one daisy cut: a round root, with straight flanks where it is deep enough to need them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import pi, tau

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Floats
from ...core.cylindrical import rotate
from ..lengths import millimetres
from .options import Daisy, Discs


@dataclass(frozen=True)
class DaisyCut:
    """The cut in one panel."""

    depth: float
    root_radius: float
    discs: Discs
    centre_radius: float  # of the root's circle, from the axis
    centre_angle: float
    lean: float  # of the flanks, clockwise from the radial direction

    @property
    def outer_radius(self) -> float:
        return self.centre_radius - self.root_radius + self.depth

    @property
    def words(self) -> str:
        return f"{millimetres(self.depth)} deep, {self.discs}"

    def edge(self, radius: float, count: int = 81) -> Floats:
        """(count, 2) evenly spaced points, anticlockwise, between the edge's two crossings of a radius."""
        return self.at(np.linspace(*self.ends(radius), count))

    def ends(self, radius: float) -> tuple[float, float]:
        """The two lengths along the edge at which it crosses a radius."""
        return -self._exit(radius, -1), self._exit(radius, 1)

    def at(self, travel: Floats) -> Floats:
        """(n, 2) points at lengths along the edge, anticlockwise from its deepest point."""
        angle = (travel / self.root_radius).clip(self.lean - pi / 2, self.lean + pi / 2)
        beyond = travel - angle * self.root_radius
        outward = self.centre_radius - self.root_radius * np.cos(angle) + beyond * np.sin(angle)
        across = self.root_radius * np.sin(angle) + beyond * np.cos(angle)
        return rotate(np.column_stack([outward, across]), self.centre_angle)

    def travel_to(self, plan: Floats) -> Floats:
        """The inverse of `at`."""
        angle, offset = self._nearest(plan)
        return angle * self.root_radius + offset.imag

    def inside(self, plan: Floats) -> Floats:
        """How far (n, 2) points lie inside the edge, in the metal that is taken away."""
        return self.root_radius - self._nearest(plan)[1].real

    def breaks(self, radius: float) -> Floats:
        """The lengths along the edge from a radius to the start of the root, to its end, and back to that radius."""
        start, end = self.ends(radius)
        return np.r_[start, (self.root_radius * (self.lean + np.array([-pi, pi]) / 2)).clip(start, end), end]

    def _nearest(self, plan: Floats) -> tuple[Floats, NDArray[np.complex128]]:
        """The direction of the edge's normal through each point, and the point from the root's centre in those axes."""
        outward, across = rotate(plan, -self.centre_angle).T
        from_centre = self.centre_radius - outward + 1j * across
        angle = self.lean + np.angle(from_centre * np.exp(-1j * self.lean)).clip(-pi / 2, pi / 2)
        return angle, from_centre * np.exp(-1j * angle)

    def _exit(self, radius: float, side: int) -> float:
        """The length along the edge from its deepest point to a radius."""
        centre, root = self.centre_radius, self.root_radius
        flank_start = pi / 2 + side * self.lean
        crossing = np.arccos(np.clip((centre**2 + root**2 - radius**2) / (2 * centre * root), -1, 1))
        if crossing <= flank_start:
            return float(root * crossing)
        outward = centre * np.sin(flank_start)
        gain = radius**2 - (centre**2 + root**2 - 2 * centre * root * np.cos(flank_start))
        return float(root * flank_start + np.sqrt(outward**2 + gain) - outward)


def daisy_keys(cut: DaisyCut | None) -> Daisy:
    """The table of a case that would give this cut."""
    return Daisy.model_construct(depth=cut.depth, root_radius=cut.root_radius, discs=cut.discs) if cut else Daisy()


def all_round(cuts: Sequence[DaisyCut], pitches: int) -> tuple[DaisyCut, ...]:
    """The cuts of one pitch, in every pitch."""
    turns = [tau * index / pitches for index in range(pitches)]
    return tuple(replace(cut, centre_angle=cut.centre_angle + turn) for turn in turns for cut in cuts)
