"""What `blocks` and `tree` return."""

from collections.abc import Mapping, Sequence

from ...post.blocks import Block, Report
from ...post.folder import Writer
from ...post.result import Result
from ...post.sheets import write_csv
from .records import Answer, Importance, Variant


class SystemResult(Answer, Result):
    """The figures of the base case, and the same figures for each variant."""

    variants: tuple[Variant, ...]

    def summary(self) -> Sequence[Block]:
        from .summary import summarise

        return summarise(self)

    def report(self) -> Report:
        from .report import system_report

        return system_report(self)

    def files(self) -> Mapping[str, Writer]:
        rows = [list(Importance.model_fields), *(list(row.model_dump().values()) for row in self.importances)]
        return {"importances.csv": lambda path: write_csv(path, rows)}
