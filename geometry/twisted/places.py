"""What lies at given points of a wheel with twisted blades: the walls' own directions, and the place in words."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.cylindrical import angles_of, at_angles, meridional, polar_axes, radii_of, rotate
from ...core.triangles import unit_vectors
from ..generated.places import REGION_WORDS, between_faces
from ..outline import lengths_along
from ..solid_mesh import BLADING, Part, Region
from .blades.strips import BladeShape
from .impeller import TwistedImpeller

if TYPE_CHECKING:
    from scipy.spatial import KDTree

ALONG, ACROSS = 240, 40  # samples of each blade


@dataclass(frozen=True, eq=False)
class Camber:
    """Samples of the blades' middle surfaces, one row each."""

    points: Floats
    headings: Floats  # towards the trailing edge
    normals: Floats  # towards the clockwise side
    thicknesses: Floats
    from_nose: Floats
    chords: Floats
    spans: Floats  # from 0 at the hub to 1 at the tip
    blades: Integers  # 0 on the full blade


def wall_gaps(wheel: TwistedImpeller, points: Floats) -> tuple[Floats, Floats]:
    """How far into the passage the points lie from the hub's wall and from the shroud's; negative inside a disc."""
    places = meridional(points)
    from_shroud = -wheel.tip.locate(places)[1] if wheel.shroud else np.full(len(points), np.inf)
    return wheel.hub.wall.locate(places)[1], from_shroud


def on_nearest_blade(wheel: TwistedImpeller, points: Floats) -> Camber:
    """The sample nearest to each point, on whichever blade round the wheel that is."""
    camber, tree = _camber(wheel)
    turns = np.floor(wheel.partings[0].angle_in_sector(points) / wheel.pitch)
    home = at_angles(meridional(points), angles_of(points) - turns * wheel.pitch)
    copies, rows = np.divmod(tree.query(home)[1], len(camber.points))
    turn = (turns + copies - _reach(wheel)) * wheel.pitch
    found = {name: values[rows] for name, values in vars(camber).items()}
    for name in ("points", "headings", "normals"):
        found[name] = at_angles(meridional(found[name]), angles_of(found[name]) + turn)
    return Camber(**found)


def surface_frames(wheel: TwistedImpeller, points: Floats, parts: Integers) -> Floats:
    """(n, 3, 3) right-handed frames whose rows are along, across and normal to each point's part.

    On a disc: with the gas along the meridian, round the hoop, and from the hub towards the shroud.
    On a blade: along the camber, from the hub to the tip, and towards the clockwise side.
    """
    along, across = np.empty_like(points), polar_axes(points)[:, 1].copy()
    for part, wall in ((Part.HUB, wheel.hub.wall), (Part.SHROUD, wheel.tip)):
        own = points[parts == part]
        along[parts == part] = at_angles(wall.tangent(wall.locate(meridional(own))[0]), angles_of(own))
    camber = on_nearest_blade(wheel, points[parts == Part.BLADES])
    along[parts == Part.BLADES] = camber.headings
    across[parts == Part.BLADES] = np.cross(camber.normals, camber.headings)
    return np.stack([along, across, np.cross(along, across)], axis=1)


def wall_depths(wheel: TwistedImpeller, points: Floats, parts: Integers) -> Floats:
    """Where each point lies through its part's wall: -1 to +1 along the normal of `surface_frames`."""
    below, above = np.zeros((2, len(points)))
    for disc, part in zip(wheel.discs, (Part.HUB, Part.SHROUD), strict=False):
        own = parts == part
        places = meridional(points[own])
        from_wall, from_back = -disc.side * disc.wall.locate(places)[1], disc.side * disc.back.locate(places)[1]
        from_back = np.minimum(from_back, places[:, 0] - wheel.bore_diameter / 2)
        below[own], above[own] = (from_back, from_wall)[:: disc.side]
    own = parts == Part.BLADES
    camber = on_nearest_blade(wheel, points[own])
    offsets = ((points[own] - camber.points) * camber.normals).sum(axis=1)
    below[own], above[own] = camber.thicknesses / 2 + offsets, camber.thicknesses / 2 - offsets
    return between_faces(below, above)


def streamwise(wheel: TwistedImpeller, points: Floats) -> tuple[Floats, Floats]:
    """How far points of the blades lie along the full blade, from 0 to 1, and the meridian's direction there."""
    camber = on_nearest_blade(wheel, points)
    hoop = polar_axes(points)[:, 1]
    direction = unit_vectors(camber.headings - (camber.headings * hoop).sum(axis=1, keepdims=True) * hoop)
    shares = camber.from_nose / camber.chords
    return np.where(camber.blades == 0, shares, 0.5), direction


def place_in_words(wheel: TwistedImpeller, point: Floats | tuple[float, float, float], region: Region) -> str:
    """Such as "splitter's leading edge, hub fillet", for a point on a face of the given region."""
    points, name = np.array([point], dtype=float), REGION_WORDS[Region(region)]
    from_hub, from_shroud = (float(gap[0]) for gap in wall_gaps(wheel, points))
    tolerance = 1e-3 * wheel.outer_diameter
    if region in BLADING:
        camber = on_nearest_blade(wheel, points)
        height = f" at {100 * camber.spans[0]:.0f} % of its span" * (region == Region.BLADE)
        return f"{_along_blade(wheel, points[0], camber)}, {name}{height}"
    if region in (Region.HUB_DISC, Region.SHROUD):
        gap = from_hub if region == Region.HUB_DISC else from_shroud
        return f"{name}, {_on_disc(wheel, points[0], region, gap > -tolerance / 2)}"
    if region in (Region.RIM, Region.DAISY_ROOT):
        return f"{name}, {'hub disc' if from_hub < tolerance else 'shroud' if from_shroud < tolerance else 'blade tip'}"
    if region == Region.BORE:
        (_, front), (_, back) = wheel.hub.corners
        share = (point[2] - back) / (front - back)
        return f"{name}, {'back end' if share < 0.25 else 'inlet end' if share > 0.75 else 'middle'}"
    return name


def _along_blade(wheel: TwistedImpeller, point: Floats, camber: Camber) -> str:
    owner, near = "splitter's " * bool(camber.blades[0]), 1.5 * wheel.blade_thickness + wheel.fillet_radius
    if camber.from_nose[0] < near:
        return f"{owner}leading edge"
    if camber.chords[0] - camber.from_nose[0] < near:
        return f"{owner}trailing edge"
    is_clockwise = (point - camber.points[0]) @ camber.normals[0] > 0
    side = "suction" if is_clockwise == wheel.turns_anticlockwise else "pressure"
    return f"{owner}{side} side at {100 * camber.from_nose[0] / camber.chords[0]:.0f} % of the chord"


def _on_disc(wheel: TwistedImpeller, point: Floats, region: Region, is_wetted: bool) -> str:
    if is_wetted:
        return "flow side"
    if region == Region.SHROUD:
        return "eye ring" if point[2] > wheel.blade_outline()[:, 1].max() else "outer side"
    (_, front), (_, back) = wheel.hub.corners
    if point[2] > (front + back) / 2 and radii_of(point) < wheel.hub.wall.at(wheel.hub.front)[0]:
        return "front face"
    return f"back face at radius {1e3 * radii_of(point):.3g} mm"


def _reach(wheel: TwistedImpeller) -> int:
    """How many pitches a blade may overhang its sector: a sixth of a turn."""
    return 1 + wheel.blade_count // 6


@lru_cache(maxsize=2)
def _camber(wheel: TwistedImpeller) -> tuple[Camber, "KDTree"]:
    from scipy.spatial import KDTree

    blades = [_samples(blade, index) for index, blade in enumerate(wheel.bare_blades)]
    camber = Camber(
        *(np.concatenate([own.reshape(-1, *own.shape[2:]) for own in field]) for field in zip(*blades, strict=True))
    )
    turns = wheel.pitch * np.arange(-_reach(wheel), _reach(wheel) + 1)
    return camber, KDTree(np.vstack([rotate(camber.points, turn) for turn in turns]))


def _samples(blade: BladeShape, index: int) -> tuple[np.ndarray, ...]:
    """The fields of `Camber`, as grids."""
    behind, ahead = blade.sides(ALONG, ACROSS)
    points = (behind + ahead) / 2
    headings, lengths = unit_vectors(np.gradient(points, axis=0)), lengths_along(points)
    normals = unit_vectors(np.cross(headings, np.gradient(points, axis=1)))
    thicknesses = np.abs(((behind - ahead) * normals).sum(axis=2))
    chords, spans = np.broadcast_arrays(lengths[-1], np.linspace(0, 1, ACROSS), lengths)[:2]
    return points, headings, normals, thicknesses, lengths, chords, spans, np.full(lengths.shape, index)
