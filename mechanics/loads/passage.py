"""Where the eye, the tip and the bore of a meshed wheel are, and how the gas's state rises between them."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.cylindrical import radii_of
from ...core.errors import RomashkaError
from ...core.triangles import area_vectors
from ...geometry.solid_mesh import Region, SolidMesh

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
        squared = radii_of(points) ** 2
        return np.clip((squared - self.eye_radius**2) / (self.tip_radius**2 - self.eye_radius**2), 0, 1)


def find_passage(mesh: SolidMesh) -> Passage:
    radii = radii_of(mesh.points)
    walls = mesh.faces[mesh.face_wetted, :3]
    if len(walls) == 0:
        return Passage(float(radii.min()), float(radii.max()), 1)
    # Seen along the axis, hub and shroud hide each other but for what shows through the eye.
    front = 1 if area_vectors(mesh.points[walls])[:, 2].sum() >= 0 else -1
    # The hub's nose may stand ahead of the eye, which the shroud or the blades bound.
    off_hub = mesh.face_regions[mesh.face_wetted] != Region.HUB_DISC
    walls = walls[off_hub] if off_hub.any() else walls
    heights = front * mesh.points[walls, 2]
    eye = radii[walls][heights >= heights.max() - EYE_BAND * np.ptp(heights)]
    # Blades or a shroud with a flat front are as high at the tip as at the eye; they begin at the eye.
    eye_radius = eye.max() if eye.max() < 0.9 * radii.max() else min(eye.min(), 0.9 * radii.max())
    return Passage(float(eye_radius), float(radii.max()), front)


def bore_faces(mesh: SolidMesh, purpose: str) -> Integers:
    faces = mesh.faces[mesh.face_regions == Region.BORE]
    if len(faces) == 0:
        raise RomashkaError(
            f"{purpose} needs a bore, and none was found in this wheel. Give geometry.bore_diameter if it has one; "
            'otherwise use support.kind = "free" and no torque.'
        )
    return faces


def bore_edge_nodes(mesh: SolidMesh) -> Integers:
    on_bore = mesh.face_regions == Region.BORE
    return np.intersect1d(mesh.faces[on_bore], mesh.faces[~on_bore])
