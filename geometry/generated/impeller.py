"""A closed wheel with every dimension known, and its outlines."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from math import atan2, pi

import numpy as np

from ...core.arrays import Floats
from ..daisy.scallop import DaisyCut, daisy_keys
from ..outline import Step, as_polygon, corner, lines
from ..sizing.method import FlowPath, Sizing
from ..sizing.passage import Passage, Wall, lay_out_passage
from .blade_row import BladeRow
from .dimensions import Dimensions, Erosion

NOSE_LENGTH = 0.25  # of the inlet width: the hub's straight part ahead of its bend


@dataclass(frozen=True)
class Impeller(FlowPath, BladeRow):
    """Made by `design_impeller`; the fields are those of `Dimensions`. Outlines are closed (n, 2) polygons."""

    bore_diameter: float
    hub_disc_thickness: float
    hub_disc_rim_thickness: float
    shroud_thickness: float
    shroud_rim_thickness: float
    eye_ring_thickness: float
    eye_ring_length: float
    fillet_radius: float
    daisy: DaisyCut | None = None
    full_wheel: bool = False
    warnings: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()  # the keys that a drawing leaves out
    sizing: Sizing | None = field(default=None, compare=False)
    erosion: Erosion = Erosion()  # noqa: RUF009 (it is frozen)
    new: "Impeller | None" = None  # the wheel before that erosion

    # What a wheel with twisted blades may have otherwise.
    is_closed = turns_anticlockwise = True
    splitter_count = 0

    @property
    def blade_volume(self) -> float:
        """Of all blades, without fillets: the blade's height over its plan, strip by strip across its thickness."""
        offsets = self.blade_thickness / 2 * np.sin((np.arange(24) + 0.5) * pi / 24 - pi / 2)
        widths = np.sqrt(self.blade_thickness**2 / 4 - offsets**2) * pi / 24
        areas = [self._area_at(offset) for offset in offsets.tolist()]
        return self.blade_count * float(widths @ areas)

    @cached_property
    def passage(self) -> Passage:
        return lay_out_passage(self)

    @cached_property
    def shroud_back(self) -> Wall:
        """The shroud's outer side: the eye ring blends into the cone with no corner."""
        root, outer = self.passage.shroud.cone_start, self.outer_diameter / 2
        tip = (outer, self.outlet_width + self.shroud_rim_thickness)
        sweep = atan2(outer - root[0], root[1] + self.shroud_thickness - tip[1])
        thinner, thicker = sorted((self.shroud_thickness, self.eye_ring_thickness))
        bend = max(self.shroud_bend_radius - (thinner + thicker) / 2, self.shroud_bend_radius / 3)
        return Wall.through(self.eye_diameter / 2 + self.eye_ring_thickness, bend, sweep, tip)

    @property
    def nose_height(self) -> float:
        """z of the hub's front face."""
        return self.hub_bend_radius + NOSE_LENGTH * (self.new or self).inlet_width

    @property
    def eye_height(self) -> float:
        """z of the eye ring's front face."""
        bends = max(self.passage.shroud.bend_height, self.shroud_back.bend_height, self.nose_height)
        return bends + self.eye_ring_length

    def back_face(self) -> list[Step]:
        """The hub disc's back, from the rim to the bore. It thickens and then runs flat, so it has no inside corner."""
        rim = (self.outer_diameter / 2, -self.hub_disc_rim_thickness)
        root = [(self.hub_diameter / 2, -self.hub_disc_thickness)] * (self.hub_disc_thickness > -rim[1])
        return lines(rim, *root, (self.bore_diameter / 2, -self.hub_disc_thickness))

    def back_height(self, radii: Floats) -> Floats:
        """z of the hub disc's back."""
        ends = (self.hub_diameter / 2, self.outer_diameter / 2)
        return -np.interp(radii, ends, (self.hub_disc_thickness, self.hub_disc_rim_thickness))

    def nose_length_at(self, heights: Floats | float) -> Floats:
        """How far along the camber the leaning leading edge lies at a height."""
        (_, low), (radius, high) = self.passage.edge_on_hub, self.passage.edge_on_shroud
        return self.camber.length_at(radius) * (heights - low) / (high - low)

    def disc_heights(self, name: str, radii: Floats) -> tuple[Floats, Floats]:
        """z of the lower and the upper side of the "hub" disc or the "shroud", near the rim."""
        if name == "hub":
            return self.back_height(radii), np.zeros_like(radii)
        low, high = (np.array(list(map(wall.height, radii))) for wall in (self.passage.shroud, self.shroud_back))
        return low, high

    def _area_at(self, offset: float) -> float:
        """Of the blade's slice at an offset from its camber."""
        camber, half = self.camber, self.blade_thickness / 2
        nose = half - np.sqrt(half**2 - offset**2)
        edges = np.linspace(nose - half, camber.length_at(camber.outer_radius, offset), 401)
        lengths = (edges[1:] + edges[:-1]) / 2
        radii = np.linalg.norm(camber.point(lengths, offset), axis=1)
        low, high = (np.array(list(map(wall.height, radii))) for wall in (self.passage.hub, self.passage.shroud))
        behind_low, behind_high = (lengths - nose - self.nose_length_at(heights) for heights in (low, high))
        total = np.abs(behind_low) + np.abs(behind_high) + np.finfo(float).tiny
        filled = (behind_low.clip(0) + behind_high.clip(0)) / total
        return float((filled * (high - low)).sum() * (edges[1] - edges[0]) * (1 - camber.curvature * offset))

    def hub_outline(self) -> Floats:
        """In (r, z)."""
        wall = self.passage.hub.outward(self.nose_height, self.outer_diameter / 2)
        return as_polygon([*wall, *self.back_face(), ((self.bore_diameter / 2, self.nose_height),)])

    def shroud_outline(self) -> Floats:
        """In (r, z)."""
        ends = self.eye_height, self.outer_diameter / 2
        return as_polygon([*self.passage.shroud.outward(*ends), *self.shroud_back.inward(*ends)])

    def blade_outline(self) -> Floats:
        """The blade turned into the (r, z) plane."""
        hub, shroud, outer = self.passage.hub, self.passage.shroud, self.outer_diameter / 2
        along_hub = [(radius, hub.height(radius)) for radius in np.linspace(self.inlet_diameter / 2, outer, 60)]
        radii = np.linspace(outer, self.passage.edge_on_shroud[0], 60)
        return np.array([*along_hub, *((radius, shroud.height(radius)) for radius in radii), along_hub[0]])

    def leading_edge(self) -> Floats:
        """Its ends on the hub and on the shroud, in (r, z)."""
        return np.array([self.passage.edge_on_hub, self.passage.edge_on_shroud])

    def camber_line(self) -> Floats:
        """Of the first blade, in (x, y), from the inlet to the rim."""
        return self.camber.point(np.linspace(0, self.camber.length, 80))

    def blade_section(self) -> Floats:
        """The first blade at the hub, in (x, y), turned off at the rim."""
        outer, half, camber = self.outer_diameter / 2, self.blade_thickness / 2, self.camber
        lengths = np.linspace(half, camber.length_at(min(outer + half, camber.reach)), 400)
        left, right = (side[np.hypot(*side.T) <= outer] for side in (camber.point(lengths, at) for at in (-half, half)))
        tip = camber.point(half) - half * camber.heading(half)
        nose = as_polygon([(corner(tip), corner(right[0])), (corner(left[0]),)])[:-1]
        return np.vstack([nose, right, left[::-1]])

    def daisy_outline(self) -> Floats:
        """The edge of the cut ahead of the first blade, in (x, y), from rim to rim; empty without a cut."""
        return self.daisy.edge(self.outer_diameter / 2) if self.daisy else np.empty((0, 2))

    def as_dimensions(self) -> Dimensions:
        """The keys of a case that would give this wheel, with every default filled in."""
        new = self.new or self
        values = {one.name: getattr(new, one.name) for one in fields(new) if one.name in Dimensions.model_fields}
        return Dimensions.model_construct(**values | {"daisy": daisy_keys(self.daisy), "erosion": self.erosion})
