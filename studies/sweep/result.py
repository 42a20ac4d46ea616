"""What `sweep` returns."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import Field, SkipValidation

from ...post.blocks import Block, Cell, Report
from ...post.folder import Writer
from ...post.result import Result
from ...post.sheets import write_csv, write_xlsx
from .case_file import case_table, numbered
from .columns import flat_rows
from .influence import Influence
from .points import Point
from .rows import SweepRow
from .summary import summary_blocks

CSV_FILE, XLSX_FILE = "sweep.csv", "sweep.xlsx"


class SweepResult(Result):
    """`results` holds one row for each point and material."""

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

    def summary(self) -> Sequence[Block]:
        return summary_blocks(self)

    def report(self) -> Report:
        from .report import sweep_report

        return sweep_report(self)

    def files(self) -> Mapping[str, Writer]:
        table = self.table()
        rows = [list(table[0]), *(list(row.values()) for row in table)]
        return {
            CSV_FILE: lambda path: write_csv(path, rows),
            XLSX_FILE: lambda path: write_xlsx(path, {"Points": rows}),
        }
