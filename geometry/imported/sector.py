"""Checks on a file that holds one sector, shared by CAD files and meshes."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Flags
from ...core.cylindrical import rotate
from ...core.errors import RomashkaError
from .axis import SAME_DIRECTION
from .options import WheelFile
from .placement import Placement, as_point
from .skin import Skin, near_pairs

GAP = 1e-3  # of the outer diameter: faces nearer than this after the turn lie on each other


@dataclass(frozen=True)
class Pitch:
    """The turn that takes one cut face of a sector to the other."""

    axis: Placement
    angle: float

    @property
    def sectors(self) -> int | None:
        """None if no whole number of them makes a wheel."""
        count = round(2 * np.pi / self.angle)
        return count if count > 1 and abs(self.angle - 2 * np.pi / count) < 2e-4 else None


def agreed_axis(found: Pitch, options: WheelFile, size: float, metres: float) -> Placement:
    """The sector's axis, or a refusal that names how the case differs from the shape."""
    axis, direction = found.axis, options.direction()
    apart = f"the cut faces are {np.degrees(found.angle):.4g}° apart"
    if found.sectors is None:
        raise RomashkaError(f"{apart}, and no whole number of such sectors makes 360°. Cut the sector again.")
    if options.sectors != found.sectors:
        given = "is not set" if options.sectors is None else f"is {options.sectors}"
        raise RomashkaError(
            f"geometry.sectors {given}, but {apart}, so the file holds one sector of {found.sectors}. "
            f"Set sectors = {found.sectors}."
        )
    turns = f"but the cut faces turn about {axis.scaled(metres).text()}"
    if direction is not None and axis.tilt(direction) > SAME_DIRECTION:
        raise RomashkaError(
            f"geometry.axis is {Placement(direction).axis_text()}, {turns}. Correct it or leave it out."
        )
    if direction is not None and np.dot(direction, axis.axis) < 0:
        axis = Placement(as_point(-np.array(axis.axis)), axis.origin)
    if options.origin is None:
        return axis
    origin = np.divide(options.origin, metres)
    if axis.distance(origin) > GAP * size:
        raise RomashkaError(f"geometry.origin is off the axis: {turns.removeprefix('but ')}. Leave it out.")
    return Placement(axis.axis, as_point(axis.to_file(axis.from_file(origin) * (0, 0, 1))))


def whole_wheel_refusal(sectors: int) -> RomashkaError:
    return RomashkaError(
        f"geometry.sectors is {sectors}, which says that the file holds one sector, but it holds a whole wheel. "
        "Leave geometry.sectors out: symmetry is found from the shape."
    )


def has_unpaired_cut(skin: Skin, real: Flags, sectors: int) -> bool:
    """Whether some of the `real` surface lies against the next sector's: a cut that was not paired, so a crack."""
    tangential = skin.polar_normals[:, 1]
    low, high = np.flatnonzero(real & (tangential < -0.1)), np.flatnonzero(real & (tangential > 0.1))
    if not len(low) or not len(high):
        return False
    points, normals = (rotate(vectors[low], 2 * np.pi / sectors) for vectors in (skin.centres, skin.normals))
    longest = float(np.linalg.norm(skin.corners[high] - skin.centres[high, None], axis=2).max())
    point, nearest = near_pairs(points, skin.centres[high], longest, 8)
    other = high[nearest]
    offsets = skin.corners[other] - points[point, None]
    facing = np.einsum("ij,ij->i", normals[point], skin.normals[other]) < -0.95
    close = np.abs(np.einsum("ij,ij->i", offsets[:, 0], skin.normals[other])) < GAP * 2 * skin.radii.max()
    sides = np.einsum("tki,ti->tk", np.cross(offsets, np.roll(offsets, -1, axis=1)), skin.normals[other])
    return bool((facing & close & (sides >= 0).all(axis=1)).any())
