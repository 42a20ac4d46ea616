"""What a result keeps of each wheel, and the report's chapters on those that came from a file or are twisted."""

from collections.abc import Mapping, Sequence
from typing import Annotated

from pydantic import Field

from ...geometry.solid_mesh import SolidMesh
from ...geometry.twisted.impeller import TwistedImpeller
from ...geometry.wheel import Wheel
from ...inputs.unit_names import MILLIMETRE
from ...post.report.blocks import Block, Bullets, Chapter, Picture, Table, Text, side_by_side
from ...post.result import OPAQUE, Record
from .facts import assumed_values, wheel_facts

MAX_PICTURES, MAX_DRAWN = 8, 3


class WheelFacts(Record):
    """The wheel of one variant in words: its main dimensions, or what was found in its file."""

    variant: str
    facts: dict[str, str]
    decisions: tuple[str, ...] | None = None  # taken in reading its file; None for a wheel that is built here
    # Of a wheel that is built here:
    outer_diameter_mm: float | None = None
    blade_count: int | None = None  # of full blades
    splitter_count: int | None = None
    blade_volume_cm3: float | None = None  # of all blades, without fillets
    assumed: dict[str, str] = Field(default_factory=dict)  # the keys of [geometry] that a drawing leaves out
    twisted: Annotated[TwistedImpeller | None, OPAQUE] = Field(default=None, exclude=True, repr=False)

    @staticmethod
    def of(variant: str, wheel: Wheel) -> "WheelFacts":
        facts, design = dict(wheel_facts(wheel)), wheel.impeller
        if design is None:
            return WheelFacts(variant=variant, facts=facts, decisions=wheel.warnings)
        return WheelFacts(
            variant=variant,
            facts=facts,
            outer_diameter_mm=round(design.outer_diameter / MILLIMETRE, 6),
            blade_count=design.blade_count,
            splitter_count=design.splitter_count,
            blade_volume_cm3=1e6 * design.blade_volume,
            assumed=assumed_values(design),
            twisted=design if isinstance(design, TwistedImpeller) else None,
        )


def facts_table(wheels: Sequence[WheelFacts]) -> Table:
    return side_by_side({wheel.variant: wheel.facts for wheel in wheels})


def as_read_chapters(wheels: Sequence[WheelFacts], meshes: Mapping[str, SolidMesh]) -> list[Chapter]:
    """Pictures of each different wheel that is from a file or twisted. `meshes` are by variant."""
    from ...post.pictures.as_read import as_read_picture
    from ...post.pictures.twisted import twisted_drawings

    different: dict[str, WheelFacts] = {}
    for wheel in wheels:
        if wheel.decisions is not None:
            different.setdefault(str(wheel.facts), wheel)
    blocks: list[Block] = []
    for wheel in list(different.values())[:MAX_PICTURES]:
        blocks.append(Picture(as_read_picture(meshes[wheel.variant]), f"The wheel as it was read: {wheel.variant}"))
        blocks += [Bullets(wheel.decisions)] if wheel.decisions else []
    title = "How the file was read" if blocks else "The wheel"
    twisted = {id(wheel.twisted): wheel for wheel in reversed(wheels) if wheel.twisted}
    for wheel in list(twisted.values())[::-1][:MAX_DRAWN]:
        assert wheel.twisted
        blocks += [Text(f"Variant: {wheel.variant}")] * (len(twisted) > 1) + twisted_drawings(wheel.twisted)
    return [Chapter(title, [*blocks, facts_table(wheels)])] if blocks else []
