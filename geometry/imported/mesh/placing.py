"""A mesh's axis, and the two cuts of a sector."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....core.arrays import Flags, Floats, Integers
from ....core.errors import RomashkaError
from ...mesh_surface import smooth_patches
from ...solid import as_point
from ..axis import MAX_AXES_TRIED, likely_axes, tidied
from ..circles import fitted_to_circles
from ..cut_surfaces import refuse_slit
from ..options import WheelFile
from ..placement import Placement
from ..placing import place_body, stated_axis
from ..sector import plane_crossings
from ..skin import Skin, mesh_skin
from .pitch import copying_axis


@dataclass(frozen=True, eq=False)
class PlacedMesh:
    axis: Placement
    skin: Skin  # moved onto z, with one triangle for each boundary face
    sectors: int
    first_cut: Flags  # of the faces; none in a whole wheel
    second_cut: Flags  # the first, turned by +360°/sectors
    warnings: tuple[str, ...]
    unbalance: float | None


def place_mesh(points: Floats, faces: Integers, options: WheelFile) -> PlacedMesh:
    skin = mesh_skin(points, faces, smooth_patches(points, faces))
    placed = place_body(skin, options, 1.0, lambda: _sector_axes(skin, options))
    axis, sector, skin = placed.axis, placed.sector, skin.placed(placed.axis)
    if sector is None:
        none = np.zeros(len(faces), dtype=bool)
        return PlacedMesh(axis, skin, 1, none, none, placed.warnings, placed.unbalance)
    if sector.sectors is None:
        raise RomashkaError(
            f"the cut faces are {np.degrees(sector.angle):.4g}° apart, and no whole number of such sectors makes "
            "360°. Mesh one pitch of the wheel, or give its CAD file."
        )
    first, second = sector.cuts.first, sector.cuts.second
    refuse_slit(skin, ~first & ~second, sector.angle, axis, 1.0)
    return PlacedMesh(axis, skin, sector.sectors, first, second, placed.warnings, None)


def _sector_axes(skin: Skin, options: WheelFile) -> Iterator[Placement]:
    """The exact ones first: a mesh's normals give only a rough axis, which its round edges then correct."""
    yield stated_axis(options, 1.0)
    if axis := copying_axis(skin):
        yield axis
    yield from (Placement(as_point(direction)) for direction in np.eye(3))
    yield from plane_crossings(skin)
    for rough in likely_axes(skin)[:MAX_AXES_TRIED]:
        yield tidied(skin, fitted_to_circles(skin, rough, chord=0.1), 1e-5)
