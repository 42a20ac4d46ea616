"""A wheel's CAD solid, and how finely to mesh it."""

from dataclasses import dataclass

from ..core.arrays import Floats
from .daisy.scallop import DaisyCut
from .fillets.fillet import RootFillets
from .solid_mesh import Region

Point = tuple[float, float, float]
FILLETS = (Region.HUB_FILLET, Region.SHROUD_FILLET)
SPHERE_GROWTH = 0.5  # of the element size with the distance from a `RefinementSphere`


def as_point(vector: Floats) -> Point:
    return (float(vector[0]), float(vector[1]), float(vector[2]))


@dataclass(frozen=True)
class Solid:
    """A wheel or one sector of it, spinning about z. The BREP is in millimetres, everything else in SI."""

    brep: bytes
    sectors: int  # 1 for a whole wheel
    face_regions: tuple[Region, ...]  # in the order that gmsh lists the faces after loading the BREP
    wetted_faces: tuple[bool, ...]
    outer_diameter: float
    element_size: float  # of a first mesh, away from fillets and small features
    fillets: RootFillets | None = None  # that the BREP lacks and its meshes get
    is_revolved: bool = False  # a sector of an axisymmetric part with small fillets, whose section is swept
    face_sizes: tuple[float, ...] = ()  # the most that a first mesh may have on each face, where that is known
    scallops: tuple[DaisyCut, ...] = ()  # that were cut into a user's solid, all round the wheel

    def fillet_patch(self, region: Region) -> int:
        """The number that a mesh gives to those of `fillets` on the hub or on the shroud, after the BREP's faces."""
        return len(self.face_regions) + FILLETS.index(region)


@dataclass(frozen=True)
class RefinementSphere:
    """A ball in which elements are no larger than `size`; outside it they grow back gradually."""

    centre: Point
    radius: float
    size: float


@dataclass(frozen=True)
class MeshDensity:
    """`scale` multiplies every size of the first mesh; `spheres` refine it further."""

    scale: float = 1.0
    spheres: tuple[RefinementSphere, ...] = ()
    may_sweep: bool = True  # the section of a turned part; such a mesh is stiff where a thin wall bends in waves
