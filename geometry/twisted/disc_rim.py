"""Where one disc ends in a sector: at the rim, round the blades' roots, and in the daisy cuts between them."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import rotate
from ..brep.curves import Edge
from ..brep.shell import Face
from ..brep.surfaces import upright
from ..generated.scallop import DaisyCut
from ..solid_mesh import Region
from .discs import Disc
from .impeller import TwistedImpeller
from .scallops import on_disc

DAISY_POINTS, THROUGH_POINTS = 65, 9


@dataclass(frozen=True, eq=False)
class DiscRim:
    """The edges at which a disc's faces end."""

    closing: Floats  # points from the flow wall to the back, on the sector's clockwise side
    flow_edges: list[Edge]
    back_edges: list[Edge]
    rim_edges: list[Edge]  # the disc's share of the rim's faces
    daisy_faces: list[Face]


@dataclass(frozen=True, eq=False)
class _Gap:
    """What lies between two blades, or a blade and the sector's side: lines through the disc, and a cut's face."""

    first: Floats
    last: Floats
    face: Face | None = None  # its first two edges lie on the flow wall and on the back


def lay_out_rim(wheel: TwistedImpeller, disc: Disc) -> DiscRim:
    gaps = _scallops(wheel, disc) if wheel.daisy and wheel.daisy.discs in (disc.name, "both") else _sides(wheel, disc)
    behind, lands, roots = gaps[0], [], []
    start, backs, uprights = behind.last[0], [], []
    for blade, gap in zip(wheel.blades, gaps[1:], strict=True):
        toes = blade.toes(disc.side)
        roots += [Edge(toe, shares=strip.shares) for toe, strip in zip(toes, blade.strips, strict=True)]
        lands.append(Edge.arc(start, toes[0][0]))
        start = toes[-1][-1]
        if gap:
            lands.append(Edge.arc(start, gap.first[0]))
            backs.append(Edge.arc(behind.last[-1], gap.first[-1]))
            uprights += [Edge(behind.last), Edge(gap.first)]
            behind, start = gap, gap.last[0]
    faces = [gap.face for gap in gaps if gap and gap.face]
    return DiscRim(
        closing=gaps[0].first,
        flow_edges=[*lands, *roots, *(face.edges[0] for face in faces)],
        back_edges=[*backs, *(face.edges[1] for face in faces)],
        rim_edges=[*lands, *backs, *uprights],
        daisy_faces=faces,
    )


def _sides(wheel: TwistedImpeller, disc: Disc) -> list:
    profile = np.linspace(disc.wall.at(disc.end), disc.back.at(disc.back_end), THROUGH_POINTS)
    first, last = (wheel.parting(disc).on_side(profile, side) for side in (0, 1))
    return [_Gap(first, first), *[None] * (len(wheel.blades) - 1), _Gap(last, last)]


def _scallops(wheel: TwistedImpeller, disc: Disc) -> list:
    """The last is divided by the sector's side near its deepest point, so its second half comes first."""
    *whole, divided = wheel.scallops
    outer, shares = wheel.outer_diameter / 2, np.linspace(0, 1, THROUGH_POINTS)
    first, last = (np.full(THROUGH_POINTS, end) for end in divided.ends(outer))
    low, high = first / 2, last / 2
    for _ in range(50):
        middle = (low + high) / 2
        is_inside = wheel.parting(disc).angle_in_sector(on_disc(disc, divided.at(middle), shares)) < wheel.pitch
        low, high = np.where(is_inside, (middle, high), (low, middle))
    inner = [_scallop(disc, cut, *(np.full(THROUGH_POINTS, end) for end in cut.ends(outer))) for cut in whole]
    return [_scallop(disc, divided, low, last, -wheel.pitch), *inner, _scallop(disc, divided, first, low)]


def _scallop(disc: Disc, cut: DaisyCut, starts: Floats, ends: Floats, turn: float = 0.0) -> _Gap:
    """Between lengths along the cut's edge, at each level through the disc."""

    def lifted(travel: Floats, shares: Floats | float) -> Floats:
        return rotate(on_disc(disc, cut.at(travel), shares), turn)

    first, last = (lifted(travel, np.linspace(0, 1, THROUGH_POINTS)) for travel in (starts, ends))
    flow, back = (lifted(np.linspace(starts[at], ends[at], DAISY_POINTS), -at) for at in (0, -1))
    lengths = np.linspace(starts.min(), ends.max(), 2 * DAISY_POINTS)
    surface = upright(lengths, rotate(cut.at(lengths), turn), lambda at: cut.travel_to(rotate(at[:, :2], -turn)))
    return _Gap(first, last, Face(surface, [Edge(flow), Edge(back), Edge(first), Edge(last)], Region.DAISY_ROOT))
