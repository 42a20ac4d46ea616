"""Fitting a daisy cut into every panel between twisted blades."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import angles_of, radii_of, rotate
from ...core.errors import RomashkaError
from ..generated.daisy import LAND, MAX_DEPTH, fitting_root_radius
from ..generated.dimensions import Daisy
from ..generated.scallop import DaisyCut
from .contour import Line
from .discs import Disc
from .impeller import TwistedImpeller
from .parting import envelope, lay_parting

STEEPEST = 0.6  # the cosine of a disc's slope from the radial plane, where a cut along the axis may go


def with_scallops(wheel: TwistedImpeller, daisy: Daisy) -> TwistedImpeller:
    """Of an uncut wheel. A cut that would touch a fillet is refused with the limit."""
    if daisy.depth == 0:
        return wheel
    discs = [disc for disc in wheel.discs if daisy.discs in (disc.name, "both")]
    _check_discs(discs, wheel.rim)
    panels = _panels(wheel, discs)

    def fits(depth: float, root: float) -> bool:
        land = min(panel.centred(depth, root)[1] for panel in panels)
        return land >= LAND * wheel.outer_diameter and all(_is_flat(disc, depth) for disc in discs)

    root = fitting_root_radius(daisy, wheel.outer_diameter, fits)
    name = daisy.discs if wheel.shroud else "hub"
    cuts = tuple(replace(panel.centred(daisy.depth, root)[0], discs=name) for panel in panels)
    deepest = rotate(cuts[-1].at(np.zeros(1)), -wheel.pitch)
    partings = [
        lay_parting(disc, wheel.blades, wheel.pitch, on_disc(disc, deepest, 0.5)[0]) if disc in discs else parting
        for disc, parting in zip(wheel.discs, wheel.partings, strict=True)
    ]
    return replace(wheel, scallops=cuts, partings=tuple(partings))


def on_disc(disc: Disc, plan: Floats, shares: Floats | float) -> Floats:
    """(x, y) points lifted to a share of the way from a disc's flow wall to its back."""
    wall, back = (contour.heights(radii_of(plan)) for contour in (disc.wall, disc.back))
    return np.column_stack([plan, wall + shares * (back - wall)])


@dataclass(frozen=True, eq=False)
class _Panel:
    """The polar angles of the fillets' toes on either side, at radii up to the rim's."""

    radii: Floats
    low: Floats
    high: Floats

    def centred(self, depth: float, root: float) -> tuple[DaisyCut, float]:
        """The cut as far from one toe as from the other, and that distance."""
        outer, middles = float(self.radii[-1]), (self.low + self.high) / 2
        radius = min(outer - depth + root, outer - depth / 2)
        angle = float(np.interp(radius, self.radii, middles))
        lean = float(np.arctan(-radius * np.interp(radius, self.radii, np.gradient(middles, self.radii))))
        cut = DaisyCut(depth, root, "both", outer - depth + root, 0.0, lean)
        edge = cut.edge(outer)
        radii, angles = radii_of(edge), angle + angles_of(edge)
        behind = (angles - np.interp(radii, self.radii, self.low)).min()
        ahead = (np.interp(radii, self.radii, self.high) - angles).min()
        land = (behind + ahead) / 2 * (outer - depth) * np.cos(lean)
        return replace(cut, centre_angle=angle + float(ahead - behind) / 2), float(land)


def _panels(wheel: TwistedImpeller, discs: Sequence[Disc]) -> list[_Panel]:
    """Each lies ahead of one blade."""
    radii = np.linspace(1 - 2.1 * MAX_DEPTH, 1 - 1e-6, 60) * wheel.outer_diameter / 2
    lows, highs = [], []
    for blade in wheel.blades:
        toes = [np.vstack(blade.toes(disc.side)) for disc in discs]
        bounds = np.array([envelope(radii_of(toe), blade.polar_angles(toe), radii) for toe in toes])
        # Ahead of a short blade's nose, its place is kept free.
        stands = np.isfinite(bounds).all(axis=(0, 1))
        lows.append(np.interp(radii, radii[stands], bounds[:, 0, stands].min(axis=0)))
        highs.append(np.interp(radii, radii[stands], bounds[:, 1, stands].max(axis=0)))
    return [_Panel(radii, low, high) for low, high in zip(highs, [*lows[1:], lows[0] + wheel.pitch], strict=True)]


def _check_discs(discs: Sequence[Disc], rim: Line) -> None:
    if not discs:
        raise RomashkaError('geometry.daisy.discs = "shroud", but an open wheel has none. Leave the key out.')
    if rim.normal[1]:
        raise RomashkaError("geometry.daisy: a cut needs a cylindrical rim, and this wheel's is a cone. Leave it out.")


def _is_flat(disc: Disc, depth: float) -> bool:
    for contour, first, last in ((disc.wall, disc.front, disc.end), (disc.back, disc.back_front, disc.back_end)):
        lengths = np.linspace(first, last, 200)
        is_cut = contour.at(lengths)[:, 0] > contour.at(last)[0] - 1.05 * depth
        if is_cut[0] or contour.tangent(lengths[is_cut])[:, 0].min() < STEEPEST:
            return False
    return True
