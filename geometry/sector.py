"""The curved surface that parts one sector from the next: it follows the blades half a pitch away."""

import numpy as np

from ..inputs.arrays import Floats
from .impeller import Impeller
from .rotation import turn

OVERSHOOT = 1.004  # of the outer radius


def parting_line(wheel: Impeller, count: int = 16) -> Floats:
    """(n, 2) points from inside the bore to outside the rim, along the first blade; turn them by half a pitch.

    Inside the blades the line straightens to meet the bore squarely, which keeps slivers out of the mesh.
    """
    camber = wheel.camber
    along = camber.point(np.linspace(0, camber.length_at(OVERSHOOT * camber.outer_radius), count))
    inlet, innermost = camber.inlet_radius, 0.9 * wheel.bore_diameter / 2
    straightened = min(inlet - innermost, inlet / 3)
    radii = innermost + (inlet - innermost) * np.sin(np.linspace(0, np.pi / 2, count // 2 + 2)[:-2])
    left = np.maximum(1 - (inlet - radii) / straightened, 0.0)
    angles = straightened / (inlet * np.tan(camber.inlet_angle)) * (1 - left**3) / 3
    return np.vstack([radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)]), along])


def parting_lines(wheel: Impeller, count: int = 16) -> tuple[Floats, Floats]:
    """The clockwise and the anticlockwise side of the first blade's sector."""
    line = parting_line(wheel, count)
    return turn(line, -wheel.pitch / 2), turn(line, wheel.pitch / 2)


def sector_span(wheel: Impeller) -> tuple[float, float]:
    """The least and the greatest polar angle in the sector."""
    line = parting_line(wheel)
    angles = np.unwrap(np.arctan2(line[:, 1], line[:, 0]))
    return float(angles.min() - wheel.pitch / 2), float(angles.max() + wheel.pitch / 2)


def tail_length(wheel: Impeller) -> float:
    """Where along the camber the untrimmed blade ends: far enough out for its round end's fillet to clear the rim."""
    clear = wheel.outer_diameter / 2 * OVERSHOOT + wheel.blade_thickness / 2 + 1.3 * wheel.fillet_radius
    return float(wheel.camber.length_at(min(clear, wheel.camber.reach))) + wheel.blade_thickness / 2
