"""The solid of a sized wheel."""

from functools import lru_cache

from ..brep.shell import write_solid
from ..solid import Solid
from ..solid_mesh import Region
from .impeller import Impeller
from .wheel_faces import sector_faces

# Shares of the outer diameter.
ELEMENT_SIZE = 1 / 28
TOLERANCE = 5e-6  # how far an edge may lie from its faces


@lru_cache(maxsize=8)
def build_solid(wheel: Impeller) -> Solid:
    """One sector round the first blade, or the whole wheel if `wheel.full_wheel`."""
    faces = [face for face in sector_faces(wheel) if not (wheel.full_wheel and face.region == Region.OTHER)]
    angles = [index * wheel.pitch for index in range(wheel.blade_count // wheel.sectors)]
    return Solid(
        brep=write_solid(faces, angles, TOLERANCE * wheel.outer_diameter),
        sectors=wheel.sectors,
        face_regions=tuple(face.region for face in faces) * len(angles),
        wetted_faces=tuple(face.wetted for face in faces) * len(angles),
        outer_diameter=wheel.outer_diameter,
        element_size=ELEMENT_SIZE * wheel.outer_diameter,
    )
