"""A meshed wheel, or one sector of it: metres, spinning about z."""

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from ..core.arrays import Flags, Floats, Integers
from ..core.interpolated_ties import InterpolatedTies


class Region(IntEnum):
    """What a piece of the surface belongs to. The numbers are stored in result folders."""

    OTHER = 0
    BORE = 1
    HUB_DISC = 2
    SHROUD = 3
    BLADE = 4
    HUB_FILLET = 5
    SHROUD_FILLET = 6
    RIM = 7
    DAISY_ROOT = 8


BLADING = (Region.BLADE, Region.HUB_FILLET, Region.SHROUD_FILLET)


class Part(IntEnum):
    """What an element belongs to. An imported wheel is all hub."""

    HUB = 0
    BLADES = 1
    SHROUD = 2


@dataclass(frozen=True, eq=False)
class SolidMesh:
    """Curved ten-node tetrahedra with no inverted element, in VTK's node order."""

    points: Floats  # (nodes, 3)
    cells: Integers  # (elements, 10)
    cell_parts: Integers  # (elements,) of Part
    faces: Integers  # (faces, 6): the real surface, without the sector's cuts; corners first, normals outward
    face_regions: Integers  # (faces,) of Region
    face_patches: Integers  # (faces,): faces of one smooth patch share a number
    face_wetted: Flags  # (faces,): a wall of the flow passage
    sectors: int  # 1 for a whole wheel
    ties: Integers  # (pairs, 2): the second node is the first turned by +360°/sectors; one on the axis pairs itself
    # Where the cuts' meshes differ; `ties` then holds only the nodes on the axis.
    interpolated: InterpolatedTies = field(default_factory=InterpolatedTies, kw_only=True)

    @property
    def axis_in_file(self) -> Floats:
        """The direction that z has in the frame of the user's file."""
        return np.array([0.0, 0.0, 1.0])
