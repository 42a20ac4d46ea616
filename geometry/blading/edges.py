"""Tell round, cut and sharp edges apart, and give a blade's sections the ends that a solid can be built on."""

from itertools import pairwise

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import meridional
from ..outline import lengths_along
from .gas_path import Blade
from .loops import EDGE_ZONE, MOST_BASE_SLANT, Loop
from .meridian import interpolated

THINNEST_EDGE = 1e-3  # of the diameter
_LEAST_CORNER, _LEAST_WEDGE_TURN = 12.0, 120.0  # degrees
# The least turn of a base's two corners together, and the most beside them as a share of the blunter one's.
_BASES = ((160.0, 0.3), (100.0, 0.08))


def finished(name: str, loops: list[Loop], marks: list[Floats | None], diameter: float, notes: list[str]) -> Blade:
    """`marks` are the corners of each trailing edge, where the file gives them."""
    changes: set[str] = set()
    opened = [_opened(loop, mark, diameter, changes) for loop, mark in zip(loops, marks, strict=True)]
    is_round = any(is_closed for _, is_closed in opened)
    if is_round and not all(is_closed for _, is_closed in opened):
        changes.add("trailing edge is round in some sections and cut in others; all are made round")
    notes += [f"In {name}, the {change}." for change in sorted(changes)]
    sections = [_closed_round(points) if is_round and not is_closed else points for points, is_closed in opened]
    return Blade(tuple(sections), is_round)


def _opened(loop: Loop, marks: Floats | None, diameter: float, changes: set[str]) -> tuple[Floats, bool]:
    """The section from its trailing edge, and whether that is round."""
    count, thinnest = len(loop.points), min(THINNEST_EDGE * diameter, loop.thickness / 2)
    trailing = _marked_corners(loop, marks) or _corners(loop, 0)
    last, first = trailing or (_tip(loop),) * 2
    order = (first + np.arange((last - first - 1) % count + 2)) % count
    points = loop.points[order]
    if leading := _corners(loop, loop.nose):
        changes.add(f"{'sharp' if leading[0] == leading[1] else 'square'} leading edge is rounded")
        before, after = ((corner - first) % count for corner in leading)
        sides = _thick_enough(points[before::-1], points[after:], thinnest)
        one, other = _rounded(*sides)
        points = np.vstack([one[::-1], other[1:]])
    if trailing and np.linalg.norm(points[0] - points[-1]) < thinnest / 3:
        changes.add(f"sharp trailing edge is cut off where it is {THINNEST_EDGE * diameter * 1e3:.2g} mm thick at most")
        one, other = _thick_enough(*_halves(points), thinnest)
        points = np.vstack([one, other[-2::-1]])
    return points, trailing is None


def _corners(loop: Loop, end: int) -> tuple[int, int] | None:
    """Where the loop enters and leaves a straight base at that end: one point for a wedge, None for a round edge."""
    outline, turns = loop.outline.tolist(), loop.turns()
    depths = np.abs(loop.plane[outline, 0] - loop.plane[end, 0])
    ring = np.roll(np.arange(len(outline)), -int(depths.argmax()))
    near = ring[depths[ring] < EDGE_ZONE * depths.max()]
    pairs = pairwise(int(index) for index in near if turns[index] > _LEAST_CORNER)
    bases = [(outline[one], outline[other]) for one, other in pairs if _is_base(turns, one, other)]
    slants = [np.linalg.norm(np.diff(meridional(loop.points[list(base)]), axis=0)) for base in bases]
    if len(bases) == 1 and slants[0] < MOST_BASE_SLANT * loop.thickness:
        return bases[0]
    sharpest = int(near[turns[near].argmax()])
    return (outline[sharpest],) * 2 if turns[sharpest] > _LEAST_WEDGE_TURN else None


def _is_base(turns: Floats, one: int, other: int) -> bool:
    """A coarsely drawn round edge has corners too, but the points beside them turn as well."""
    between = turns[(one + np.arange(1, (other - one) % len(turns))) % len(turns)]
    beside = np.abs(turns[[one - 1, (other + 1) % len(turns)]]).max() / turns[[one, other]].min()
    turn = turns[one] + turns[other]
    is_square = any(turn > least and beside < most for least, most in _BASES)
    return is_square and abs(between.sum()) < 2 * _LEAST_CORNER


def _marked_corners(loop: Loop, marks: Floats | None) -> tuple[int, int] | None:
    """Marks count only at the outlet and on a straight base; a round edge between them is kept."""
    if marks is None:
        return None
    count = len(loop.points)
    nearest = (int(np.linalg.norm(loop.points - mark, axis=1).argmin()) for mark in marks)
    last, first = sorted(nearest, key=lambda index: (index - loop.nose) % count)
    base = (last + np.arange((first - last) % count + 1)) % count
    is_straight = lengths_along(loop.points[base])[-1] <= 1.02 * np.linalg.norm(marks[0] - marks[1])
    return (last, first) if is_straight and 0 in base and len(base) < count / 3 else None


def _tip(loop: Loop) -> int:
    """Of a round trailing edge: the point farthest from the middle of the blade a little way upstream."""
    tip = 0
    for _ in range(4):
        points = np.roll(loop.points, -tip, axis=0)
        points = np.vstack([points, points[:1]])
        stations = lengths_along(points)
        reach = max(0.03 * stations[-1], min(3 * loop.thickness, 0.15 * stations[-1]))
        middle = interpolated(np.array([reach, stations[-1] - reach]), stations, points).mean(axis=0)
        is_near = np.minimum(stations, stations[-1] - stations) < reach
        tip = (tip + int((np.linalg.norm(points - middle, axis=1) * is_near).argmax())) % len(loop.points)
    return tip


def _halves(points: Floats) -> tuple[Floats, Floats]:
    """Each from the trailing edge to the point that they share."""
    middle = int(np.linalg.norm(points - points[0], axis=1).argmax())
    return points[: middle + 1], points[: middle - 1 : -1]


def _closed_round(points: Floats) -> Floats:
    one, other = _rounded(*_halves(points))
    return np.vstack([one, other[-2::-1]])


def _shortened(side: Floats, length: float) -> Floats:
    """Without that much of its start, and without a sliver of a first step."""
    stations = lengths_along(side)
    following = min(int(np.searchsorted(stations, length, side="right")), len(side) - 1)
    if stations[following] - length < 0.2 * (stations[following] - stations[following - 1]):
        following = min(following + 1, len(side) - 1)
    return np.vstack([interpolated(length, stations, side), side[following:]])


def _thick_enough(one: Floats, other: Floats, thickness: float) -> tuple[Floats, Floats]:
    """Two sides that start at an edge, cut back until they are that far apart."""
    if np.linalg.norm(one[0] - other[0]) >= thickness / 3:
        return one, other
    stations = lengths_along(one), lengths_along(other)
    lengths = np.linspace(0, min(stations[0][-1], stations[1][-1]) / 2, 1000)
    gaps = np.linalg.norm(interpolated(lengths, stations[0], one) - interpolated(lengths, stations[1], other), axis=1)
    length = float(np.interp(thickness, np.maximum.accumulate(gaps), lengths))
    return _shortened(one, length), _shortened(other, length)


def _rounded(one: Floats, other: Floats) -> tuple[Floats, Floats]:
    """Two sides that start at the corners of a base, made to start at its middle; the camber keeps its length."""
    tip, base = (one[0] + other[0]) / 2, other[0] - one[0]
    reach = float(np.linalg.norm(base))
    inwards = sum(interpolated(reach, lengths_along(side), side) - side[0] for side in (one, other))
    slant = float(base @ inwards / np.linalg.norm(inwards)) / 2
    depth = max(np.sqrt(max(reach**2 / 4 - slant**2, 0.0)), abs(slant))
    one, other = _shortened(one, depth + slant), _shortened(other, depth - slant)
    centre, angles = (one[0] + other[0]) / 2, np.linspace(0, np.pi / 2, 8, endpoint=False)[:, None]
    arcs = [centre + np.cos(angles) * (tip - centre) + np.sin(angles) * (side[0] - centre) for side in (one, other)]
    return np.vstack([arcs[0], one]), np.vstack([arcs[1], other])
