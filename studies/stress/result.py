"""What `run` returns."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import Field, SkipValidation

from ...inputs.errors import RomashkaError
from ...post.blocks import Block, Report
from ...post.folder import Writer
from ...post.result import Record, Result
from ...post.wheel.fields import WheelFields
from ...post.wheel.vtu import fields_as_vtu
from ..impeller.wheel import Wheel
from .ranks import MaterialRank
from .rows import StressRow
from .verdict import summary_blocks

if TYPE_CHECKING:
    import pyvista


class WheelFacts(Record):
    """The wheel of one variant in words: its main dimensions, or what was found in its file."""

    variant: str
    facts: dict[str, str]

    @staticmethod
    def of(variant: str, wheel: Wheel) -> "WheelFacts":
        return WheelFacts(variant=variant, facts=dict(wheel.facts()))


class StressResult(Result):
    """`results` holds one row for each variant and material, the base case first."""

    command: str = "run"
    results: tuple[StressRow, ...]
    ranking: tuple[MaterialRank, ...]
    wheels: tuple[WheelFacts, ...]
    assumptions: tuple[str, ...]
    solved_fields: SkipValidation[tuple[WheelFields, ...]] = Field(exclude=True, repr=False)

    def wheel(self, variant: str | None = None, material: str | None = None) -> "pyvista.UnstructuredGrid":
        """The whole wheel with its fields as a pyvista mesh, in mm and MPa; the first match by default."""
        from ...post.wheel.grid import whole_wheel

        for fields in self.solved_fields:
            if variant in (None, fields.variant) and material in (None, fields.material):
                return whole_wheel(fields)
        raise RomashkaError(f"there is no such row; the rows are: {'; '.join(row.label for row in self.results)}.")

    def summary(self) -> Sequence[Block]:
        return summary_blocks(self.results)

    def report(self) -> Report:
        from .report import stress_report

        title = self.inputs.get("title", "Stress in the impeller")
        facts = {wheel.variant: wheel.facts for wheel in self.wheels}
        return stress_report(title, self.results, self.solved_fields, facts, self.assumptions)

    def files(self) -> Mapping[str, Writer]:
        pairs = zip(self.results, self.solved_fields, strict=True)
        return {row.fields_file: partial(_write_fields, fields) for row, fields in pairs if row.fields_file}


def _write_fields(fields: WheelFields, path: Path) -> None:
    path.write_bytes(fields_as_vtu(fields))
