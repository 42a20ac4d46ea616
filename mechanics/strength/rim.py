"""The stress along the edge of a daisy cut, and along the same line in the wheel before it was cut."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.envelope import envelope
from ...core.errors import RomashkaError
from ...fem.tensors import von_mises
from ...geometry.daisy.scallop import DaisyCut
from ...geometry.locating import locate
from ...geometry.mesh_surface import QUARTERS, triangle_sides
from ...geometry.sectors import sector_copies
from ...geometry.solid_mesh import Region
from ..adaptive.convergence import Convergence
from ..state import WheelState
from ..utilisation import safety_factor

STATIONS = 61


@dataclass(frozen=True, eq=False)
class RimStress:
    """Von Mises stresses. Along the edge they are the highest through the thickness of the discs that are cut."""

    peak: float
    error: float
    point: Floats
    place: str
    safety_factor: float | None  # the least on the edge
    uncut: float  # at the peak's place
    cut: DaisyCut  # that holds the peak
    travel: Floats  # along its edge, from the deepest point
    along: Floats
    along_uncut: Floats


def rim_stress(after: Convergence, before: WheelState, cuts: Sequence[DaisyCut]) -> RimStress:
    """`cuts` are those all round the wheel."""
    mesh, samples, field = after.state.mesh, after.samples, after.stress_on(Region.DAISY_ROOT)
    if not samples.on(Region.DAISY_ROOT).any():
        raise RomashkaError("the whole cut lies within the set distance of singular edges; lower mesh.set_distance.")
    sides = triangle_sides(mesh.faces[mesh.face_regions == Region.DAISY_ROOT][:, QUARTERS].reshape(-1, 3))
    nodes, ends = np.unique(sides, return_inverse=True)
    points, point = mesh.points[nodes], samples.point(field.governing)
    owners, owner = _owners(cuts, points), int(_owners(cuts, point[None])[0])
    travel = np.array([cut.travel_to(points[:, :2]) for cut in cuts])[owners, np.arange(len(nodes))]
    per_sector = len(cuts) // mesh.sectors
    ends = ends.reshape(-1, 2)
    ends = ends[owners[ends[:, 0]] % per_sector == owner % per_sector]
    stations = np.linspace(travel[ends].min(), travel[ends].max(), STATIONS + 2)[1:-1]
    along, uncut = (
        envelope(travel[ends], values[ends], stations)[1]
        for values in (after.state.von_mises[nodes], _stress_at(before, points))
    )
    is_met = np.isfinite(along)
    return RimStress(
        peak=field.peak,
        error=after.error_of(field) * field.peak,
        point=point,
        place=samples.place(field.governing),
        safety_factor=safety_factor(float(after.utilisation.values[samples.on(Region.DAISY_ROOT)].max())),
        uncut=float(_stress_at(before, point[None])[0]),
        cut=cuts[owner],
        travel=stations[is_met],
        along=along[is_met],
        along_uncut=uncut[is_met],
    )


def _owners(cuts: Sequence[DaisyCut], points: Floats) -> Integers:
    return np.abs([cut.inside(points[:, :2]) for cut in cuts]).argmin(axis=0)


def _stress_at(state: WheelState, points: Floats) -> Floats:
    """Each point is read in whichever sector's copy of it the mesh holds."""
    mesh = state.mesh
    copies = sector_copies(points, mesh.sectors).reshape(-1, 3)
    corners, shares = locate(mesh, copies)
    misses = np.linalg.norm(np.einsum("pc,pcx->px", shares, mesh.points[corners]) - copies, axis=1)
    found = misses.reshape(mesh.sectors, -1).argmin(axis=0) * len(points) + np.arange(len(points))
    return von_mises(np.einsum("pc,pcs->ps", shares[found], state.stress[corners[found]]))
