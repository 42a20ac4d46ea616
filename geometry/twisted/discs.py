"""The sections of the hub disc and of the shroud, round the walls of the gas path."""

from dataclasses import dataclass, replace
from math import cos, radians

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from ..generated.limits import MIN_THICKNESS
from ..lengths import millimetres
from ..outline import Corner, corner
from ..solid_mesh import Region
from .blades.fillet import HUB, SHROUD
from .contour import Contour, Line

OVERRUN = 0.1  # of the outer radius
LEVEL_EYE = cos(radians(30))  # a wall nearer the axis's direction than this gets a flat eye face


@dataclass(frozen=True, eq=False)
class Disc:
    """The flow wall from `front` to `end`, and the back from `back_front` to `back_end`. Both end on the rim."""

    side: int
    wall: Contour
    front: float
    end: float
    corners: tuple[Corner, ...]  # on the way from the wall's front to the back's
    back: Contour
    back_front: float
    back_end: float

    @property
    def region(self) -> Region:
        return Region.HUB_DISC if self.side == HUB else Region.SHROUD

    @property
    def name(self) -> str:
        """As geometry.daisy.discs has it."""
        return "hub" if self.side == HUB else "shroud"

    def ending_at(self, rim: Line) -> "Disc":
        end, back_end = self.wall.crossing(rim, self.end), self.back.crossing(rim, self.back_end)
        if back_end <= self.back_front:
            raise RomashkaError("The rim would cut into the flat round the bore. Make geometry.boss_diameter smaller.")
        return replace(self, end=end, back_end=back_end)

    def outline(self) -> Floats:
        """A closed polygon in (r, z)."""
        wall = self.wall.at(np.linspace(self.end, self.front, 200))
        back = self.back.at(np.linspace(self.back_front, self.back_end, 200))
        return np.vstack([wall, np.reshape(self.corners, (-1, 2)), back, wall[:1]])


@dataclass(frozen=True)
class BackFace:
    """A cone from the rim to the flat round the bore, deepened by a cubic that leaves it without a corner."""

    rim_thickness: float
    thickness: float
    depth: float
    start_radius: float  # of the deepening
    boss_radius: float


def hub_disc(wall: Contour, front: float, rim: Line, bore_radius: float, face: BackFace) -> Disc:
    end = wall.crossing(rim, wall.length)
    outer, level = wall.at(end) - face.rim_thickness * rim.direction
    radii = np.linspace(face.boss_radius, outer, 200)
    cone = np.interp(radii, (face.boss_radius, outer), (min(wall.at(end)[1] - face.thickness, level), level))
    deepening = face.depth * ((face.start_radius - radii) / (face.start_radius - face.boss_radius)).clip(0) ** 3
    back = Contour.through(np.column_stack([radii, cone - deepening]), OVERRUN * outer, pieces=30)
    corners = (bore_radius, float(wall.at(front)[1])), (bore_radius, float(back.at(0.0)[1]))
    disc = Disc(HUB, wall, front, end, corners, back, 0.0, back.crossing(rim, back.length))
    _check_thickness(disc, "hub_disc_thickness or geometry.hub_disc_rim_thickness")
    return disc


def shroud_disc(wall: Contour, front: float, edge: float, rim: Line, thicknesses: tuple[float, float, float]) -> Disc:
    """`edge` is the wall's length at the blades' leading edge. The thicknesses are the eye's, middle's and rim's."""
    from scipy.interpolate import PchipInterpolator

    end = wall.crossing(rim, wall.length)
    lengths = np.linspace(front, end, 300)
    depths = PchipInterpolator([front, edge, (edge + end) / 2, end], [thicknesses[0], *thicknesses])(lengths)
    places = wall.at(lengths) + depths[:, None] * wall.normal(lengths)
    # Behind a bend tighter than the shroud is thick, its offset folds; few pieces round off what is left.
    is_clear = np.abs(wall.locate(places)[0] - lengths) < 1e-3 * (end - front)
    is_clear[[0, -1]] = True
    back = Contour.through(places[is_clear], OVERRUN * rim.point[0], pieces=12)
    heading = wall.tangent(front)
    eye_face = Line(corner(wall.at(front)), (0.0, -1.0) if -heading[1] > LEVEL_EYE else corner(heading))
    disc = Disc(SHROUD, wall, front, end, (), back, back.crossing(eye_face, 0.0), back.crossing(rim, back.length))
    _check_thickness(disc, "shroud_thickness or geometry.shroud_rim_thickness")
    return disc


def _check_thickness(disc: Disc, keys: str) -> None:
    back = disc.back.at(np.linspace(disc.back_front, disc.back_end, 200))
    thicknesses = -disc.side * disc.wall.locate(back)[1]
    if not thicknesses.min() > MIN_THICKNESS * back[-1, 0]:
        raise RomashkaError(
            f"The back of the {disc.name} would break through its flow wall at radius "
            f"{millimetres(back[thicknesses.argmin(), 0])}. Make geometry.{keys} larger."
        )
