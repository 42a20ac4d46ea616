"""Fitting a daisy cut into every panel between twisted blades."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import radii_of, rotate
from ...core.envelope import envelope
from ...core.errors import RomashkaError
from ..daisy.fitting import STEEPEST, Rim, fit_cuts
from ..daisy.options import Daisy, Discs, cut_discs
from ..daisy.panels import rim_between, rim_radii
from ..daisy.strip import Strip
from .blades.strips import BladeShape
from .discs import Disc
from .impeller import TwistedImpeller
from .parting import lay_parting


def with_scallops(wheel: TwistedImpeller, daisy: Daisy) -> TwistedImpeller:
    """A cut that would touch a fillet is refused with the limit."""
    if daisy.depth == 0:
        return wheel
    name = cut_discs(daisy.discs, wheel.is_closed)
    cuts = fit_cuts(daisy.model_copy(update={"discs": name}), twisted_rim(wheel, name))
    deepest, discs = rotate(cuts[-1].at(np.zeros(1)), -wheel.pitch), _named(wheel, name)
    partings = [
        lay_parting(disc, wheel.blades, wheel.pitch, on_disc(disc, deepest, 0.5)[0]) if disc in discs else parting
        for disc, parting in zip(wheel.discs, wheel.partings, strict=True)
    ]
    return replace(wheel, scallops=cuts, partings=tuple(partings))


def twisted_rim(wheel: TwistedImpeller, name: Discs) -> Rim:
    if wheel.rim.normal[1]:
        raise RomashkaError("a daisy cut needs a cylindrical rim, and this wheel's is a cone.")
    discs, radii = _named(wheel, name), rim_radii(wheel.outer_diameter)
    blades = [_footprint(blade, discs, radii) for blade in wheel.blades]
    return rim_between(blades, wheel.pitch, wheel.outer_diameter, min(map(_flat_depth, discs)))


def on_disc(disc: Disc, plan: Floats, shares: Floats | float) -> Floats:
    """(x, y) points lifted to a share of the way from a disc's flow wall to its back."""
    wall, back = (contour.heights(radii_of(plan)) for contour in (disc.wall, disc.back))
    return np.column_stack([plan, wall + shares * (back - wall)])


def _named(wheel: TwistedImpeller, name: Discs) -> list[Disc]:
    return [disc for disc in wheel.discs if name in (disc.name, "both")]


def _footprint(blade: BladeShape, discs: Sequence[Disc], radii: Floats) -> Strip:
    toes = [np.vstack(blade.toes(disc.side)) for disc in discs]
    bounds = np.array([envelope(radii_of(toe), blade.polar_angles(toe), radii) for toe in toes])
    bounds[..., ~np.isfinite(bounds).all(axis=(0, 1))] = np.nan
    return Strip.filled(radii, bounds[:, 0].min(axis=0), bounds[:, 1].max(axis=0))


def _flat_depth(disc: Disc) -> float:
    depths = []
    for contour, first, last in ((disc.wall, disc.front, disc.end), (disc.back, disc.back_front, disc.back_end)):
        lengths = np.linspace(first, last, 200)
        is_barred = (contour.tangent(lengths)[:, 0] < STEEPEST) | (lengths == first)
        depths.append((contour.at(last)[0] - contour.at(lengths[is_barred])[:, 0].max()) / 1.05)
    return float(min(depths))
