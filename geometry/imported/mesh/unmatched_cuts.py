"""Tying a sector's cuts by interpolation where their meshes differ, and saying what that costs."""

from dataclasses import replace

import numpy as np

from ....core.arrays import Floats, Integers
from ....core.cylindrical import radii_of, rotate
from ....core.errors import RomashkaError
from ....core.interpolated_ties import InterpolatedTies
from ....core.wording import uncapitalised
from ...sectors import whole_wheel, whole_wheel_nodes
from ...solid_mesh import Region, SolidMesh
from ..cut_surfaces import SAME_NODE
from .mortar import force_imbalance, mortar_weights

LEAST_WEIGHT = 1e-11  # below it, a weight is what rounding left of zero
MAX_IMBALANCE = 0.5  # inside a cut; at 1 nothing holds the node
MAX_OUTLINE_IMBALANCE = 2.0  # the chords of two outlines may differ, but not by whole faces
NOTABLE_IMBALANCE = 0.01
CURE = "Mesh both cuts finer or with the same nodes (a periodic or matched mesh), or give the CAD file."


def tie_unmatched_cuts(mesh: SolidMesh, first: Integers, second: Integers) -> tuple[SolidMesh, str]:
    """The mesh with ties between the faces of its two cuts, one laid on the other, and a warning that says so."""
    points, sectors, bore = mesh.points.copy(), mesh.sectors, mesh.faces[mesh.face_regions == Region.BORE]
    if len(off_axis := _shared_off_axis(points, first, second)):
        if sectors == 2:
            return _two_halves(mesh, np.vstack([first, second]))
        raise RomashkaError(
            f"the sector's two cuts meet off its axis, {_place(points[off_axis[0]])}. Mesh the sector with element "
            "edges along the axis, or give the CAD file."
        )
    on_axis = np.intersect1d(first, second)
    points[on_axis, :2] = 0
    # The finer cut follows the coarser, whose every shape it can take. That matters most at the bore.
    fineness = [len(cut) * (1 + len(np.intersect1d(cut, bore))) for cut in (first, second)]
    step = 1 if fineness[1] >= fineness[0] else -1
    faces, others = (second, first)[::step]
    laid = points.copy()
    laid[others] = rotate(points[others], 2 * np.pi * step / sectors)
    weights = mortar_weights(laid, faces, others, np.isin(np.arange(len(points)), np.union1d(on_axis, bore))).tocoo()
    terms = np.column_stack(weights.coords).astype(np.int64)
    kept = (np.abs(weights.data) > LEAST_WEIGHT) & ~np.isin(terms[:, 0], on_axis)
    ties = InterpolatedTies(terms[kept], weights.data[kept].astype(np.float64), step)
    if len(loose := np.setdiff1d(faces, np.r_[ties.dependent, on_axis])):
        raise _no_counterpart(points[loose[0]])
    laid[ties.dependent] = points[ties.dependent] = ties.images(points, sectors)
    imbalance = force_imbalance(laid, faces, others, ties.matrix(len(points)))
    excess = imbalance / np.where(np.isin(np.arange(len(points)), mesh.faces), MAX_OUTLINE_IMBALANCE, MAX_IMBALANCE)
    if not excess.max() < 1:
        raise _no_counterpart(points[excess.argmax()])
    tied = replace(mesh, points=points, ties=np.column_stack([on_axis, on_axis]), interpolated=ties)
    return tied, _warning(points, imbalance)


def _two_halves(half: SolidMesh, cut: Integers) -> tuple[SolidMesh, str]:
    """A face that lies across the axis would follow itself, so the half is tied to a turned copy instead."""
    own, turned = whole_wheel_nodes(half)[:, cut]
    return tie_unmatched_cuts(whole_wheel(half), own, turned)


def _shared_off_axis(points: Floats, first: Integers, second: Integers) -> Integers:
    shared = np.intersect1d(first, second)
    return shared[radii_of(points[shared]) > SAME_NODE * np.linalg.norm(np.ptp(points, axis=0))]


def _no_counterpart(point: Floats) -> RomashkaError:
    return RomashkaError(f"the sector's two cuts do not cover each other {_place(point)}, so cannot be tied. {CURE}")


def _warning(points: Floats, imbalance: Floats) -> str:
    tied = "The meshes of the sector's two cuts do not match, so they were tied by interpolation."
    if imbalance.max() < NOTABLE_IMBALANCE:
        return tied
    return (
        f"{tied} Their facets differ, which can disturb the stress on the cuts by about {100 * imbalance.max():.0f} %, "
        f"most {_place(points[imbalance.argmax()])}. If the peak lies there: {uncapitalised(CURE)}"
    )


def _place(point: Floats) -> str:
    return f"at r = {1e3 * np.hypot(*point[:2]):.4g} mm and {round(1e3 * point[2], 6) + 0:.4g} mm along the axis"
