"""Fitting a daisy cut between the blades."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import pi

import numpy as np

from ...core.cylindrical import rotate
from ...core.errors import RomashkaError
from .dimensions import Daisy
from .impeller import Impeller
from .limits import fillet_footprint, limit_text, millimetres, round_down
from .scallop import DaisyCut
from .sector import angle_in_sector

# All are shares of the outer diameter.
MAX_DEPTH, MIN_DEPTH = 0.1, 0.001
MIN_ROOT_RADIUS, MAX_ROOT_RADIUS = 0.008, 0.15
LAND = 0.005  # the strip of disc left between the cut and a fillet

Fits = Callable[[float, float], bool]  # whether a cut of a depth and a root radius does


def fit_daisy(wheel: Impeller, daisy: Daisy) -> DaisyCut | None:
    """The cut, centred in its panel. One that would touch a blade or its fillet is refused with the limit."""
    if daisy.depth == 0:
        return None
    root = fitting_root_radius(daisy, wheel.outer_diameter, partial(_fits, wheel))
    return replace(_centred(wheel, daisy.depth, root)[0], discs=daisy.discs)


def fitting_root_radius(daisy: Daisy, diameter: float, fits: Fits) -> float:
    """The one asked for, or else the largest."""
    smallest, largest = MIN_ROOT_RADIUS * diameter, MAX_ROOT_RADIUS * diameter
    _check_depth(daisy, diameter, fits)
    widest = _largest(partial(fits, daisy.depth), smallest, largest)
    root = daisy.root_radius or max(round_down(widest), smallest)
    if not 0.999 * smallest <= root <= 1.001 * widest:
        raise RomashkaError(
            f"geometry.daisy.root_radius = {millimetres(root)} does not fit between the blades. At this depth it may "
            f"be from {millimetres(smallest)} to {limit_text(widest)}; leave it out to get the largest."
        )
    return root


def _check_depth(daisy: Daisy, diameter: float, fits: Fits) -> None:
    asked = f"geometry.daisy.depth = {millimetres(daisy.depth)}"
    shallowest, root = MIN_DEPTH * diameter, MIN_ROOT_RADIUS * diameter
    if daisy.depth < shallowest:
        raise RomashkaError(f"{asked} is too shallow to model. Give at least {millimetres(shallowest)}, or 0 mm.")
    if not fits(shallowest, root):
        raise RomashkaError(
            f"{asked}: the blades and their fillets leave no room for a cut at the rim. "
            "Use fewer blades or a smaller geometry.fillet_radius."
        )
    allowed = MAX_DEPTH * diameter * (1 + 1e-4)  # 75 mm is allowed on a wheel of 749.99 mm
    if daisy.depth > allowed or not fits(daisy.depth, root):
        deepest = _largest(lambda depth: fits(depth, root), shallowest, allowed)
        cause = "a tenth of the outer diameter" if deepest == allowed else "clear of the blades, fillets and bends"
        raise RomashkaError(f"{asked} is too deep. The cut can go to a depth of {limit_text(deepest)}, {cause}.")


def _largest(fits: Callable[[float], bool], low: float, high: float) -> float:
    if fits(high):
        return high
    for _ in range(13):
        middle = (low + high) / 2
        low, high = (middle, high) if fits(middle) else (low, middle)
    return low


def _fits(wheel: Impeller, depth: float, root: float) -> bool:
    land = LAND * wheel.outer_diameter
    bends_end = max(wall.cone_start[0] for wall in (wheel.passage.hub, wheel.passage.shroud, wheel.shroud_back))
    if wheel.outer_diameter / 2 - depth < max(bends_end, wheel.passage.edge_on_shroud[0]) + land:
        return False
    slope = wheel.passage.shroud.sweep - pi / 2
    needed = wheel.blade_thickness / 2 + wheel.fillet_radius * fillet_footprint(slope) + land
    return _centred(wheel, depth, root)[1] >= needed


def _centred(wheel: Impeller, depth: float, root: float) -> tuple[DaisyCut, float]:
    """The cut as far from one blade's camber as from the next one's, and that distance."""
    camber, outer = wheel.camber, wheel.outer_diameter / 2
    middle = min(outer - depth + root, outer - depth / 2)
    angle = float(camber.polar_angle(middle))
    along, across = rotate(camber.heading(camber.length_at(middle)), -angle)
    cut = DaisyCut(depth, root, "both", outer - depth + root, angle, float(np.arctan2(-across, along)))
    edge = cut.edge(outer)
    # The opening stays well across the side of the sector, so that each sector holds two clean halves of a cut.
    first, last = wheel.pitch / 2 - angle_in_sector(wheel, edge[[0, -1]])
    low, high, gaps = 0.8 * last + 0.2 * first, 0.2 * last + 0.8 * first, (0.0, 0.0)
    for _ in range(14):
        shift = (low + high) / 2
        gaps = -camber.locate(rotate(edge, shift))[1].max(), camber.locate(rotate(edge, shift - wheel.pitch))[1].min()
        low, high = (shift, high) if gaps[0] < gaps[1] else (low, shift)
    crossings = np.count_nonzero(np.diff(angle_in_sector(wheel, edge) + low > wheel.pitch / 2))
    return replace(cut, centre_angle=angle + float(low)), float(min(gaps)) if crossings == 1 else 0.0
