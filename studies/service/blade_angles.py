"""How far the blade angles turn under load."""

import numpy as np

from ...fem.surface import SurfaceRule, surface_rule
from ...geometry.impeller import Impeller
from ...geometry.places import surface_frames
from ...geometry.wheel_mesh import Part, Region, WheelMesh
from ...inputs.arrays import Floats
from ..loading.passage import radii_of

END_SHARE = 0.1  # of the blade's radial extent, over which each angle is averaged
ALIGNED = 0.98  # the cosine within which a piece of surface is a blade's side and not its nose or tip


def blade_angle_changes(wheel: WheelMesh, impeller: Impeller, displacement: Floats) -> tuple[float, float] | None:
    """At the inlet and the outlet, in radians; positive where the blade turns away from the tangent."""
    faces = wheel.faces[wheel.face_regions == Region.BLADE]
    before, after = surface_rule(wheel.points, faces), surface_rule(wheel.points + displacement, faces)
    points = before.points.reshape(-1, 3)
    sideways = surface_frames(impeller, points, np.full(len(points), Part.BLADES))[:, 2]
    on_side = np.abs((sideways * before.normals.reshape(-1, 3)).sum(axis=1)) > ALIGNED
    if not on_side.any():
        return None
    turns = np.angle(_polar_normals(after) / _polar_normals(before)).ravel()[on_side]
    radii, areas = radii_of(points)[on_side], before.weights.ravel()[on_side]
    along = (radii - radii.min()) / np.ptp(radii)
    inlet, outlet = (np.average(turns[end], weights=areas[end]) for end in (along < END_SHARE, along > 1 - END_SHARE))
    return float(inlet), float(outlet)


def _polar_normals(rule: SurfaceRule) -> np.ndarray:
    """Radial plus i times tangential: on a blade's side, its argument is the blade angle or 180° more."""
    return (rule.normals[..., 0] + 1j * rule.normals[..., 1]) / (rule.points[..., 0] + 1j * rule.points[..., 1])
