"""What `repair` returns."""

from typing import Annotated, Literal

from pydantic import Field, SkipValidation

from ...geometry.daisy.damage import Obstacle
from ...geometry.daisy.options import Discs
from ...mechanics.fields import WheelFields
from ...mechanics.strength.rim import RimStress
from ...post.result import OPAQUE, Record, Result
from ..impeller.as_read import WheelFacts
from ..modes.records import ModeRow, WheelModes
from ..stress.rows import StressRow
from .layout import Layout

DRAWING_FILE, OUTLINE_FILE = "cut.pdf", "cut.dxf"
WHEEL_FILE, SECTOR_FILE = "repaired.step", "repaired-sector.step"


class Cut(Record):
    """A case that sets `geometry.daisy` to its depth, root radius and discs has the repaired wheel."""

    depth_mm: float
    root_radius_mm: float
    discs: Discs
    count: int  # in each disc
    clearance_mm: float  # the least, from the damage to the cut's edge
    land_mm: float  # the least, from the cut's edge to a fillet


class RimChange(Record):
    """The highest von Mises stress on the cut's edge, and the uncut disc's at the same place."""

    after_mpa: float
    uncertainty_mpa: float | None
    before_mpa: float
    place: str
    safety_factor: float | None


class RepairResult(Result):
    """What `repair` returns; see there for an example. A field's name ends in its unit, as in results.json.

    `obstacle` says why a wheel is not `repairable`. If that is "strength", `cut` and `after` show the cut that was
    tried; with any other they are None.
    """

    command: str = "repair"
    repairable: bool = False
    obstacle: Literal[Obstacle, "strength"] | None
    holds: bool | None = None  # in strength, after the cut; None if that is too close to call
    cut_depth_mm: float | None = None
    deepest_cut_mm: float  # that the wheel has room for
    cut: Cut | None = None
    before: StressRow
    after: StressRow | None = None
    rim: RimChange | None = None
    modes_before: WheelModes | None = None
    modes_after: WheelModes | None = None
    modes: tuple[ModeRow, ...] = ()
    shop_files: tuple[str, ...] = ()
    wheels: tuple[WheelFacts, ...]
    assumptions: tuple[str, ...]
    layout: Annotated[Layout, OPAQUE] = Field(exclude=True, repr=False)
    rim_stress: Annotated[RimStress | None, OPAQUE] = Field(default=None, exclude=True, repr=False)
    solved_fields: SkipValidation[tuple[WheelFields, ...]] = Field(exclude=True, repr=False)
    solids: dict[str, bytes] = Field(default_factory=dict, exclude=True, repr=False)  # STEP, by the file's name
