"""The first blade's surface and its fillets, as grids of points.

A fillet is the track of a ball that rolls on the blade and on a disc. Finding the ball directly gives the exact
radius and three faces a root; OpenCASCADE's own fillet fails on about one wheel in five where the track crosses
from the shroud's bend to its cone, and on others misses the radius round the leading edge.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import pi

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import radii_of
from ...core.errors import RomashkaError
from ..lengths import millimetres
from .impeller import Impeller

SIDE_POINTS, NOSE_POINTS, ACROSS_POINTS = 65, 25, 11
MIN_ADVANCE_RATE = 0.1  # at which any line along a fillet advances, against its toe
SPREAD = 1.3  # a margin on the spreading of arcs that would cross
PRESSURE, NOSE, SUCTION = -1, 0, 1
HUB, SHROUD = 1, -1  # the side of each wall on which the passage lies


@dataclass(frozen=True, eq=False)
class Strip:
    """One side of the blade from the nose to the rim, or the nose from the pressure side round to the suction side."""

    blade: Floats  # (along, from hub to shroud, 3)
    hub_fillet: Floats  # (along, from blade to disc, 3); with sharp roots the second axis has one point
    shroud_fillet: Floats


def blade_strips(wheel: Impeller) -> tuple[Strip, Strip, Strip]:
    """The pressure side, the nose and the suction side."""
    return _strip(wheel, PRESSURE), _strip(wheel, NOSE), _strip(wheel, SUCTION)


def no_fillet(wheel: Impeller) -> RomashkaError:
    return RomashkaError(
        f"geometry.fillet_radius = {millimetres(wheel.fillet_radius)} does not fit round this blade's leading edge. "
        "Make it smaller, or geometry.inlet_blade_angle or geometry.inlet_diameter larger."
    )


def _strip(wheel: Impeller, side: int) -> Strip:
    even = np.linspace(0, 1, NOSE_POINTS if side == NOSE else SIDE_POINTS)
    shares = even if side == NOSE else 0.3 * even + 0.7 * even**2  # closer together in the shroud's bend
    low, high = (_contact_heights(wheel, side, wall, shares) for wall in (HUB, SHROUD))
    if not (high > low).all():
        raise no_fillet(wheel)
    blade = _on_blade(wheel, side, shares[:, None], np.linspace(low, high, ACROSS_POINTS, axis=1))[0]
    if wheel.fillet_radius == 0:
        return Strip(blade, blade[:, :1], blade[:, -1:])
    return Strip(blade, _fillet(wheel, side, HUB, shares), _fillet(wheel, side, SHROUD, shares))


def _on_blade(wheel: Impeller, side: int, shares: Floats, heights: Floats) -> tuple[Floats, Floats]:
    """Points of the blade, a share of the way along a strip, and the outward normals there."""
    camber, half = wheel.camber, wheel.blade_thickness / 2
    lengths = wheel.nose_length_at(heights) + half
    if side != NOSE:
        lengths = lengths + shares * (camber.length_at(camber.outer_radius, side * half) - lengths)
    round_nose = pi * (shares - 0.5) if side == NOSE else np.full_like(heights, side * pi / 2)
    ahead = camber.heading(lengths)
    outward = np.sin(round_nose)[..., None] * ahead[..., ::-1] * (1, -1) - np.cos(round_nose)[..., None] * ahead
    points = np.concatenate([camber.point(lengths) + half * outward, heights[..., None]], axis=-1)
    lean = wheel.nose_length_at(1.0) - wheel.nose_length_at(0.0)
    rise = np.broadcast_to(lean * np.cos(round_nose), heights.shape)
    return points, np.concatenate([outward, rise[..., None]], axis=-1) / np.hypot(1, rise)[..., None]


def _from_wall(wheel: Impeller, wall: int, points: Floats) -> tuple[Floats, Floats]:
    """How far into the passage points lie, and the wall's normal towards them."""
    radii = radii_of(points)
    distances, tilt = (wheel.passage.hub if wall == HUB else wheel.passage.shroud).locate(radii, points[..., 2])
    normals = np.concatenate([points[..., :2] * (np.cos(tilt) / radii)[..., None], np.sin(tilt)[..., None]], axis=-1)
    return wall * distances, wall * normals


def _contact_heights(wheel: Impeller, side: int, wall: int, shares: Floats) -> Floats:
    """Where on the blade the ball rests when it also touches the wall."""

    def gap(heights: Floats) -> Floats:
        points, normals = _on_blade(wheel, side, shares, heights)
        return _from_wall(wheel, wall, points + wheel.fillet_radius * normals)[0] - wheel.fillet_radius

    return _root(wheel, gap, np.full(shares.shape, wheel.leading_edge()[:, 1].mean()), wheel.inlet_width / 2)


def _on_fillet(wheel: Impeller, side: int, wall: int, shares: Floats, across: Floats) -> Floats:
    """Points on the ball's arc from the blade (0) to the wall (1)."""
    points, from_blade = _on_blade(wheel, side, shares, _contact_heights(wheel, side, wall, shares))
    centres = points + wheel.fillet_radius * from_blade
    from_wall = _from_wall(wheel, wall, centres)[1]
    angle = np.arccos((from_blade * from_wall).sum(axis=-1, keepdims=True))
    inward = np.sin((1 - across[:, None]) * angle) * from_blade + np.sin(across[:, None] * angle) * from_wall
    return centres - wheel.fillet_radius * inward / np.sin(angle)


def _fillet(wheel: Impeller, side: int, wall: int, shares: Floats) -> Floats:
    across, ends = np.linspace(0, 1, ACROSS_POINTS), np.ones(ACROSS_POINTS)

    def past_rim(shares: Floats) -> Floats:
        return radii_of(_on_fillet(wheel, side, wall, shares, across)) - wheel.outer_diameter / 2

    if side == NOSE:
        return _round_off_ridge(wheel, _on_fillet(wheel, side, wall, shares[:, None] * ends, across))
    # The rim cuts the fillet on the skew, so each line along it ends at its own place.
    return _on_fillet(wheel, side, wall, shares[:, None] * _root(wheel, past_rim, ends, 0.05), across)


def _round_off_ridge(wheel: Impeller, fillet: Floats) -> Floats:
    """Under a steeply leaning nose the ball turns more tightly than its own radius, and its arcs would cross.

    They are then spread apart, which rounds off the ridge that the ball leaves. The fillet's edges and its tangency
    there stay as they are.
    """
    forward = np.cross(fillet[:, ACROSS_POINTS // 2] - fillet[:, 0], fillet[:, -1] - fillet[:, 0])
    forward /= np.linalg.norm(forward, axis=1, keepdims=True)

    def advance(grid: Floats) -> Floats:
        return np.einsum("awi,ai->aw", np.gradient(grid, axis=0), forward)

    at_toe = advance(fillet)[:, -1:]
    paces = advance(fillet) / at_toe
    wanted = min(MIN_ADVANCE_RATE, 0.8 * paces[:, 0].min())
    shortfalls = np.maximum(wanted - paces.min(axis=1, keepdims=True), 0.0)
    if not shortfalls.any():
        return fillet
    row, column = divmod(int(paces.argmin()), ACROSS_POINTS)
    across, deepest = np.linspace(0, 1, ACROSS_POINTS), np.clip(column / (ACROSS_POINTS - 1), 0.2, 0.5)
    weights = (across / deepest) ** 2 * ((1 - across) / (1 - deepest)) ** (2 * (1 - deepest) / deepest)
    steps = SPREAD * shortfalls * at_toe * forward
    onward = ((np.arange(NOSE_POINTS) - row) / max(NOSE_POINTS - 1 - row, 1)).clip(0, 1)
    fading = 1 - onward**3 * (4 - 3 * onward)  # flat at both ends, so the faces beside this one stay tangent
    shifts = (np.cumsum(steps, axis=0) - (steps + steps[0]) / 2) * fading[:, None]
    shifts[-1] = 0.0
    fillet = fillet + shifts[:, None] * weights[:, None]
    if (advance(fillet) / at_toe).min() < wanted / 5:
        raise no_fillet(wheel)
    return fillet


def _root(wheel: Impeller, misfit: Callable[[Floats], Floats], guess: Floats, longest_step: float) -> Floats:
    """Newton's method on many independent equations, whose misfit is a length."""
    nudge = 1e-6 * longest_step
    for _ in range(40):
        value = misfit(guess)
        if np.abs(value).max() < 1e-11 * wheel.outer_diameter:
            return guess
        with np.errstate(divide="ignore", invalid="ignore"):
            guess = guess - np.nan_to_num(value * nudge / (misfit(guess + nudge) - value)).clip(
                -longest_step, longest_step
            )
    raise no_fillet(wheel)
