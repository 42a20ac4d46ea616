"""The mesh on which frequencies are found."""

import numpy as np

from ...geometry.solid import MeshDensity, Spot
from ...geometry.wheel_mesh import Region, WheelMesh
from ..impeller.case import ImpellerCase
from ..impeller.wheel import Wheel

EDGE_SHARE = 0.15  # of the element size


def modal_mesh(wheel: Wheel, case: ImpellerCase) -> WheelMesh:
    """The first mesh, made finer at the edges of a held bore: the lowest modes bend there, and converge slowly."""
    scale = case.mesh.scale
    first, solid = wheel.mesh(MeshDensity(scale)), wheel.solid()
    on_bore = first.face_regions == Region.BORE
    if solid is None or case.support.kind == "free" or not case.mesh.refine or not on_bore.any():
        return first
    size = EDGE_SHARE * scale * solid.element_size
    edge = first.points[np.intersect1d(first.faces[on_bore], first.faces[~on_bore])]
    return wheel.mesh(MeshDensity(scale, tuple(Spot((x, y, z), size, size) for x, y, z in edge.tolist())))
