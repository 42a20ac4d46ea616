"""What `optimise` returns."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import Field, SkipValidation

from ...inputs.document import Document
from ...inputs.errors import RomashkaError
from ...post.blocks import Block, Report
from ...post.folder import Writer
from ...post.result import Result, text_writer
from ..sweep.case_file import case_table, case_text
from .case import Goal
from .records import Design, Verdict
from .report import optimise_report, summary_blocks
from .search import Ending

CASE_FILE, STEP_FILE = "best.toml", "best.step"


class OptimiseResult(Result):
    """`start` and `candidate`, the search's winner, are confirmed on new meshes. `best` is the one to build, if any."""

    command: str = "optimise"
    goal: Goal
    goal_unit: str
    verdict: Verdict
    ending: Ending
    start: Design
    candidate: Design | None
    best: Design | None
    designs: tuple[Design, ...]
    assumptions: tuple[str, ...]
    document: SkipValidation[Document | None] = Field(exclude=True, repr=False)
    step: bytes | None = Field(exclude=True, repr=False)

    def case(self) -> dict[str, Any]:
        """The best wheel as a case that `run`, `modes` and `export` take."""
        if self.document is None:
            raise RomashkaError("no design keeps the limits, so there is no best case; widen the bounds or the limits.")
        return case_table(self.document)

    def summary(self) -> Sequence[Block]:
        return summary_blocks(self)

    def report(self) -> Report:
        return optimise_report(self)

    def files(self) -> Mapping[str, Writer]:
        if self.document is None:
            return {}
        step, text = self.step, case_text(self.document, "The best wheel of an optimisation, as it was confirmed.")
        return {CASE_FILE: text_writer(text)} | ({STEP_FILE: lambda path: path.write_bytes(step)} if step else {})
