"""The solid of a wheel with arc blades."""

from functools import lru_cache
from math import pi

from ..brep.shell import Face, write_solid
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
    return solid_of(sector_faces(wheel), wheel.blade_count, wheel.sectors, wheel.outer_diameter)


def solid_of(sector: list[Face], count: int, sectors: int, diameter: float) -> Solid:
    """From the faces of one of `count` pitches. The solid is that pitch, or all of them if `sectors` is 1."""
    faces = [face for face in sector if sectors > 1 or face.region != Region.OTHER]
    angles = [index * (2 * pi / count) for index in range(count // sectors)]
    return Solid(
        brep=write_solid(faces, angles, TOLERANCE * diameter),
        sectors=sectors,
        face_regions=tuple(face.region for face in faces) * len(angles),
        wetted_faces=tuple(face.wetted for face in faces) * len(angles),
        outer_diameter=diameter,
        element_size=ELEMENT_SIZE * diameter,
        face_sizes=tuple(face.element_size for face in faces) * len(angles),
    )
