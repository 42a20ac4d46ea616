"""The loads that act together. Faces are (faces, 6) node numbers: corners first, normals out of the body."""

from dataclasses import dataclass

from ..core.arrays import Floats, Integers


@dataclass(frozen=True)
class Spin:
    """Steady rotation about an axis through `origin`."""

    speed: float  # rad/s
    axis: tuple[float, float, float] = (0.0, 0.0, 1.0)
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Pressure:
    """Positive when it pushes on the body."""

    faces: Integers
    values: float | Floats  # Pa: one number, (faces,), or (faces, 6) at the faces' nodes


@dataclass(frozen=True, eq=False)
class Traction:
    """Force per area, in the global axes."""

    faces: Integers
    values: Floats  # Pa: (3,), (faces, 3), or (faces, 6, 3) at the faces' nodes


@dataclass(frozen=True, eq=False)
class SurfaceMass:
    """A layer with mass and no stiffness, which the spin pulls on."""

    faces: Integers
    values: float | Floats  # kg/m²: one number, (faces,), or (faces, 6) at the faces' nodes


@dataclass(frozen=True, eq=False)
class LoadCase:
    """One set of loads."""

    spin: Spin | None = None
    surface: tuple[Pressure | Traction | SurfaceMass, ...] = ()
    heating: Floats | None = None  # (nodes,): kelvin above the stress-free temperature
    forces: Floats | None = None  # (nodes, 3)
    initial_strain: Floats | None = None  # (elements, 4, 6) at the Gauss points: strain that causes no stress
