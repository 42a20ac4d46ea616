"""Where the eye, the tip and the bore of a meshed wheel are, and how the gas's state rises between them."""

from dataclasses import dataclass

import numpy as np

from ...geometry.wheel_mesh import Region, WheelMesh
from ...inputs.arrays import Floats, Integers
from ...inputs.errors import RomashkaError

# The wetted walls within this share of the passage's height from its front make up the eye.
EYE_BAND = 0.02


@dataclass(frozen=True)
class Passage:
    """Of a part with no flow passage, such as a plain disc, the eye is its innermost radius."""

    eye_radius: float
    tip_radius: float
    front: int  # +1 if the gas comes from +z

    def rise(self, points: Floats) -> Floats:
        """0 within the eye and 1 at the tip, in step with the square of the radius, as in a forced vortex."""
        squared = points[..., 0] ** 2 + points[..., 1] ** 2
        return np.clip((squared - self.eye_radius**2) / (self.tip_radius**2 - self.eye_radius**2), 0, 1)


def find_passage(wheel: WheelMesh) -> Passage:
    radii = radii_of(wheel.points)
    walls = wheel.faces[wheel.face_wetted, :3]
    if len(walls) == 0:
        return Passage(float(radii.min()), float(radii.max()), 1)
    corners = wheel.points[walls]
    # Seen along the axis, hub and shroud hide each other but for what shows through the eye.
    front = 1 if np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 2].sum() >= 0 else -1
    # The hub's nose may stand ahead of the eye, which the shroud or the blades bound.
    off_hub = wheel.face_regions[wheel.face_wetted] != Region.HUB_DISC
    walls = walls[off_hub] if off_hub.any() else walls
    heights = front * wheel.points[walls, 2]
    eye = radii[walls][heights >= heights.max() - EYE_BAND * np.ptp(heights)]
    # Blades or a shroud with a flat front are as high at the tip as at the eye; they begin at the eye.
    eye_radius = eye.max() if eye.max() < 0.9 * radii.max() else min(eye.min(), 0.9 * radii.max())
    return Passage(float(eye_radius), float(radii.max()), front)


def bore_faces(wheel: WheelMesh, purpose: str) -> Integers:
    faces = wheel.faces[wheel.face_regions == Region.BORE]
    if len(faces) == 0:
        raise RomashkaError(
            f"{purpose} needs a bore, and none was found in this wheel. Give geometry.bore_diameter if it has one; "
            'otherwise use support.kind = "free" and no torque.'
        )
    return faces


def radii_of(points: Floats) -> Floats:
    return np.hypot(points[..., 0], points[..., 1])


def polar_axes(points: Floats) -> Floats:
    """(..., 3, 3) with the rows radial, tangential and axial."""
    angles = np.arctan2(points[..., 1], points[..., 0])
    axes = np.zeros((*angles.shape, 3, 3))
    axes[..., 0, 0] = axes[..., 1, 1] = np.cos(angles)
    axes[..., 0, 1] = np.sin(angles)
    axes[..., 1, 0] = -np.sin(angles)
    axes[..., 2, 2] = 1
    return axes
