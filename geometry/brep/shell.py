"""Joining faces into a closed solid, and writing it as a BREP."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import rotate
from ...inputs.unit_names import MILLIMETRE
from ..solid_mesh import Region
from .curves import Edge, numbers, spline_through
from .surfaces import Surface

SAME_POINT = 1e-7  # metres
Use = tuple[int, bool]  # a shape's number, and whether it is used forwards
Chain = list[tuple[Edge, bool]]  # the edges of a loop in order, and whether each is used forwards


@dataclass(frozen=True, eq=False)
class Face:
    """A surface inside one loop of edges and outside any others, all given in any order and direction."""

    surface: Surface
    edges: Sequence[Edge]
    region: Region
    wetted: bool = False
    element_size: float = np.inf  # the most that a first mesh may have on it


@dataclass
class _SharedEdge:
    curve: str
    ends: tuple[int, int]
    span: float
    traces: list[tuple[int, str]] = field(default_factory=list)  # each face's number, and the edge in its (u, v)


def faces_on(surface: Surface, edges: Sequence[Edge], region: Region) -> list[Face]:
    """A face for each loop of the edges that lies inside no other."""
    faces: list[tuple[Floats, list[Edge]]] = []
    for chain in _chains(surface, edges):
        outline, own = _outline(surface, chain), [edge for edge, _ in chain]
        if around := next((theirs for outer, theirs in faces if _encloses(outer, outline[0])), None):
            around += own
        else:
            faces.append((outline, own))
    return [Face(surface, own, region) for _, own in faces]


def write_solid(faces: Sequence[Face], angles: Sequence[float], tolerance: float) -> bytes:
    """The solid bounded by copies of the faces at each angle, listed copy by copy. The first face looks inward."""
    loops = [_loops(face) for face in faces]
    vertices, middles = _Points(), _Points()
    edges: dict[int, _SharedEdge] = {}
    wires: list[list[list[Use]]] = []  # by face
    for angle, own in product(angles, loops):
        wires.append([])
        for loop in own:
            wires[-1].append([])
            for edge, forward, trace in loop:
                points = rotate(edge.points, angle)
                number = middles.number(points.mean(axis=0))
                if number not in edges:
                    ends = vertices.number(points[0]), vertices.number(points[-1])
                    edges[number] = _SharedEdge(edge.record(angle), ends, float(edge.parameters[-1]))
                edges[number].traces.append((len(wires) - 1, trace))
                wires[-1][-1].append((number, forward))
    surfaces = [face.surface.record(angle) for angle in angles for face in faces]
    return _text(vertices.points, list(edges.values()), wires, surfaces, tolerance / MILLIMETRE).encode()


class _Points:
    """Numbers points, giving the same number to those that coincide."""

    def __init__(self) -> None:
        self.points = np.empty((0, 3))

    def number(self, point: Floats) -> int:
        same = np.flatnonzero(np.abs(self.points - point).max(axis=1) < SAME_POINT)
        if not len(same):
            self.points = np.vstack([self.points, point])
        return int(same[0]) if len(same) else len(self.points) - 1


def _chains(surface: Surface, edges: Sequence[Edge]) -> list[Chain]:
    """The largest first."""
    left, chains = list(edges), []
    while left:
        chain = [(left.pop(0), True)]
        while np.linalg.norm((tip := _points(*chain[-1])[-1]) - chain[0][0].points[0]) > SAME_POINT:
            gaps = np.array([np.linalg.norm(edge.points[[0, -1]] - tip, axis=1) for edge in left])
            assert gaps.min(initial=np.inf) < SAME_POINT, "a face's edges must form loops"
            index, end = divmod(int(gaps.argmin()), 2)
            chain.append((left.pop(index), end == 0))
        chains.append(chain)
    return sorted(chains, key=lambda chain: -abs(_area(_outline(surface, chain)))) if len(chains) > 1 else chains


def _points(edge: Edge, forward: bool) -> Floats:
    return edge.points if forward else edge.points[::-1]


def _trace(surface: Surface, points: Floats) -> Floats:
    return np.column_stack([surface.u(points), surface.v(points)])


def _outline(surface: Surface, chain: Chain) -> Floats:
    return np.vstack([_trace(surface, _points(*use)) for use in chain])


def _area(outline: Floats) -> float:
    """Positive if it runs anticlockwise."""
    u, v = outline.T
    return float(u @ np.roll(v, -1) - v @ np.roll(u, -1)) / 2


def _encloses(outline: Floats, point: Floats) -> bool:
    rays = (outline - point) @ np.array([1, 1j])
    return bool(abs(np.angle(np.roll(rays, -1) / rays).sum()) > np.pi)


def _loops(face: Face) -> list[list[tuple[Edge, bool, str]]]:
    """The outline anticlockwise in (u, v) and the holes clockwise: each edge, its direction and its record there."""
    loops = []
    for chain in _chains(face.surface, face.edges):
        is_kept = (_area(_outline(face.surface, chain)) > 0) == (not loops)
        loop = [
            (edge, forward == is_kept, spline_through(edge.parameters, _trace(face.surface, edge.points)))
            for edge, forward in chain
        ]
        loops.append(loop if is_kept else loop[::-1])
    return loops


def _outward(wires: list[list[Use]]) -> list[bool]:
    """Whether each face's own normal points out: two faces of a solid run along their edge in opposite ways."""
    users: dict[int, list[Use]] = defaultdict(list)
    for face, wire in enumerate(wires):
        for edge, forward in wire:
            users[edge].append((face, forward))
    assert all(len(pair) == 2 for pair in users.values()), "the faces must close"
    outward, waiting = {0: False}, [0]
    while waiting:
        face = waiting.pop()
        for edge, forward in wires[face]:
            for other, other_forward in users[edge]:
                if other not in outward:
                    outward[other] = outward[face] == (forward != other_forward)
                    waiting.append(other)
    return [outward[face] for face in range(len(wires))]


def _text(
    vertices: Floats, edges: list[_SharedEdge], wires: list[list[list[Use]]], surfaces: list[str], tolerance: float
) -> str:
    """Shapes are written from vertices up, and refer to each other by their place counted from the end."""
    first_edge = len(vertices)
    first_wire = first_edge + len(edges)
    starts = np.cumsum([0, *map(len, wires)]).tolist()
    first_face = first_wire + starts[-1]
    shell = first_face + len(wires)

    def parts(uses: Sequence[Use], first: int) -> str:
        return "".join(f"{'+' if forward else '-'}{shell + 2 - first - number} 0 " for number, forward in uses) + "*"

    shapes = [f"Ve\n{tolerance}\n{numbers(vertex / MILLIMETRE)}\n0 0\n\n0101101\n*" for vertex in vertices]
    traces: list[str] = []
    for number, edge in enumerate(edges, start=1):
        lines = [f"Ed\n {tolerance} 1 1 0", f"1  {number} 0 0 {edge.span!r}"]
        for face, trace in edge.traces:
            traces.append(trace)
            lines.append(f"2  {len(traces)} {face + 1} 0 0 {edge.span!r}")
        shapes.append("\n".join([*lines, "0\n\n0101000", parts([(edge.ends[0], True), (edge.ends[1], False)], 0)]))
    shapes += [f"Wi\n\n0101100\n{parts(wire, first_edge)}" for own in wires for wire in own]
    for face in range(len(wires)):
        own = [(wire, True) for wire in range(starts[face], starts[face + 1])]
        shapes.append(f"Fa\n0  1e-07 {face + 1} 0\n\n0101000\n{parts(own, first_wire)}")
    outward = _outward([[use for wire in own for use in wire] for own in wires])
    shapes.append(f"Sh\n\n0101100\n{parts(list(enumerate(outward)), first_face)}")
    shapes.append(f"So\n\n1100000\n{parts([(0, True)], shell)}")
    tables = {
        "Locations": [],
        "Curve2ds": traces,
        "Curves": [edge.curve for edge in edges],
        "Polygon3D": [],
        "PolygonOnTriangulations": [],
        "Surfaces": surfaces,
        "Triangulations": [],
        "\nTShapes": shapes,
    }
    body = "\n".join("\n".join([f"{name} {len(records)}", *records]) for name, records in tables.items())
    return f"DBRep_DrawableShape\n\nCASCADE Topology V1, (c) Matra-Datavision\n{body}\n\n+1 0\n"
