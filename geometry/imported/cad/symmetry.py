"""The cyclic symmetry of a whole wheel about z. Runs inside `in_gmsh`.

Going round a circle about the axis, one enters or leaves the solid only through faces that are not revolved. So the
solid repeats if each of those faces, however small, lies on the surface again one pitch on, and its edges on edges.
Faces are not matched one to one, since CAD programs split equal blades and holes at different places.
"""

from functools import cached_property

import numpy as np

from ....core.arrays import Floats, Integers
from ....core.cylindrical import rotate
from ...kernel.gmsh_api import entity_tags, gmsh
from ..options import MAX_SECTORS
from ..skin import Skin

SAME_SHAPE = 5e-5  # of the outer diameter
BOX_MARGIN = 1e-3  # likewise: the triangles lie this near the true faces
SMOOTH = np.cos(np.radians(2))
AXISYMMETRIC_SECTORS = 24


def shaped_patches(skin: Skin) -> Integers:
    """The faces that are not revolved."""
    return np.unique(skin.patches[~skin.revolved()])


def cyclic_order(skin: Skin) -> int:
    """How many times the shaped faces repeat; 1 if they do not."""
    surface, patches = _Surface(skin), shaped_patches(skin)
    # The face that looks most along the circle shows a wrong pitch soonest.
    patches = patches[np.argsort(-skin.patch_means(np.abs(skin.polar_normals[:, 1]))[patches])]
    probes = [skin.probes.points[skin.probes.patches == patch] for patch in patches]
    for order in range(min(max(len(patches), AXISYMMETRIC_SECTORS), MAX_SECTORS), 1, -1):
        angle = 2 * np.pi / order
        if all(surface.on_faces(rotate(points, angle)) for points in probes) and all(
            surface.on_edges(rotate(points, angle)) for points in surface.edge_points
        ):
            return order
    return 1


class _Surface:
    """The current model's shaped faces and its edges, with a box round each to tell which are worth asking."""

    def __init__(self, skin: Skin) -> None:
        faces, shaped = entity_tags(2), shaped_patches(skin)
        self._shaped = {faces[patch] for patch in shaped}
        self._tolerance, self._margin = 2 * skin.radii.max() * np.array([SAME_SHAPE, BOX_MARGIN])
        lows = [-skin.patch_maxima(-side) for side in skin.corners.min(axis=1).T]
        highs = [skin.patch_maxima(side) for side in skin.corners.max(axis=1).T]
        edges = np.array([gmsh.model.getBoundingBox(1, curve) for curve in entity_tags(1)])
        self._boxes = {1: edges, 2: np.column_stack([*lows, *highs])[shaped]}
        self._tags = {1: entity_tags(1), 2: [faces[patch] for patch in shaped]}

    @cached_property
    def edge_points(self) -> list[Floats]:
        """On each edge of a shaped face, leaving out seams and smooth splits, which may lie anywhere."""
        found = []
        for curve in entity_tags(1):
            faces = set(gmsh.model.getAdjacencies(1, curve)[0].tolist())
            if len(faces) > 1 and faces & self._shaped:
                (start,), (end,) = gmsh.model.getParametrizationBounds(1, curve)
                points = gmsh.model.getValue(1, curve, start + (end - start) * np.array([0.03, 0.47, 0.97]))
                if not (faces <= self._shaped and _is_smooth(faces, points[3:6])):
                    found.append(points.reshape(-1, 3))
        return found

    def on_faces(self, points: Floats) -> bool:
        """Projecting on a spline is slow, so one point is tried first."""
        return self._holds(points[:1], 2) and self._holds(points[1:], 2)

    def on_edges(self, points: Floats) -> bool:
        return self._holds(points, 1)

    def _holds(self, points: Floats, dimension: int) -> bool:
        lows, highs = self._boxes[dimension][:, None, :3], self._boxes[dimension][:, None, 3:]
        inside = ((points >= lows - self._margin) & (points <= highs + self._margin)).all(axis=2)
        left, near = np.ones(len(points), dtype=bool), np.flatnonzero(inside.any(axis=1))
        spans = np.linalg.norm(highs[near, 0] - lows[near, 0], axis=1)
        for index in near[np.lexsort((spans, -inside[near].sum(axis=1)))] if inside.any(axis=0).all() else ():
            if (asked := left & inside[index]).any():
                left[asked] = _distances(dimension, self._tags[dimension][index], points[asked]) > self._tolerance
        return not left.any()


def _is_smooth(faces: set[int], point: Floats) -> bool:
    first, second = (
        gmsh.model.getNormal(face, gmsh.model.getParametrization(2, face, point)) for face in list(faces)[:2]
    )
    return bool(abs(first @ second) > SMOOTH)


def _distances(dimension: int, tag: int, points: Floats) -> Floats:
    nearest = gmsh.model.getValue(dimension, tag, gmsh.model.getParametrization(dimension, tag, points.ravel()))
    return np.linalg.norm(np.reshape(nearest, (-1, 3)) - points, axis=1)
