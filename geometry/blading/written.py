"""A gas path as its files give it: in metres, but in their own frame, order and direction."""

from dataclasses import dataclass, field

from ...core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Curve:
    """Points in x, y, z; those of a wall may be in (r, z). `place` names the curve in a message."""

    place: str
    points: Floats
    corners: Floats | None = None  # of a cut trailing edge, where the file marks them


@dataclass(frozen=True, eq=False)
class WrittenBlade:
    name: str
    sections: list[Curve]


@dataclass(frozen=True, eq=False)
class WrittenPath:
    hub: Curve
    shroud: Curve
    blades: list[WrittenBlade]
    unit: float  # the metres in one unit of the full blade's file
    axes: str = "zxy"  # those that the wheel may turn about
    blade_count: int | None = None
    notes: list[str] = field(default_factory=list)
