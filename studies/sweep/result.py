"""What `sweep` returns."""

from typing import Any

from pydantic import Field, SkipValidation

from ...post.report.blocks import Cell
from ...post.result import Result
from .case_file import case_table, numbered
from .columns import flat_rows
from .influence import Influence
from .points import Point
from .rows import SweepRow

CSV_FILE, XLSX_FILE = "sweep.csv", "sweep.xlsx"


class SweepResult(Result):
    """What `sweep` returns; see there for an example. A field's name ends in its unit, as in results.json.

    `results` holds one row for each point and material.
    """

    command: str = "sweep"
    keys: tuple[str, ...]
    point_count: int
    failed_count: int
    reused_count: int  # points that an earlier run had saved
    solve_count: int  # refinements that this run began
    results: tuple[SweepRow, ...]
    influences: tuple[Influence, ...]
    assumptions: tuple[str, ...]
    points: SkipValidation[tuple[Point, ...]] = Field(exclude=True, repr=False)

    def table(self) -> list[dict[str, Cell]]:
        """The rows of sweep.csv, ready for `pandas.DataFrame`. The swept values are numbers, their unit in the name."""
        return flat_rows(self.keys, self.results)

    def case(self, point: int) -> dict[str, Any]:
        """A point, by its number, as a case that `run`, `modes` and `export` take."""
        return case_table(numbered(self.points, point).document)
