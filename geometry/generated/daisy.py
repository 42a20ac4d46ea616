"""The room for a daisy cut between arc blades."""

from dataclasses import replace
from functools import partial
from math import pi

import numpy as np

from ...core.cylindrical import rotate
from ..daisy.fitting import LAND, Rim, fit_cuts
from ..daisy.options import Daisy
from ..daisy.scallop import DaisyCut
from .impeller import Impeller
from .limits import fillet_footprint
from .sector import angle_in_sector


def fit_daisy(wheel: Impeller, daisy: Daisy) -> DaisyCut | None:
    return fit_cuts(daisy, arc_rim(wheel))[0] if daisy.depth else None


def arc_rim(wheel: Impeller) -> Rim:
    return Rim(wheel.outer_diameter, partial(_cuts, wheel))


def _cuts(wheel: Impeller, depth: float, root: float) -> tuple[DaisyCut, ...]:
    land = LAND * wheel.outer_diameter
    bends_end = max(wall.cone_start[0] for wall in (wheel.passage.hub, wheel.passage.shroud, wheel.shroud_back))
    if wheel.outer_diameter / 2 - depth < max(bends_end, wheel.passage.edge_on_shroud[0]) + land:
        return ()
    slope = wheel.passage.shroud.sweep - pi / 2
    needed = wheel.blade_thickness / 2 + wheel.fillet_radius * fillet_footprint(slope) + land
    cut, distance = _centred(wheel, depth, root)
    return (cut,) if distance >= needed else ()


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
