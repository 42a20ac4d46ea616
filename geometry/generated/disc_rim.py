"""Where one disc ends in a sector: at the rim, and in half a daisy cut on either side of the blade."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import radii_of, rotate
from ..brep.curves import Edge
from ..brep.shell import Face
from ..brep.surfaces import upright
from ..daisy.scallop import DaisyCut
from ..solid_mesh import Region
from .impeller import Impeller
from .sector import angle_in_sector, parting_points

DAISY_POINTS = 65


@dataclass(frozen=True, eq=False)
class DiscRim:
    """The edges at which a disc's faces end. Each list runs from one side of the sector to the other."""

    inner_radius: float  # at which the disc ends on the sector's sides
    flow_edges: list[Edge]  # of the flow wall, round the blade's root
    back_edges: list[Edge]
    rim_edges: list[Edge]  # the disc's share of the rim's face
    daisy_faces: list[Face]


def lay_out_rim(wheel: Impeller, disc: Region, toes: list[Floats]) -> DiscRim:
    """`toes` are the lines on which the blade's pressure side, nose and suction side end on this disc."""
    cut, outer = wheel.daisy, wheel.outer_diameter / 2
    if cut and cut.discs in ("both", "hub" if disc == Region.HUB_DISC else "shroud"):
        plans = _daisy_halves(wheel, cut)
    else:
        plans = [parting_points(wheel, np.array([outer]), side) for side in (-1, 1)]
    flow, back = zip(*(_on_disc(wheel, disc, plan) for plan in plans), strict=True)
    lands = [Edge.arc(flow[0][-1], toes[2][-1]), Edge.arc(toes[0][-1], flow[1][-1])]
    behind = Edge.arc(back[0][-1], back[1][-1])
    uprights = [Edge.line(one[-1], other[-1]) for one, other in zip(flow, back, strict=True)]
    faces = [_daisy_face(one, other) for one, other in zip(flow, back, strict=True) if len(one) > 1]
    return DiscRim(
        inner_radius=float(radii_of(plans[0])[0]),
        flow_edges=[*lands, *map(Edge, toes), *(Edge(line) for line in flow if faces)],
        back_edges=[behind, *(Edge(line) for line in back if faces)],
        rim_edges=[*lands, behind, *uprights],
        daisy_faces=faces,
    )


def _daisy_halves(wheel: Impeller, cut: DaisyCut) -> list[Floats]:
    """In plan, from where the cut crosses each side of the sector to the rim."""
    first, last = low, high = cut.ends(wheel.outer_diameter / 2)
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (
            (middle, high) if angle_in_sector(wheel, cut.at(np.array([middle]))) < wheel.pitch / 2 else (low, middle)
        )
    behind, ahead = (cut.at(np.linspace(low, end, DAISY_POINTS)) for end in (last, first))
    return [rotate(behind, -wheel.pitch), ahead]


def _on_disc(wheel: Impeller, disc: Region, plan: Floats) -> list[Floats]:
    """The (x, y) points lifted to the disc's flow wall and to its back."""
    places = radii_of(plan)
    if disc == Region.HUB_DISC:
        levels = [np.zeros_like(places), wheel.back_height(places)]
    else:
        levels = [
            np.array([wall.height(radius) for radius in places]) for wall in (wheel.passage.shroud, wheel.shroud_back)
        ]
    return [np.column_stack([plan, level]) for level in levels]


def _daisy_face(flow: Floats, back: Floats) -> Face:
    plan = flow[:, :2]
    lengths = np.arange(len(plan)) * np.linalg.norm(plan[1] - plan[0])
    surface = upright(lengths, plan, lambda at: lengths[np.linalg.norm(at[:, None, :2] - plan, axis=2).argmin(axis=1)])
    edges = [Edge(flow), Edge(back), Edge.line(flow[0], back[0]), Edge.line(flow[-1], back[-1])]
    return Face(surface, edges, Region.DAISY_ROOT)
