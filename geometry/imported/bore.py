"""The bore: the innermost cylinder or slight taper about z that faces the axis."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Flags
from ...core.errors import RomashkaError
from .skin import Skin

SAME_RADIUS = 0.01
MAX_TAPER = 0.1  # of the normal's axial component; shaft ends taper by 1:10 on the diameter, which is 0.05
MIN_ARC = 0.35  # of the circle, so that splines and keyways pass and the noses of blades do not
MAX_BLIND_BORE_DIAMETER = 0.35  # of the outer diameter; a wider pocket is a recess
MAX_RADII_TRIED = 60


@dataclass(frozen=True, eq=False)
class Seat:
    """A surface that a shaft could bear on."""

    radius: float
    triangles: Flags


def find_bore(
    skin: Skin, real: Flags, sectors: int, diameter: float | None, metres: float
) -> tuple[Seat | None, list[str]]:
    """The bore among the `real` triangles (those off the cuts), and warnings. `diameter` is the case's, in metres."""
    if diameter == 0:
        return None, []
    seats = _seats(skin, real, sectors)
    if diameter is not None:
        return _named_seat(seats, diameter, metres), []
    bore = next((seat for seat in seats if _is_innermost(skin, real, seat) or _is_blind(skin, real, seat)), None)
    if bore is None:
        return None, []
    area = skin.areas @ bore.triangles
    rivals = [
        seat
        for seat in seats
        if bore.radius < seat.radius < MAX_BLIND_BORE_DIAMETER * skin.radii.max()
        and skin.areas @ seat.triangles > area
        and _is_blind(skin, real, seat)
    ]
    if not rivals:
        return bore, []
    return bore, [
        f"The bore is stepped. The narrowest step, {_diameters([bore], metres)}, is taken as the seat; "
        f"if the shaft bears on {_diameters(rivals, metres)}, set geometry.bore_diameter."
    ]


def _seats(skin: Skin, real: Flags, sectors: int) -> list[Seat]:
    """From the axis outward."""
    radial, _, axial = skin.polar_normals.T
    upright = (radial < -0.7) & (np.abs(axial) < MAX_TAPER)
    least, most = skin.radii.min(axis=1), skin.radii.max(axis=1)
    # A coarse facet of a cylinder leans, but its corners still share one radius.
    left = real & (radial < -0.7) & ((most - least < 0.1 * SAME_RADIUS * most) | (upright & skin.revolved()))
    whole_patches = skin.patch_means(left) > 0.98
    if skin.from_cad:
        left &= whole_patches[skin.patches]
    seats = []
    for _ in range(MAX_RADII_TRIED):
        if not left.any():
            break
        radius = float(least[left].min())
        chosen = left & (least < radius * (1 + SAME_RADIUS))
        left &= ~chosen
        patches = np.unique(skin.patches[chosen])
        chosen &= most < radius * (1 + SAME_RADIUS)
        chosen |= np.isin(skin.patches, patches[whole_patches[patches]])
        left &= ~chosen
        if chosen.any() and skin.arc(chosen) * sectors > MIN_ARC:
            mean = np.average(skin.radii[chosen].mean(axis=1), weights=skin.areas[chosen])
            seats.append(Seat(float(mean), chosen))
    return seats


def _is_innermost(skin: Skin, real: Flags, seat: Seat) -> bool:
    inner = skin.radii[seat.triangles].min()
    return bool(skin.radii[real].min() > 0.95 * inner) and not _covers_axis(skin, real)


def _covers_axis(skin: Skin, real: Flags) -> bool:
    """A flat face may span the axis with no corner near it."""
    corners = skin.corners[real] @ np.array([1, 1j, 0])
    sides = (corners.conj() * np.roll(corners, 1, axis=1)).imag
    flat = np.abs(sides.sum(axis=1)) > 1e-6 * skin.size**2
    return bool((flat & ((sides.min(axis=1) >= 0) | (sides.max(axis=1) <= 0))).any())


def _is_blind(skin: Skin, real: Flags, seat: Seat) -> bool:
    """The surface steps inward from the seat's edge. The eye of a shroud does not."""
    if seat.radius > MAX_BLIND_BORE_DIAMETER * skin.radii.max():
        return False
    heights, inner = skin.corners[..., 2], skin.radii[seat.triangles].min()
    margin = SAME_RADIUS * inner
    beside = (heights > heights[seat.triangles].min() - margin) & (heights < heights[seat.triangles].max() + margin)
    touching = (beside & (np.abs(skin.radii - inner) < margin)).any(axis=1)
    within = (skin.radii < inner + margin).all(axis=1) & (np.abs(skin.polar_normals[:, 2]) > MAX_TAPER)
    return bool((real & ~seat.triangles & touching & within).any())


def _named_seat(seats: list[Seat], diameter: float, metres: float) -> Seat:
    nearest = min(seats, key=lambda seat: abs(2 * seat.radius * metres - diameter), default=None)
    if nearest is None or abs(2 * nearest.radius * metres / diameter - 1) > 2 * SAME_RADIUS:
        choices = f"The choices are: {_diameters(seats, metres)}." if seats else "It has none; leave the key out."
        raise RomashkaError(
            f"geometry.bore_diameter is {diameter * 1e3:g} mm, but the wheel has no such hole on its axis. {choices}"
        )
    return nearest


def _diameters(seats: list[Seat], metres: float) -> str:
    return ", ".join(f"{2e3 * seat.radius * metres:.5g} mm" for seat in seats)
