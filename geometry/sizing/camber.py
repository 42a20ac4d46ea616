"""The blade's centre line: one circular arc that meets both blade angles."""

from dataclasses import dataclass
from math import cos, inf, pi, sin, sqrt

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import angles_of

STRAIGHT = 1e-7  # curvature times the outer radius; the formulas below stay accurate down to this


@dataclass(frozen=True)
class Camber:
    """Starts on the x axis at the inlet radius and trails clockwise: the wheel turns anticlockwise seen from +z.

    A place is given by its length along the arc and its offset to the right, the side of a usual arc's centre.
    """

    inlet_radius: float
    outer_radius: float
    inlet_angle: float
    outlet_angle: float

    @property
    def curvature(self) -> float:
        """1/Rb from (3.18), whose printed numerator is a quarter of the true one."""
        inner, outer = self.inlet_radius, self.outer_radius
        curvature = 2 * (outer * cos(self.outlet_angle) - inner * cos(self.inlet_angle)) / (outer**2 - inner**2)
        return curvature if abs(curvature) * outer > STRAIGHT else STRAIGHT / outer

    @property
    def radius(self) -> float | None:
        return 1 / self.curvature if abs(self.curvature) * self.outer_radius > 2 * STRAIGHT else None

    @property
    def centre_radius(self) -> float | None:
        """(3.19)."""
        radius, outer = self.radius, self.outer_radius
        return None if radius is None else sqrt(radius**2 + outer**2 - 2 * radius * outer * cos(self.outlet_angle))

    @property
    def reach(self) -> float:
        """The largest radius that the arc attains before it turns back."""
        return inf if self.radius is None or self.centre_radius is None else abs(self.radius) + self.centre_radius

    @property
    def length(self) -> float:
        return float(self.length_at(self.outer_radius))

    def length_at(self, radius: Floats | float, offset: float = 0.0) -> Floats:
        """The length at which the arc, or a parallel to it, first gets to a radius within its reach."""
        scale = 1 - self.curvature * offset
        curvature, inlet = self.curvature / scale, self.inlet_radius
        outward, right = inlet * sin(self.inlet_angle), offset - inlet * cos(self.inlet_angle)
        gain = np.square(radius) - outward**2 - right**2
        bend = 1 + curvature * right - gain * curvature**2 / 4
        tangent_length = gain / (outward + np.sqrt(np.maximum(outward**2 + bend * gain, 0.0)))
        return 2 * np.arctan(curvature * tangent_length / 2) / self.curvature

    def heading(self, length: Floats | float) -> Floats:
        """(..., 2) unit tangents."""
        angle = self.inlet_angle - pi / 2 - self.curvature * np.asarray(length)
        return np.stack([np.cos(angle), np.sin(angle)], axis=-1)

    def point(self, length: Floats | float, offset: Floats | float = 0.0) -> Floats:
        """(..., 2) positions."""
        length = np.asarray(length, dtype=float)
        chord = 2 * np.sin(self.curvature * length / 2) / self.curvature
        right = self.heading(length)[..., ::-1] * (1, -1)
        on_arc = chord[..., None] * self.heading(length / 2) + (self.inlet_radius, 0.0)
        return on_arc + np.asarray(offset)[..., None] * right

    def polar_angle(self, radius: Floats | float) -> Floats:
        """Where the arc crosses a radius; it falls from 0 as the blade trails."""
        point = self.point(self.length_at(radius))
        angle = angles_of(point)
        return np.where(angle > 2 * pi / 3, angle - 2 * pi, angle)

    def locate(self, points: Floats) -> tuple[Floats, Floats]:
        """The length and the offset of (..., 2) points."""
        curvature, middle = self.curvature, self.length / 2
        heading, relative = self.heading(middle), points - self.point(middle)
        ahead, right = relative @ heading, relative @ (heading[1], -heading[0])
        length = middle + np.arctan2(curvature * ahead, 1 - curvature * right) / curvature
        from_centre = np.hypot(curvature * ahead, 1 - curvature * right)
        return length, (2 * right - curvature * (ahead**2 + right**2)) / (1 + from_centre)

    def distance(self, points: Floats) -> Floats:
        """From (..., 2) points to the arc, which starts at the inlet and runs on past the rim."""
        length, offset = self.locate(points)
        return np.where(length >= 0, np.abs(offset), np.linalg.norm(points - self.point(0.0), axis=-1))
