"""The solid of a sized wheel."""

from functools import lru_cache

from .face_regions import face_edge_points, name_face
from .fit import millimetres
from .impeller import Impeller
from .kernel import KernelError, in_gmsh
from .solid import Solid
from .wheel_mesh import Region
from .wheel_shape import Attempt, shape_wheel

ELEMENT_SHARE = 1 / 28  # of the outer diameter
ATTEMPTS = (Attempt(), Attempt(0.37, 0.999, 1.3), Attempt(-0.53, 0.997, 0.7), Attempt(0.71, 0.99, 1.7))


@lru_cache(maxsize=8)
def build_solid(wheel: Impeller) -> Solid:
    """One sector round the first blade, or the whole wheel if `wheel.full_wheel`."""
    failure = None
    for attempt in ATTEMPTS:
        try:
            return _named_solid(wheel, in_gmsh(shape_wheel, wheel, attempt))
        except KernelError as error:
            failure = error
    raise KernelError(
        f"OpenCASCADE could not build this wheel with geometry.fillet_radius = {millimetres(wheel.fillet_radius)}. "
        "Try a fillet radius or a blade thickness that differs by a few per cent."
    ) from failure


def _named_solid(wheel: Impeller, brep: bytes) -> Solid:
    regions, wetted = zip(*(name_face(wheel, points) for points in in_gmsh(face_edge_points, brep)), strict=True)
    wanted = {Region.BORE, Region.HUB_DISC, Region.SHROUD, Region.BLADE, Region.RIM}
    wanted |= {Region.HUB_FILLET, Region.SHROUD_FILLET} if wheel.fillet_radius else set()
    wanted |= {Region.DAISY_ROOT} if wheel.daisy else set()
    if set(regions) - {Region.OTHER} != wanted or regions.count(Region.OTHER) != (0 if wheel.full_wheel else 4):
        raise KernelError("The solid came out with faces missing.")
    return Solid(brep, wheel.sectors, regions, wetted, wheel.outer_diameter, ELEMENT_SHARE * wheel.outer_diameter)
