"""The walls and the blades that the gas sees. In metres, about z, with the inlet on the +z side."""

from dataclasses import dataclass, field

from ...core.arrays import Floats
from ..imported.placement import Placement


@dataclass(frozen=True, eq=False)
class Blade:
    """Two or more sections, from the hub to the tip. The outer ones may stop just short of a wall, or pass through it.

    A section is (n, 3) distinct points. They run from the trailing edge along the side of smaller polar angle, round
    the leading edge, and back along the other side. A cut trailing edge leaves the section open between its two
    corners. A round one closes it: the last point repeats the first, at the tip of the edge.
    """

    sections: tuple[Floats, ...]
    has_round_trailing_edge: bool


@dataclass(frozen=True, eq=False)
class GasPath:
    """Each wall is (n, 2) distinct points in (r, z), from the inlet to the outlet, and may run on beyond the wheel."""

    hub: Floats
    shroud: Floats
    blades: tuple[Blade, ...]  # the full blade, then its splitters, each at any of its places round the wheel
    blade_count: int | None = None  # of full blades, where a file states it
    notes: tuple[str, ...] = ()  # what was decided in reading it
    placement: Placement = field(default_factory=Placement)  # of our frame in the files'
