"""Surfaces as BREP records, each with the way from a point on it to its own coordinates (u, v)."""

from collections.abc import Callable
from dataclasses import dataclass
from math import atan, cos, pi, sin

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.cylindrical import radii_of, rotate
from ...inputs.unit_names import MILLIMETRE
from ..outline import Corner
from ..sizing.passage import Wall
from .curves import axes, interpolate, knot_list, numbers, spaced, spline_record

Along = Callable[[Floats], Floats]  # from (n, 3) points to one number for each

LEVEL = 1e-9  # metres: ends that differ by less make a plane or a cylinder, not a cone
BEND_PIECES = 12


@dataclass(frozen=True, eq=False)
class Surface:
    record: Callable[[float], str]  # of a copy turned about z by an angle
    u: Along
    v: Along


def heights(points: Floats) -> Floats:
    return points[:, 2] / MILLIMETRE


def revolved_line(start: Corner, end: Corner, polar: Along) -> Surface:
    """A plane, cylinder or cone. `polar` gives polar angles that run on without a jump across the face."""
    radius, height = start
    outward, upward = end[0] - radius, end[1] - height
    if abs(upward) < LEVEL:
        return Surface(
            lambda angle: f"1 {axes(height, angle)}", lambda at: at[:, 0] / MILLIMETRE, lambda at: at[:, 1] / MILLIMETRE
        )
    if abs(outward) < LEVEL:
        return Surface(lambda angle: f"2 {axes(0, angle)} {numbers(radius / MILLIMETRE)}", polar, heights)
    tilt = atan(outward / upward)
    return Surface(
        lambda angle: f"3 {axes(height, angle)} {numbers(radius / MILLIMETRE, tilt)}",
        polar,
        lambda at: ((radii_of(at) - radius) * sin(tilt) + (at[:, 2] - height) * cos(tilt)) / MILLIMETRE,
    )


def revolved_wall(wall: Wall, first: float, last: float, polar: Along) -> Surface:
    """The wall between two lengths along it: a cylinder, torus or cone where it is only one of these."""
    if last <= 0 or first >= wall.bend_length:
        start, end = wall.at(np.array([first, last]))[0].tolist()
        return revolved_line(start, end, polar)
    if (first, last) == (0, wall.bend_length):
        sizes = numbers(np.array([wall.radius + wall.bend_radius, wall.bend_radius]) / MILLIMETRE)
        return Surface(
            lambda angle: f"5 {axes(wall.bend_height, angle)} {sizes}",
            polar,
            lambda at: pi + wall.length_to(radii_of(at), at[:, 2]) / wall.bend_radius,
        )
    # Cubic pieces that match the wall's position and slope, with its length as their parameter.
    spare = wall.bend_radius / 10
    breaks = np.array([min(first, 0) - spare, *np.linspace(0, wall.bend_length, BEND_PIECES + 1), last + spare])
    points, tangents = wall.at(breaks)
    steps = np.diff(breaks)[:, None] / 3
    inner = np.stack([points[:-1] + steps * tangents[:-1], points[1:] - steps * tangents[1:]], axis=1).reshape(-1, 2)
    knots = np.repeat(breaks, [4, *[2] * (len(breaks) - 2), 4])
    profile = np.vstack([points[0], inner, points[-1]])
    return revolved_spline(knots, profile, polar, lambda at: wall.length_to(radii_of(at), at[:, 2]))


def revolved_rim(radius: float, low: float, high: float, polar: Along) -> Surface:
    """A cylinder between two heights, for a face too long and narrow for a plain cylinder's coordinates."""
    profile = np.array([[radius, low], [radius, high]])
    return revolved_spline(np.repeat([low, high], 2), profile, polar, lambda at: at[:, 2])


def revolved_spline(knots: Floats, profile: Floats, polar: Along, length_to: Along) -> Surface:
    """v is in outer radii, as the angle u is: gmsh meshes narrow faces badly when the two differ much in scale."""
    scale, poles = profile[-1, 0], np.insert(profile, 1, 0.0, axis=1) / MILLIMETRE
    return Surface(
        lambda angle: f"7 0 0 0 0 0 1\n{spline_record(knots / scale, rotate(poles, angle))}",
        polar,
        lambda at: length_to(at) / scale,
    )


def upright(lengths: Floats, plan: Floats, length_to: Along) -> Surface:
    """Swept along z from a spline through (x, y) points, which lie at the given values of `length_to`."""
    knots, poles = interpolate(lengths / MILLIMETRE, np.insert(plan, 2, 0.0, axis=1) / MILLIMETRE)
    return Surface(
        lambda angle: f"6 0 0 1\n{spline_record(knots, rotate(poles, angle))}",
        lambda at: length_to(at) / MILLIMETRE,
        heights,
    )


def ruled(parameters: Floats, lines: Floats, parameter_of: Along) -> Surface:
    """Through (n, 2, 3) straight lines between two heights, which lie at the given values of `parameter_of`."""
    knots, poles = interpolate(parameters / MILLIMETRE, lines / MILLIMETRE)
    (u_count, u_list), (v_count, v_list) = knot_list(knots), knot_list(np.repeat(heights(lines[0]), 2))
    head = f"9 0 0 0 0 3 1 {len(lines)} 2 {u_count} {v_count}"
    return Surface(
        lambda angle: f"{head} {numbers(rotate(poles, angle))}\n{u_list}\n{v_list}",
        lambda at: parameter_of(at) / MILLIMETRE,
        heights,
    )


def through_grid(grid: Floats, shares: Floats | None = None) -> Surface:
    """A spline through (n, m, 3) points, with its n rows at `shares` of u. It knows the coordinates of those only."""
    spans = [np.linalg.norm(np.diff(grid, axis=axis), axis=2).sum(axis=axis).mean() / MILLIMETRE for axis in (0, 1)]
    us, vs = spaced(spans[0], len(grid), shares), spaced(spans[1], grid.shape[1], None)
    v_knots, rows = interpolate(vs, grid.swapaxes(0, 1) / MILLIMETRE)
    u_knots, poles = interpolate(us, rows.swapaxes(0, 1))
    (u_count, u_list), (v_count, v_list) = knot_list(u_knots), knot_list(v_knots)
    head = f"9 0 0 0 0 3 3 {len(us)} {len(vs)} {u_count} {v_count}"

    def nearest(points: Floats) -> Integers:
        return np.linalg.norm(points[:, None] - grid.reshape(-1, 3), axis=2).argmin(axis=1)

    return Surface(
        lambda angle: f"{head} {numbers(rotate(poles, angle))}\n{u_list}\n{v_list}",
        lambda at: us[nearest(at) // len(vs)],
        lambda at: vs[nearest(at) % len(vs)],
    )
