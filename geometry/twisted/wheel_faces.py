"""The faces that bound one sector of a wheel with twisted blades."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import meridional
from ..brep.curves import Edge
from ..brep.shell import Face, faces_on
from ..brep.surfaces import Along, Surface, revolved_line, revolved_spline, ruled, through_grid
from ..outline import corner
from ..solid_mesh import Region
from .blades.fillet import SHROUD
from .blades.strips import BladeShape, Strip
from .contour import Contour
from .disc_rim import lay_out_rim
from .discs import Disc
from .impeller import TwistedImpeller
from .parting import Parting

EDGE_POINTS = 161
RAYS = 240
# The size of the elements on a blade's sides and on its rounded edges: over its thickness, and at least over D2.
SLENDERNESS, SMALLEST_SIZE = 3.0, 0.01
EDGE_SIZE, SMALLEST_EDGE_SIZE = 0.45, 0.002


@dataclass(frozen=True, eq=False)
class _Band:
    """One piece of a disc's section, which the sector sweeps into a face. A piece of the axis has no surface."""

    surface: Surface | None
    profile: Floats  # (n, 2) in (r, z)
    region: Region
    wetted: bool = False


def sector_faces(wheel: TwistedImpeller) -> list[Face]:
    """A side of the full blade comes first. The faces on the sector's cuts, and only those, are `Region.OTHER`."""
    faces: list[Face] = []
    rim_edges: list[Edge] = []
    for blade in wheel.blades:
        faces += _blade_faces(wheel, blade)
        rim_edges += [Edge(grid[end]) for end in (0, -1) for grid in _grids(blade.strips[end])]
        rim_edges += [] if wheel.shroud else faces[-1].edges[-1:]
    for disc in wheel.discs:
        rim = lay_out_rim(wheel, disc)
        bands = _bands(disc, wheel.parting(disc).polar, *meridional(rim.closing[[0, -1]]))
        faces += _disc_faces(bands, wheel.parting(disc), rim.flow_edges, rim.back_edges, rim.closing) + rim.daisy_faces
        rim_edges += rim.rim_edges
    return faces + faces_on(_rim_surface(wheel), rim_edges, Region.RIM)


def _grids(strip: Strip) -> list[Floats]:
    return [grid for grid in (strip.blade, strip.hub_fillet, strip.shroud_fillet) if grid.shape[1] > 1]


def _blade_faces(wheel: TwistedImpeller, blade: BladeShape) -> list[Face]:
    """With an open wheel's tip last. Elements far longer than the blade is thick would dent it."""
    hub, tip = (float(np.median(blade.curves(index).thicknesses)) for index in (0, -1))
    on_sides, on_tip = (max(SLENDERNESS * one, SMALLEST_SIZE * wheel.outer_diameter) for one in (hub, tip))
    on_edges = max(EDGE_SIZE * (hub + tip) / 2, SMALLEST_EDGE_SIZE * wheel.outer_diameter)
    faces = [face for strip in blade.strips for face in _strip_faces(strip, on_sides if strip.is_side else on_edges)]
    return faces if wheel.shroud else [*faces, _tip_face(wheel, blade, on_tip)]


def _strip_faces(strip: Strip, size: float) -> list[Face]:
    regions, faces = (Region.BLADE, Region.HUB_FILLET, Region.SHROUD_FILLET), []
    for grid, region in zip(_grids(strip), regions, strict=False):
        edges = [Edge(grid[0]), Edge(grid[-1]), *(Edge(grid[:, end], shares=strip.shares) for end in (0, -1))]
        limit = size if region == Region.BLADE else np.inf
        faces.append(Face(through_grid(grid, strip.shares), edges, region, True, limit))
    return faces


def _tip_face(wheel: TwistedImpeller, blade: BladeShape, size: float) -> Face:
    """Its last edge lies on the rim."""
    lines = blade.toes(SHROUD)
    edges = [Edge(line, shares=strip.shares) for line, strip in zip(lines, blade.strips, strict=True)]
    surface = _revolved(wheel.tip, wheel.partings[0].polar)
    return Face(surface, [*edges, Edge.arc(lines[0][0], lines[-1][-1])], Region.BLADE, True, size)


def _revolved(contour: Contour, polar: Along) -> Surface:
    return revolved_spline(contour.spline.t, contour.spline.c, polar, lambda at: contour.locate(meridional(at))[0])


def _rim_surface(wheel: TwistedImpeller) -> Surface:
    rim, reach = wheel.rim, np.array([-0.25, 0.4]) * wheel.outer_diameter
    profile = rim.point + reach[:, None] * rim.direction
    return revolved_spline(np.repeat(reach, 2), profile, wheel.partings[0].polar, lambda at: rim.along(meridional(at)))


def _bands(disc: Disc, polar: Along, wall_end: Floats, back_end: Floats) -> list[_Band]:
    """From the rim along the flow wall, round the front, and along the back to the rim again."""
    wall = disc.wall.at(np.linspace(disc.wall.locate(wall_end)[0], disc.front, EDGE_POINTS))
    back = disc.back.at(np.linspace(disc.back_front, disc.back.locate(back_end)[0], EDGE_POINTS))
    bands = [_Band(_revolved(disc.wall, polar), wall, disc.region, wetted=True)]
    for start, end in pairwise([corner(wall[-1]), *disc.corners, corner(back[0])]):
        surface = revolved_line(start, end, polar) if start[0] or end[0] else None
        region = Region.BORE if (start, end) == disc.corners else disc.region
        bands.append(_Band(surface, np.linspace(start, end, EDGE_POINTS), region))
    return [*bands, _Band(_revolved(disc.back, polar), back, disc.region)]


def _disc_faces(
    bands: list[_Band], parting: Parting, flow_edges: list[Edge], back_edges: list[Edge], closing: Floats
) -> list[Face]:
    sides = [[Edge(parting.on_side(band.profile, side)) for band in bands] for side in (0, 1)]
    joints = [
        [Edge.arc(one.points[-1], other.points[-1])] if band.profile[-1, 0] else []
        for band, one, other in zip(bands[:-1], *sides, strict=False)
    ]
    ends = [flow_edges, *joints, back_edges]
    faces = [
        Face(band.surface, [sides[0][at], sides[1][at], *ends[at], *ends[at + 1]], band.region, band.wetted)
        for at, band in enumerate(bands)
        if band.surface
    ]
    heights = np.concatenate([band.profile[:, 1] for band in bands])
    for side, edges in enumerate(sides):
        surface = _parting_surface(parting, side, heights.min(), heights.max())
        faces.append(Face(surface, [*edges, Edge(parting.on_side(meridional(closing), side))], Region.OTHER))
    return faces


def _parting_surface(parting: Parting, side: int, low: float, high: float) -> Surface:
    slopes = np.linspace(parting.angles.t[0], parting.angles.t[-1], RAYS)
    heights = np.array([low, high]) + np.array([-0.05, 0.05]) * (high - low)
    radii = parting.centre[0] - slopes[:, None] * (parting.centre[1] - heights)
    lines = parting.on_side(np.stack(np.broadcast_arrays(radii, heights), axis=-1), side)
    scale = parting.centre[1] - (low + high) / 2
    return ruled(scale * slopes, lines, lambda at: scale * parting.slopes(meridional(at)))
