"""A wheel's singular edges, found once on its first mesh."""

from collections.abc import Sequence

from ...geometry.tangency import tangent_faces
from ...post.peak.edges import SHARP_CREASE, edges_among, sharp_corners, surface_edges
from ...post.peak.singularities import FIXED_BORE, GROWING_POINT, SHARP_CORNER, Singularity, along_edges
from ..impeller.wheel import Wheel
from ..loading.state import WheelState

CURES = {
    SHARP_CORNER: "Round it with the real fillet",
    FIXED_BORE: 'It comes from the ideal support; support.kind = "shrink-fit" or "free" has no such edge',
    GROWING_POINT: "Look for a tip, a sliver or a point contact in the CAD there",
}


def find_singularities(
    wheel: Wheel, states: Sequence[WheelState], distance: float | None
) -> list[tuple[Singularity, ...]]:
    """For each state: the corners of the shape, and the edges of its own support and materials."""
    mesh = states[0].mesh
    edges = surface_edges(mesh)
    sharp = sharp_corners(edges)
    # Coarse elements can show a crease between a fillet and its wall, and that must not hide the fillet's peak.
    if len(sharp.nodes) and (solid := wheel.solid()):
        sharp = sharp_corners(edges, tangent_faces(solid, SHARP_CREASE))
    corners = along_edges(mesh, sharp, SHARP_CORNER, distance)
    zones: dict[str, list[Singularity]] = {}
    found = []
    for state in states:
        own = state.singular_edges
        for kind in own.keys() - zones.keys():
            zones[kind] = along_edges(mesh, edges_among(edges, own[kind]), kind, distance)
        found.append((*corners, *(zone for kind in own for zone in zones[kind])))
    return found
