"""Where one disc ends in a sector: at the rim, round the blades' roots, and in the daisy cuts between them."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import rotate
from ..brep.curves import Edge
from ..brep.shell import Face
from ..brep.surfaces import upright
from ..daisy.scallop import DaisyCut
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
    """A daisy cut, or a side of the sector, between two lines through the disc."""

    first: Floats
    last: Floats
    face: Face | None = None  # its first two edges lie on the flow wall and on the back


def lay_out_rim(wheel: TwistedImpeller, disc: Disc) -> DiscRim:
    is_cut = wheel.daisy and wheel.daisy.discs in (disc.name, "both")
    gaps = _scallops(wheel, disc) if is_cut else _sides(wheel, disc)
    roots = [
        Edge(toe, shares=strip.shares)
        for blade in wheel.blades
        for toe, strip in zip(blade.toes(disc.side), blade.strips, strict=True)
    ]
    # Between two gaps stands a tooth of the rim, which carries one blade or, without cuts, all of them.
    carried = [[blade] for blade in wheel.blades] if is_cut else [wheel.blades]
    lands, backs, uprights = [], [], []
    for (behind, ahead), blades in zip(pairwise(gaps), carried, strict=True):
        toes = [blade.toes(disc.side)[end][end] for blade in blades for end in (0, -1)]
        corners = [behind.last[0], *toes, ahead.first[0]]
        lands += map(Edge.arc, corners[::2], corners[1::2])
        backs.append(Edge.arc(behind.last[-1], ahead.first[-1]))
        uprights += [Edge(behind.last), Edge(ahead.first)]
    faces = [gap.face for gap in gaps if gap.face]
    return DiscRim(
        closing=gaps[0].first,
        flow_edges=[*lands, *roots, *(face.edges[0] for face in faces)],
        back_edges=[*backs, *(face.edges[1] for face in faces)],
        rim_edges=[*lands, *backs, *uprights],
        daisy_faces=faces,
    )


def _sides(wheel: TwistedImpeller, disc: Disc) -> list[_Gap]:
    profile = np.linspace(disc.wall.at(disc.end), disc.back.at(disc.back_end), THROUGH_POINTS)
    first, last = (wheel.parting(disc).on_side(profile, side) for side in (0, 1))
    return [_Gap(first, first), _Gap(last, last)]


def _scallops(wheel: TwistedImpeller, disc: Disc) -> list[_Gap]:
    """The last is divided by the sector's side near its deepest point, so its second half comes first."""
    *whole, divided = wheel.scallops
    outer, shares = wheel.outer_diameter / 2, np.linspace(0, 1, THROUGH_POINTS)
    first, last = _ends(divided, outer)
    low, high = first / 2, last / 2
    for _ in range(50):
        middle = (low + high) / 2
        is_inside = wheel.parting(disc).angle_in_sector(on_disc(disc, divided.at(middle), shares)) < wheel.pitch
        low, high = np.where(is_inside, (middle, high), (low, middle))
    inner = [_scallop(disc, cut, *_ends(cut, outer)) for cut in whole]
    return [_scallop(disc, divided, low, last, -wheel.pitch), *inner, _scallop(disc, divided, first, low)]


def _ends(cut: DaisyCut, radius: float) -> tuple[Floats, Floats]:
    first, last = cut.ends(radius)
    return np.full(THROUGH_POINTS, first), np.full(THROUGH_POINTS, last)


def _scallop(disc: Disc, cut: DaisyCut, starts: Floats, ends: Floats, turn: float = 0.0) -> _Gap:
    """Between lengths along the cut's edge, at each level through the disc."""

    def lifted(travel: Floats, shares: Floats | float) -> Floats:
        return rotate(on_disc(disc, cut.at(travel), shares), turn)

    first, last = (lifted(travel, np.linspace(0, 1, THROUGH_POINTS)) for travel in (starts, ends))
    flow, back = (lifted(np.linspace(starts[at], ends[at], DAISY_POINTS), -at) for at in (0, -1))
    lengths = np.linspace(starts.min(), ends.max(), 2 * DAISY_POINTS)
    surface = upright(lengths, rotate(cut.at(lengths), turn), lambda at: cut.travel_to(rotate(at[:, :2], -turn)))
    return _Gap(first, last, Face(surface, [Edge(flow), Edge(back), Edge(first), Edge(last)], Region.DAISY_ROOT))
