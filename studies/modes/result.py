"""What `modes` returns."""

from collections.abc import Mapping, Sequence
from functools import partial

from pydantic import Field, SkipValidation

from ...post.blocks import Block, Report
from ...post.folder import Writer
from ...post.result import Result
from ...post.wheel.mode_shapes import ModeShapes, write_shapes
from .records import ModeRow, WheelModes
from .summary import summary_blocks


class ModesResult(Result):
    """`modes` runs by variant, material, speed and nodal diameters; `results` has a row for each of the first two."""

    command: str = "modes"
    modes: tuple[ModeRow, ...]
    results: tuple[WheelModes, ...]
    assumptions: tuple[str, ...]
    shapes: SkipValidation[tuple[ModeShapes, ...]] = Field(exclude=True, repr=False)

    def summary(self) -> Sequence[Block]:
        return summary_blocks(self.results, self.modes)

    def report(self) -> Report:
        from .report import modes_report

        title = self.inputs.get("title", "Resonance of the impeller")
        return modes_report(title, self.results, self.modes, self.shapes, self.assumptions)

    def files(self) -> Mapping[str, Writer]:
        return {row.shapes_file: partial(write_shapes, own) for row, own in zip(self.results, self.shapes, strict=True)}
