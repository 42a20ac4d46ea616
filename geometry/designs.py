"""A wheel that the program builds itself, with arc blades or twisted ones, and what is asked of either kind."""

from dataclasses import replace

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.cylindrical import angles_of, rotate
from .blading.gas_path import GasPath
from .daisy.fitting import Rim
from .daisy.options import Daisy, Discs
from .generated import cad as arc_cad
from .generated import places as arc_places
from .generated.daisy import arc_rim, fit_daisy
from .generated.design import design_impeller
from .generated.dimensions import Dimensions
from .generated.impeller import Impeller
from .sizing.duty import Duty, SizingRules
from .sizing.method import size_wheel
from .solid import Solid
from .solid_mesh import Part, Region, SolidMesh
from .twisted import cad as twisted_cad
from .twisted import places as twisted_places
from .twisted.design import design_twisted, size_twisted
from .twisted.impeller import TwistedImpeller
from .twisted.scallops import twisted_rim, with_scallops

Design = Impeller | TwistedImpeller


def design_wheel(dimensions: Dimensions, duty: Duty | None, rules: SizingRules, path: GasPath | None) -> Design:
    """Without a duty, the wheel is that of a drawing. `path` is what the files of `dimensions.blading` hold."""
    if dimensions.is_twisted:
        return design_twisted(dimensions, size_twisted(dimensions, duty, rules) if duty and not path else None, path)
    return design_impeller(duty and size_wheel(duty, rules), dimensions, rules)


def with_daisy(wheel: Design, daisy: Daisy) -> Design:
    return replace(wheel, daisy=fit_daisy(wheel, daisy)) if isinstance(wheel, Impeller) else with_scallops(wheel, daisy)


def design_rim(wheel: Design, discs: Discs) -> Rim:
    return arc_rim(wheel) if isinstance(wheel, Impeller) else twisted_rim(wheel, discs)


def removed_piece(wheel: Design, disc: str) -> tuple[float, Floats]:
    """The volume and the centroid of what the daisy cut takes from one panel of the "hub" disc or the "shroud"."""
    outer, cut = wheel.outer_diameter / 2, wheel.daisy
    assert cut
    # The width grows as the square root of the distance from the root, so integrate in that root.
    places, weights = np.polynomial.legendre.leggauss(24)
    shares = (places + 1) / 2
    radii = outer - cut.depth * (1 - shares**2)
    first, last = angles_of(np.array([rotate(cut.edge(radius, 2), -cut.centre_angle) for radius in radii])).T
    (low, high), span = wheel.disc_heights(disc, radii), last - first
    moments = [radii * (np.sin(last) - np.sin(first)), radii * (np.cos(first) - np.cos(last)), span * (low + high) / 2]
    total = np.array([span, *moments]) @ (weights * shares * cut.depth * radii * (high - low))
    return float(total[0]), rotate(total[1:] / total[0], cut.centre_angle)


def build_solid(wheel: Design) -> Solid:
    """It is built once and kept."""
    return arc_cad.build_solid(wheel) if isinstance(wheel, Impeller) else twisted_cad.build_solid(wheel)


def wall_gaps(wheel: Design, points: Floats) -> tuple[Floats, Floats]:
    if isinstance(wheel, Impeller):
        return arc_places.wall_gaps(wheel, points)
    return twisted_places.wall_gaps(wheel, points)


def surface_frames(wheel: Design, points: Floats, parts: Integers) -> Floats:
    if isinstance(wheel, Impeller):
        return arc_places.surface_frames(wheel, points, parts)
    return twisted_places.surface_frames(wheel, points, parts)


def wall_depths(wheel: Design, points: Floats, parts: Integers) -> Floats:
    if isinstance(wheel, Impeller):
        return arc_places.wall_depths(wheel, points, parts)
    return twisted_places.wall_depths(wheel, points, parts)


def streamwise(wheel: Design, points: Floats) -> tuple[Floats, Floats]:
    return arc_places.streamwise(points) if isinstance(wheel, Impeller) else twisted_places.streamwise(wheel, points)


def place_in_words(wheel: Design, point: Floats, region: Region) -> str:
    if isinstance(wheel, Impeller):
        return arc_places.place_in_words(wheel, point, region)
    return twisted_places.place_in_words(wheel, point, region)


def parts_at(wheel: Design, points: Floats) -> Integers:
    """The `Part` at each of (n, 3) points. The fillets belong to the blades."""
    from_hub, from_shroud = wall_gaps(wheel, points)
    return np.select([from_hub <= 0, from_shroud <= 0], [Part.HUB, Part.SHROUD], Part.BLADES).astype(np.int64)


def with_parts(wheel: Design, mesh: SolidMesh) -> SolidMesh:
    """Each cell is in the part that holds its centre."""
    nodes = mesh.points[mesh.cells]
    centres = nodes[:, 4:].sum(axis=1) / 4 - nodes[:, :4].sum(axis=1) / 8
    return replace(mesh, cell_parts=parts_at(wheel, centres))
