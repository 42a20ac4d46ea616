"""How far the blade tips of an open wheel move towards the casing, which sets the clearance to leave."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.cylindrical import meridional, polar_components
from ..geometry.solid_mesh import Region, SolidMesh
from ..geometry.twisted.impeller import TwistedImpeller
from ..geometry.twisted.places import on_nearest_blade

STATIONS = 21
ON_FACE = 1e-4  # of the outer diameter
ON_EDGE = 0.3  # of the thickness, from the camber


@dataclass(frozen=True, eq=False)
class TipMovement:
    """Of one blade, at even steps along its tip."""

    is_splitter: bool
    shares: Floats  # of the full blade's tip contour
    radii: Floats
    towards_casing: Floats  # square to the contour


def tip_movements(mesh: SolidMesh, wheel: TwistedImpeller, displacement: Floats) -> tuple[TipMovement, ...]:
    """The casing stands still, and so does the back of the hub along the axis, as against a shaft's shoulder."""
    tolerance, nodes = ON_FACE * wheel.outer_diameter, np.unique(mesh.faces[mesh.face_regions == Region.BLADE])
    lengths, distances = wheel.tip.locate(meridional(mesh.points[nodes]))
    nodes, lengths = nodes[np.abs(distances) < tolerance], lengths[np.abs(distances) < tolerance]
    moves = polar_components(mesh.points[nodes], displacement[nodes])[:, ::2]
    moves[:, 1] -= _shoulder_movement(mesh, wheel, displacement)
    closing, camber = (moves * wheel.tip.normal(lengths)).sum(axis=1), on_nearest_blade(wheel, mesh.points[nodes])
    offsets = ((mesh.points[nodes] - camber.points) * camber.normals).sum(axis=1)
    movements = []
    for blade in range(len(wheel.blades)):
        own = np.flatnonzero(camber.blades == blade)[np.argsort(lengths[camber.blades == blade])]
        stations = np.linspace(lengths[own[0]], lengths[own[-1]], STATIONS)
        # A tip that tilts comes nearer with one of its two edges.
        edges = (own[side * offsets[own] >= ON_EDGE * camber.thicknesses[own]] for side in (-1, 1))
        towards = np.max([np.interp(stations, lengths[edge], closing[edge]) for edge in edges], axis=0)
        shares = (stations - lengths.min()) / np.ptp(lengths)
        movements.append(TipMovement(blade > 0, shares, wheel.tip.at(stations)[:, 0], towards))
    return tuple(movements)


def _shoulder_movement(mesh: SolidMesh, wheel: TwistedImpeller, displacement: Floats) -> float:
    """Along the axis, at the back end of the bore or of the axis."""
    gaps = np.linalg.norm(meridional(mesh.points) - wheel.hub.corners[1], axis=1)
    return float(displacement[gaps < gaps.min() + ON_FACE * wheel.outer_diameter, 2].mean())
