"""The curved surface that parts one sector from the next: it follows the blades half a pitch away."""

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import radii_of
from .impeller import Impeller

OVERSHOOT = 1.004  # of the outer radius


def parting_angle(wheel: Impeller, radii: Floats) -> Floats:
    """The polar angle of the middle of the first blade's sector; its sides lie half a pitch either way.

    Inside the blades the line straightens to meet the bore squarely, which keeps slivers out of the mesh.
    """
    camber = wheel.camber
    inlet = camber.inlet_radius
    straightened = inlet / 3
    left = (1 - (inlet - radii) / straightened).clip(0, 1)
    inside = straightened / (inlet * np.tan(camber.inlet_angle)) * (1 - left**3) / 3
    return inside + camber.polar_angle(radii.clip(inlet, OVERSHOOT * camber.outer_radius))


def parting_points(wheel: Impeller, radii: Floats, side: int) -> Floats:
    """(n, 2) points on the clockwise (-1) or anticlockwise (+1) side of the first blade's sector."""
    angles = parting_angle(wheel, radii) + side * wheel.pitch / 2
    return radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def parting_radii(wheel: Impeller, count: int) -> Floats:
    """From inside the bore to outside the rim."""
    return np.linspace(0.9 * wheel.bore_diameter, OVERSHOOT * wheel.outer_diameter, count) / 2


def angle_in_sector(wheel: Impeller, points: Floats) -> Floats:
    """From the middle of the first blade's sector, at each point's own radius."""
    middle = parting_angle(wheel, radii_of(points))
    return np.angle((points[:, 0] + 1j * points[:, 1]) * np.exp(-1j * middle))
