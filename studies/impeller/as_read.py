"""What a result keeps of each wheel, and the report's chapter on those that came from a file."""

from collections.abc import Mapping, Sequence

from ...geometry.solid_mesh import SolidMesh
from ...geometry.wheel import Wheel
from ...post.report.blocks import Block, Bullets, Chapter, Picture, Table, side_by_side
from ...post.result import Record
from .facts import assumed_values, wheel_facts

MAX_PICTURES = 8


class WheelFacts(Record):
    """The wheel of one variant in words: its main dimensions, or what was found in its file."""

    variant: str
    facts: dict[str, str]
    decisions: tuple[str, ...] | None = None  # taken in reading its file; None for a sized wheel

    @staticmethod
    def of(variant: str, wheel: Wheel) -> "WheelFacts":
        decisions = None if wheel.impeller else wheel.warnings
        return WheelFacts(variant=variant, facts=dict(wheel_facts(wheel)), decisions=decisions)


def facts_table(wheels: Sequence[WheelFacts]) -> Table:
    return side_by_side({wheel.variant: wheel.facts for wheel in wheels})


def as_read_chapters(wheels: Sequence[WheelFacts], meshes: Mapping[str, SolidMesh]) -> list[Chapter]:
    """A picture of each different wheel from a file, with what was decided about it. `meshes` are by variant."""
    from ...post.pictures.as_read import as_read_picture

    different: dict[str, WheelFacts] = {}
    for wheel in wheels:
        if wheel.decisions is not None:
            different.setdefault(str(wheel.facts), wheel)
    blocks: list[Block] = []
    for wheel in list(different.values())[:MAX_PICTURES]:
        blocks.append(Picture(as_read_picture(meshes[wheel.variant]), f"The wheel as it was read: {wheel.variant}"))
        blocks += [Bullets(wheel.decisions)] if wheel.decisions else []
    return [Chapter("How the file was read", [*blocks, facts_table(wheels)])] if blocks else []
