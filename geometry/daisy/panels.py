"""The panels of disc between the blades, seen along the axis, and a cut in the middle of each."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import angles_of, radii_of
from .fitting import LAND, MAX_DEPTH, Rim
from .scallop import DaisyCut
from .strip import Strip


def rim_radii(diameter: float) -> Floats:
    """From just inside the deepest cut to the rim."""
    return np.linspace(1 - 2.1 * MAX_DEPTH, 1 - 1e-6, 60) * diameter / 2


def rim_between(blades: Sequence[Strip], pitch: float, diameter: float, flat_depth: float) -> Rim:
    """Of the blades of one pitch, anticlockwise. The discs are flat enough for a cut up to `flat_depth`."""
    ahead = [*(blade.low for blade in blades[1:]), blades[0].low + pitch]
    panels = [Strip(blade.radii, blade.high, high) for blade, high in zip(blades, ahead, strict=True)]

    def cuts(depth: float, root: float) -> tuple[DaisyCut, ...]:
        centred, lands = zip(*(_centred(panel, depth, root) for panel in panels), strict=True)
        return centred if min(lands) >= LAND * diameter and depth <= flat_depth else ()

    return Rim(diameter, cuts, tuple(blades))


def _centred(panel: Strip, depth: float, root: float) -> tuple[DaisyCut, float]:
    """The cut as far from one fillet's toe as from the other, and that distance."""
    outer, middles = float(panel.radii[-1]), panel.middles
    radius = min(outer - depth + root, outer - depth / 2)
    angle = float(np.interp(radius, panel.radii, middles))
    lean = float(np.arctan(-radius * np.interp(radius, panel.radii, np.gradient(middles, panel.radii))))
    cut = DaisyCut(depth, root, "both", outer - depth + root, 0.0, lean)
    edge = cut.edge(outer)
    radii, angles = radii_of(edge), angle + angles_of(edge)
    behind = (angles - np.interp(radii, panel.radii, panel.low)).min()
    ahead = (np.interp(radii, panel.radii, panel.high) - angles).min()
    land = (behind + ahead) / 2 * (outer - depth) * np.cos(lean)
    return replace(cut, centre_angle=angle + float(ahead - behind) / 2), float(land)
