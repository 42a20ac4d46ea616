"""The part of a gas path that belongs to the wheel: its rim, its walls, and where they begin."""

from math import cos, radians

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import meridional
from ...core.errors import RomashkaError
from ...core.triangles import unit_vectors
from ..blading.gas_path import Blade, GasPath
from ..lengths import limit_text, millimetres, rounded
from ..outline import corner, lengths_along
from .contour import Contour, Line, smooth_line

# Shares of the outer diameter.
CYLINDRICAL = 0.005  # a trailing edge whose radii differ by less is turned off at the largest
AHEAD = 0.3  # so much of a wall is kept ahead of the blades
OVERRUN = 0.2
NO_GAP = 1e-4
USUAL_LAND, LEAST_LAND = 0.012, 0.002  # of a wall, ahead of the fillets
AXIAL = cos(radians(20))


def trailing_edge(blade: Blade) -> Floats:
    """(sections, 2) in (r, z): the furthest point of each along the flow."""
    ends = []
    for section in map(meridional, blade.sections):
        travel = lengths_along(section)
        is_near = np.minimum(travel, travel[-1] - travel) <= max(0.05 * travel[-1], travel[1])
        near = section[is_near]
        ends.append(
            near[(near @ unit_vectors(section[0] - near[np.linalg.norm(near - section[0], axis=1).argmax()])).argmax()]
        )
    return np.array(ends)


def rim_through(edge: Floats) -> Line:
    """A cylinder or a cone that just holds the trailing edge's points."""
    outer = float(edge[:, 0].max())
    if np.ptp(edge[[0, -1], 0]) < 2 * CYLINDRICAL * outer:
        return Line((outer, float(edge[0, 1])), (1.0, 0.0))
    along = unit_vectors(edge[-1] - edge[0])
    normal = np.array([along[1], -along[0]])
    return Line(corner(edge[0] + ((edge - edge[0]) @ normal).max() * normal), corner(normal))


def trimmed_rim(edge: Floats, diameter: float | None) -> Line:
    """The cylinder of that diameter, if one is given."""
    reach = 2 * float(edge[[0, -1], 0].min())
    if diameter is not None and not 0.6 * reach <= diameter <= 1.01 * reach:
        raise RomashkaError(
            f"geometry.outer_diameter is {millimetres(diameter)}, but the blades end at {millimetres(reach)}. "
            f"It trims them, so it must be from {millimetres(0.601 * reach)} to {limit_text(1.01 * reach)}; "
            "leave it out to keep them whole."
        )
    return rim_through(edge) if diameter is None else Line((diameter / 2, float(edge[0, 1])), (1.0, 0.0))


def wheel_wall(points: Floats, section: Floats, rim: Line) -> Contour:
    """From some way ahead of a blade's section to the rim. What a file has beyond is a diffuser's or an inlet's."""
    line, diameter = smooth_line(points, 4000), 2 * rim.point[0]
    lengths, headings = lengths_along(line), unit_vectors(np.gradient(line, axis=0))
    feet = np.linalg.norm(line - meridional(section)[:: max(len(section) // 100, 1), None], axis=2).argmin(axis=1)
    nose, indices = int(feet.min()), np.arange(len(line))
    turns_away = (headings[:, 0] < -0.5) | (headings[:, 1] > 0.1) | (line[:, 0] < 0.02 * diameter)
    first = indices[(indices < nose) & (turns_away | (lengths < lengths[nose] - AHEAD * diameter))].max(initial=0)
    last = indices[(indices > nose) & (rim.beyond(line) > 0)].min(initial=len(line))
    return Contour.through(line[first : last + 1], OVERRUN * diameter)


def tip_line(path: GasPath, casing: Contour) -> tuple[Contour, list[str]]:
    """An open wheel's blades end at the casing, or at their last section if that leaves a clearance."""
    lengths, distances = casing.locate(meridional(path.blades[0].sections[-1]))
    diameter = 2 * float(casing.at(casing.length)[0])
    if np.median(-distances) < NO_GAP * diameter:
        return casing, []
    places = np.linspace(0, casing.length, 400)
    gaps = np.polynomial.Polynomial.fit(lengths, -distances, 7)(places.clip(lengths.min(), lengths.max())).clip(0)
    line = Contour.through(casing.at(places) - gaps[:, None] * casing.normal(places), OVERRUN * diameter)
    return line, [
        f"The blades end at their last section, which leaves {1e3 * gaps[0]:.2g} mm to the casing at the inlet and "
        f"{1e3 * gaps[-1]:.2g} mm at the outlet."
    ]


def wall_front(wall: Contour, edge: float, toes: Floats, given: float | None, key: str, diameter: float) -> float:
    """The length at which a disc begins; `edge` is that at the leading edge. By default, where the wall is axial."""
    ahead = float(wall.locate(meridional(toes))[0].min())
    if given is None:
        lengths = np.linspace(ahead - USUAL_LAND * diameter, 0, 200)
        is_axial = (-wall.tangent(lengths)[:, 1] > AXIAL) & (lengths <= lengths[0])
        return edge - rounded(edge - float(lengths[is_axial.argmax()]))
    shortest, longest = edge - ahead + LEAST_LAND * diameter, edge - 0.95 * float(wall.spline.t[0])
    if not shortest <= given <= longest:
        raise RomashkaError(
            f"geometry.{key} is {millimetres(given)}, but must be from {millimetres(1.002 * shortest)}, "
            f"which clears the blades' fillets, to {limit_text(longest)}."
        )
    return edge - given
