"""The faces that bound one sector of a sized wheel."""

from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import radii_of
from ..brep.curves import Edge
from ..brep.shell import Face
from ..brep.surfaces import Surface, revolved_line, revolved_rim, revolved_wall, through_grid, upright
from ..outline import Corner
from ..sizing.passage import Wall
from ..solid_mesh import Region
from .blade import Strip, blade_strips, no_fillet
from .disc_rim import DiscRim, lay_out_rim
from .impeller import Impeller
from .sector import angle_in_sector, parting_angle, parting_points, parting_radii

EDGE_POINTS = 129
MIN_BAND_WIDTH = 0.004  # of the outer diameter: a wall is not split into faces this close to a fillet


@dataclass(frozen=True, eq=False)
class _Band:
    """One piece of a disc's section, which the sector sweeps into a face."""

    surface: Surface
    profile: Floats  # (n, 2) in (r, z)
    wetted: bool = False


def sector_faces(wheel: Impeller) -> list[Face]:
    """The bore comes first. The four faces on the sector's cuts, and only those, are `Region.OTHER`."""
    strips = blade_strips(wheel)
    faces = [face for strip in strips for face in _strip_faces(strip)]
    rim_edges = [Edge(grid[-1]) for strip in strips[::2] for grid in _grids(strip)]
    for region in (Region.HUB_DISC, Region.SHROUD):
        toes = [(strip.hub_fillet if region == Region.HUB_DISC else strip.shroud_fillet)[:, -1] for strip in strips]
        rim = lay_out_rim(wheel, region, toes)
        bands = (_hub_bands if region == Region.HUB_DISC else _shroud_bands)(wheel, np.vstack(toes), rim.inner_radius)
        faces += _disc_faces(wheel, bands, rim, region) + rim.daisy_faces
        rim_edges += rim.rim_edges
    outer = wheel.outer_diameter / 2
    faces.append(Face(revolved_rim(outer, -outer, outer, partial(_polar, wheel)), rim_edges, Region.RIM))
    return sorted(faces, key=lambda face: face.region != Region.BORE)


def _polar(wheel: Impeller, points: Floats) -> Floats:
    return parting_angle(wheel, radii_of(points)) + angle_in_sector(wheel, points)


def _grids(strip: Strip) -> list[Floats]:
    return [grid for grid in (strip.blade, strip.hub_fillet, strip.shroud_fillet) if grid.shape[1] > 1]


def _strip_faces(strip: Strip) -> list[Face]:
    regions = (Region.BLADE, Region.HUB_FILLET, Region.SHROUD_FILLET)
    return [
        Face(through_grid(grid), [Edge(side) for side in (grid[0], grid[-1], grid[:, 0], grid[:, -1])], region, True)
        for grid, region in zip(_grids(strip), regions, strict=False)
    ]


def _hub_bands(wheel: Impeller, toe: Floats, end: float) -> list[_Band]:
    """From the rim along the flow wall, then through the bore and along the back to the rim again."""
    front = [(wheel.hub_diameter / 2, wheel.nose_height), (wheel.bore_diameter / 2, wheel.nose_height)]
    back = [step[-1] for step in wheel.back_face()[:0:-1]]
    corners = [*front, *back, (end, float(wheel.back_height(np.array(end))))]
    return _flow_bands(wheel, wheel.passage.hub, wheel.nose_height, end, toe) + _line_bands(wheel, corners)


def _shroud_bands(wheel: Impeller, toe: Floats, end: float) -> list[_Band]:
    """From the rim along the flow wall, then over the eye ring and along the outer side to the rim again."""
    wall, back, top = wheel.passage.shroud, wheel.shroud_back, wheel.eye_height
    breaks = [back.bend_height - top, 0.0, back.bend_length, float(back.length_to(end, back.height(end)))]
    outer_side = [_wall_band(wheel, back, first, last) for first, last in pairwise(breaks)]
    eye_face = _line_bands(wheel, [(wall.radius, top), (back.radius, top)])
    return _flow_bands(wheel, wall, top, end, toe) + eye_face + outer_side


def _flow_bands(wheel: Impeller, wall: Wall, top: float, end: float, toe: Floats) -> list[_Band]:
    """The blade stands on one face, so that no edge between two crosses a fillet and leaves a sliver."""
    clear = wall.length_to(radii_of(toe), toe[:, 2]).min() - MIN_BAND_WIDTH * wheel.outer_diameter
    breaks = [length for length in (wall.bend_height - top, 0.0, wall.bend_length) if length < clear]
    if not breaks or np.abs(angle_in_sector(wheel, toe)).max() > 0.499 * wheel.pitch:
        raise no_fillet(wheel)
    breaks.append(float(wall.length_to(end, wall.height(end))))
    bands = [_wall_band(wheel, wall, first, last) for first, last in pairwise(breaks)]
    return [_Band(band.surface, band.profile[::-1], wetted=True) for band in bands[::-1]]


def _wall_band(wheel: Impeller, wall: Wall, first: float, last: float) -> _Band:
    profile = wall.at(np.linspace(first, last, EDGE_POINTS if last > 0 else 2))[0]
    return _Band(revolved_wall(wall, first, last, partial(_polar, wheel)), profile)


def _line_bands(wheel: Impeller, corners: list[Corner]) -> list[_Band]:
    return [
        _Band(
            revolved_line(start, end, partial(_polar, wheel)),
            np.linspace(start, end, 2 if start[0] == end[0] else EDGE_POINTS),
        )
        for start, end in pairwise(corners)
    ]


def _disc_faces(wheel: Impeller, bands: list[_Band], rim: DiscRim, region: Region) -> list[Face]:
    sides = [
        [Edge(np.column_stack([parting_points(wheel, band.profile[:, 0], side), band.profile[:, 1]])) for band in bands]
        for side in (-1, 1)
    ]
    joints = [[Edge.arc(one.points[-1], other.points[-1])] for one, other in zip(*sides, strict=True)][:-1]
    ends = [rim.flow_edges, *joints, rim.back_edges]
    faces = []
    for index, band in enumerate(bands):
        edges = [sides[0][index], sides[1][index], *ends[index], *ends[index + 1]]
        is_bore = (band.profile[:, 0] == wheel.bore_diameter / 2).all()
        faces.append(Face(band.surface, edges, Region.BORE if is_bore else region, band.wetted))
    places = parting_radii(wheel, 2 * EDGE_POINTS)
    for side, edges in zip((-1, 1), sides, strict=True):
        closing = Edge.line(edges[0].points[0], edges[-1].points[-1])
        faces.append(
            Face(upright(places, parting_points(wheel, places, side), radii_of), [*edges, closing], Region.OTHER)
        )
    return faces
