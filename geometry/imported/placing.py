"""Whether a body is a whole wheel or a sector, and its axis, once the case has had its say. For CAD and meshes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from ...core.errors import RomashkaError
from ..solid import as_point
from .axis import OFF_CENTRE, eccentricity, has_round_outline, whole_wheel_axis
from .circuits import encircles_axis
from .cut_surfaces import GAP
from .options import WheelFile
from .placement import Placement, point_text
from .sector import Sector, find_sector, sector_about
from .skin import Skin

SAME_DIRECTION = np.radians(0.5)
UNBALANCED = 0.005  # the centroid's distance from the axis, over the outer radius
CUT_AGAIN = "Cut both sides with the same surface, a whole number of pitches apart, or give the whole wheel."


@dataclass(frozen=True, eq=False)
class Placed:
    axis: Placement
    sector: Sector | None  # None for a whole wheel
    warnings: tuple[str, ...] = ()
    unbalance: float | None = None  # the centroid's distance from the axis in metres, if it is too far for a wheel


def place_body(skin: Skin, options: WheelFile, metres: float, axes: Callable[[], Iterable[Placement]]) -> Placed:
    """`metres` is the skin's unit, and `axes` lists those about which it may be a sector, the likeliest first."""
    stated = options.sectors
    said_sector = stated is not None and stated > 1
    round_axis = None if said_sector else whole_wheel_axis(skin)
    # A sector is round about its own bolt hole, so only a round outline settles the matter.
    plainly_whole = round_axis is not None and _is_plainly_whole(skin.placed(round_axis))
    if not plainly_whole and (sector := find_sector(skin, axes(), stated, metres)):
        return _placed_sector(skin, sector, options, metres)
    if not said_sector:
        return _placed_whole(skin, round_axis, options, metres)
    if (axis := whole_wheel_axis(skin)) and encircles_axis(skin.placed(axis)):
        raise RomashkaError(
            f"geometry.sectors is {stated}, which says that the file holds one sector, but it holds a whole wheel. "
            "Leave geometry.sectors out: symmetry is found from the shape."
        )
    raise RomashkaError(
        f"geometry.sectors is {stated}, but no two of its faces match when turned about any axis that was found. "
        f"{CUT_AGAIN} If they should match, set geometry.axis and geometry.origin."
    )


def stated_axis(options: WheelFile, metres: float) -> Placement:
    """The case's axis, with z and the file's origin for what it leaves out."""
    return Placement(options.direction() or (0.0, 0.0, 1.0), options.origin or (0.0, 0.0, 0.0)).scaled(1 / metres)


def _is_plainly_whole(skin: Skin) -> bool:
    return has_round_outline(skin) and encircles_axis(skin)


def _placed_sector(skin: Skin, sector: Sector, options: WheelFile, metres: float) -> Placed:
    stated, axis = options.sectors, _agreed_axis(sector.axis, options, skin.size, metres)
    if stated is not None and (sector.sectors != stated if sector.sectors else not sector.pitches(stated)):
        share = f", so the file holds one sector of {sector.sectors}" if sector.sectors else ""
        raise RomashkaError(
            f"geometry.sectors is {stated}, but the cut faces are {np.degrees(sector.angle):.4g}° apart{share}. "
            "Leave geometry.sectors out: it is found from the shape."
        )
    warnings = () if sector.is_matched else (_unmatched_warning(sector, stated, metres),)
    if np.dot(axis.axis, sector.axis.axis) < 0:  # the cuts change places
        sector = sector_about(skin, axis, stated, metres) or sector
    return Placed(axis, sector, warnings)


def _unmatched_warning(sector: Sector, stated: int | None, metres: float) -> str:
    """A slice of the wrong angle and a blade that is flush with a cut look alike, so only the user can tell."""
    points = sector.cuts.unmatched
    place = point_text(sector.axis.to_file(points[len(points) // 2]) * metres)
    fault = (
        f"the cut faces are {np.degrees(sector.angle):.4g}° apart, but {sector.cuts.unmatched_share:.1%} of them, "
        f"as at {place} in the file, has nothing against it in the next sector"
    )
    if stated is not None and stated == sector.sectors:
        return f"{fault.capitalize()}. It is solved as a free face; if it is part of a cut, the results are wrong."
    flush = f" Only if that is a true face of the wheel, flush with the cut, set geometry.sectors = {sector.sectors}."
    raise RomashkaError(f"{fault}. {CUT_AGAIN}{flush if sector.sectors else ''}")


def _agreed_axis(axis: Placement, options: WheelFile, size: float, metres: float) -> Placement:
    """A sector's axis in the case's sense and from its origin, or a refusal if the case names another line."""
    direction, turns = options.direction(), f"the cut faces turn about {axis.scaled(metres).text()}"
    if direction is not None and axis.tilt(direction) > SAME_DIRECTION:
        raise RomashkaError(
            f"geometry.axis is {Placement(direction).axis_text()}, but {turns}. Correct it or leave it out."
        )
    if direction is not None and np.dot(direction, axis.axis) < 0:
        axis = Placement(as_point(-np.array(axis.axis)), axis.origin)
    if options.origin is None or (origin := as_point(np.divide(options.origin, metres))) == axis.origin:
        return axis
    if axis.distance(np.array(origin)) > GAP * size:
        raise RomashkaError(f"geometry.origin is off the axis: {turns}. Leave it out.")
    return Placement(axis.axis, as_point(axis.to_file(axis.from_file(np.array(origin)) * (0, 0, 1))))


def _placed_whole(skin: Skin, found: Placement | None, options: WheelFile, metres: float) -> Placed:
    if found is None and (options.axis is None or options.origin is None):
        raise RomashkaError(
            "the shape is not round and balanced about any axis, so it is no whole wheel, and no two of its faces "
            f"match as the cuts of a sector do. If it is a sector: {CUT_AGAIN.lower()} If it is the whole part, set "
            "geometry.axis and geometry.origin."
        )
    axis, notes = _overridden_axis(skin, found, options, metres)
    if not encircles_axis(skin.placed(axis)):
        raise RomashkaError(
            f"the part does not go round its axis, {axis.scaled(metres).text()}, so it is no whole wheel, and no two "
            f"of its faces match as the cuts of a sector do. {CUT_AGAIN}"
        )
    offset, share = float(axis.distance(skin.centroid)) * metres, eccentricity(skin, axis)
    if share > UNBALANCED:
        notes.append(
            f"The centre of mass lies {offset * 1e3:.3g} mm off the axis, so the wheel is out of balance. "
            "Check the axis, and that the file holds all of the wheel."
        )
    return Placed(axis, None, tuple(notes), offset if share > OFF_CENTRE else None)


def _overridden_axis(
    skin: Skin, found: Placement | None, options: WheelFile, metres: float
) -> tuple[Placement, list[str]]:
    direction, known = options.direction(), found or Placement()
    differs = found is not None and direction is not None and found.tilt(direction) > SAME_DIRECTION
    mismatch = f"geometry.axis is {Placement(direction or known.axis).axis_text()}, but the shape turns about "
    mismatch += known.scaled(metres).text()
    if differs and options.origin is None:
        raise RomashkaError(f"{mismatch}. Leave geometry.axis out; to insist on it, set geometry.origin too.")
    origin = known.origin if options.origin is None else as_point(np.divide(options.origin, metres))
    return Placement(direction or known.axis, origin), [f"{mismatch}. The case's axis is used."] if differs else []
