"""The solid of a wheel with twisted blades."""

from functools import lru_cache

from ..generated.cad import solid_of
from ..solid import Solid
from .impeller import TwistedImpeller
from .wheel_faces import sector_faces


@lru_cache(maxsize=8)
def build_solid(wheel: TwistedImpeller) -> Solid:
    """One sector, or the whole wheel if `wheel.full_wheel`."""
    return solid_of(sector_faces(wheel), wheel.blade_count, wheel.sectors, wheel.outer_diameter)
