"""Naming the faces of a sized wheel's solid, from points along their edges."""

import numpy as np

from ..inputs.arrays import Floats
from .gmsh_api import MILLIMETRE, entity_tags, gmsh, load_brep
from .impeller import Impeller
from .places import meridional, on_nearest_blade, wall_gaps
from .wheel_mesh import Region

TOLERANCE = 5e-5  # of the outer diameter


def face_edge_points(brep: bytes) -> list[Floats]:
    """For each face, (n, 3) points on its edges, in metres. Runs inside `kernel.in_gmsh`."""
    load_brep(brep)
    on_curve = {}
    for curve in entity_tags(1):
        (low,), (high,) = gmsh.model.getParametrizationBounds(1, curve)
        on_curve[curve] = np.reshape(gmsh.model.getValue(1, curve, np.linspace(low, high, 5)), (-1, 3)) * MILLIMETRE
    return [np.vstack([on_curve[curve] for curve in gmsh.model.getAdjacencies(2, face)[1]]) for face in entity_tags(2)]


def name_face(wheel: Impeller, points: Floats) -> tuple[Region, bool]:
    """A face's region, and whether it is a wall of the flow passage. A sector's cuts are `Region.OTHER`."""
    tolerance = TOLERANCE * wheel.outer_diameter
    radii, heights = meridional(points)
    from_hub, from_shroud = wall_gaps(wheel, points)
    surfaces = [
        (radii - wheel.bore_diameter / 2, Region.BORE, False),
        (radii - wheel.outer_diameter / 2, Region.RIM, False),
        (from_hub, Region.HUB_DISC, True),
        (from_shroud, Region.SHROUD, True),
        (heights - wheel.back_height(radii), Region.HUB_DISC, False),
        (heights - wheel.nose_height, Region.HUB_DISC, False),
        (heights - wheel.eye_height, Region.SHROUD, False),
        (wheel.shroud_back.locate(radii, heights)[0], Region.SHROUD, False),
        (_from_blade(wheel, points), Region.BLADE, True),
    ]
    for distances, region, wetted in surfaces:
        if np.abs(distances).max() < tolerance:
            return region, wetted
    if min(from_hub.min(), from_shroud.min()) > -tolerance:
        return Region.HUB_FILLET if from_hub.min() < from_shroud.min() else Region.SHROUD_FILLET, True
    return Region.OTHER if radii.min() < wheel.outer_diameter / 2 - _depth(
        wheel
    ) - tolerance else Region.DAISY_ROOT, False


def _depth(wheel: Impeller) -> float:
    return wheel.daisy.depth if wheel.daisy else 0.0


def _from_blade(wheel: Impeller, points: Floats) -> Floats:
    length, offset, _ = on_nearest_blade(wheel, points)
    half = wheel.blade_thickness / 2
    round_centre = np.maximum(length, wheel.nose_length_at(points[:, 2]) + half)
    return np.linalg.norm(wheel.camber.point(length, offset) - wheel.camber.point(round_centre), axis=1) - half
