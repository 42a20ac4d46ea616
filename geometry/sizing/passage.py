"""The flow passage in the meridional (r, z) plane. The hub's wall runs out along z = 0, and gas enters from +z."""

from dataclasses import dataclass
from math import asin, atan2, cos, hypot, pi, sin, sqrt, tan

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from ..outline import Corner, Step, lines
from .method import FlowPath


@dataclass(frozen=True)
class Wall:
    """A cylinder that runs down into a bend, which runs out into a cone."""

    radius: float  # of the cylinder
    bend_radius: float
    bend_height: float  # z of the bend's centre, where the cylinder ends
    sweep: float  # of the bend; a right angle makes the cone flat

    @classmethod
    def through(cls, radius: float, bend_radius: float, sweep: float, on_cone: Corner) -> "Wall":
        height = on_cone[1] + (bend_radius - (radius + bend_radius - on_cone[0]) * cos(sweep)) / sin(sweep)
        return cls(radius, bend_radius, height, sweep)

    def on_bend(self, angle: float) -> Corner:
        return self.radius + self.bend_radius * (1 - cos(angle)), self.bend_height - self.bend_radius * sin(angle)

    @property
    def cone_start(self) -> Corner:
        return self.on_bend(self.sweep)

    @property
    def bend_length(self) -> float:
        return self.bend_radius * self.sweep

    def at(self, lengths: Floats) -> tuple[Floats, Floats]:
        """(n, 2) points and unit tangents at lengths along the wall, counted from the start of the bend."""
        angles = (lengths / self.bend_radius).clip(0, self.sweep)
        tangents = np.column_stack([np.sin(angles), -np.cos(angles)])
        on_bend = self.on_bend(0) + self.bend_radius * np.column_stack([1 - np.cos(angles), -np.sin(angles)])
        return on_bend + (lengths - self.bend_radius * angles)[:, None] * tangents, tangents

    def length_to(self, radii: Floats | float, heights: Floats | float) -> Floats:
        """The inverse of `at`."""
        angles = self.locate(radii, heights)[1]
        outward, down = radii - self.radius - self.bend_radius, self.bend_height - heights
        return self.bend_radius * angles + outward * np.sin(angles) + down * np.cos(angles)

    def height(self, radius: float) -> float:
        """z of the wall; inside the cylinder, that of the bend's start."""
        start = self.cone_start
        if radius >= start[0]:
            return start[1] - (radius - start[0]) / tan(self.sweep)
        inward = min(self.radius + self.bend_radius - radius, self.bend_radius)
        return self.bend_height - sqrt(self.bend_radius**2 - inward**2)

    def locate(self, radii: Floats | float, heights: Floats | float) -> tuple[Floats, Floats]:
        """The distance from the wall, positive towards the bend's centre, and the angle of that normal from r."""
        inward, down = self.radius + self.bend_radius - radii, self.bend_height - heights
        angle = np.arctan2(down, inward)
        angle = np.where(angle < self.sweep / 2 - pi, self.sweep, angle).clip(0, self.sweep)
        return self.bend_radius - inward * np.cos(angle) - down * np.sin(angle), angle

    def outward(self, top: float, outer_radius: float) -> list[Step]:
        """From the cylinder at height `top` to the cone at `outer_radius`."""
        start = lines((self.radius, top), self.on_bend(0))
        bend = (self.on_bend(self.sweep / 2), self.cone_start)
        return [*start, bend, ((outer_radius, self.height(outer_radius)),)]

    def inward(self, top: float, outer_radius: float) -> list[Step]:
        """The same path backwards."""
        start = lines((outer_radius, self.height(outer_radius)), self.cone_start)
        return [*start, (self.on_bend(self.sweep / 2), self.on_bend(0)), ((self.radius, top),)]


@dataclass(frozen=True)
class Passage:
    """Both walls, and the ends of the leading edge on them."""

    hub: Wall
    shroud: Wall
    edge_on_hub: Corner
    edge_on_shroud: Corner


def lay_out_passage(path: FlowPath) -> Passage:
    """Place the shroud so that the circle inscribed in the passage at D1 has the diameter b1."""
    hub = Wall(path.hub_diameter / 2, path.hub_bend_radius, path.hub_bend_radius, pi / 2)
    inlet, half_width = path.inlet_diameter / 2, path.inlet_width / 2
    short_of_flat = max(hub.cone_start[0] - inlet, 0.0)
    rise = hub.bend_radius - half_width
    centre = (inlet, hub.bend_radius - sqrt(rise**2 - short_of_flat**2) if short_of_flat else half_width)
    shroud, angle = _shroud_touching(path, centre)
    if not abs(shroud.sweep - pi / 2) < pi / 4 or shroud.cone_start[0] > 0.45 * path.outer_diameter:
        raise _no_shroud()
    touch = (centre[0] + half_width * cos(angle), centre[1] + half_width * sin(angle))
    return Passage(hub, shroud, (inlet, hub.height(inlet)), touch)


def _shroud_touching(path: FlowPath, centre: Corner) -> tuple[Wall, float]:
    """The shroud's wall, and the direction from the circle's centre to the point where it touches."""
    eye, bend, half_width = path.eye_diameter / 2, path.shroud_bend_radius, path.inlet_width / 2
    tip = (path.outer_diameter / 2, path.outlet_width)
    sweep = _tangent_sweep(centre, -half_width, tip)
    inward = eye + bend - centre[0]
    if inward <= (bend + half_width) * cos(sweep):
        return Wall.through(eye, bend, sweep, tip), sweep
    height = centre[1] + sqrt((bend + half_width) ** 2 - inward**2)
    wall = Wall(eye, bend, height, _tangent_sweep((eye + bend, height), bend, tip))
    return wall, atan2(height - centre[1], inward)


def _tangent_sweep(centre: Corner, radius: float, tip: Corner) -> float:
    """The normal's angle on the line from the tip that passes under a circle, or over it if the radius is negative."""
    outward, down = tip[0] - centre[0], centre[1] - tip[1]
    if outward <= abs(radius):
        raise _no_shroud()
    return atan2(outward, down) + asin(radius / hypot(outward, down))


def _no_shroud() -> RomashkaError:
    return RomashkaError(
        "The shroud cannot run smoothly from the eye to the rim. Make geometry.shroud_bend_radius or "
        "geometry.eye_diameter smaller, or geometry.inlet_width closer to geometry.outlet_width."
    )
