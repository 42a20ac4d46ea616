"""What `optimise` returns."""

from typing import Any

from pydantic import Field, SkipValidation

from ...core.errors import RomashkaError
from ...inputs.case.document import Document
from ...post.result import Result
from ..sweep.case_file import case_table
from .case import Goal
from .records import Design, Verdict
from .search import Ending

CASE_FILE, STEP_FILE = "best.toml", "best.step"


class OptimiseResult(Result):
    """What `optimise` returns; see there for an example. A field's name ends in its unit, as in results.json.

    `start` and `candidate`, the search's winner, are confirmed on new meshes. `best` is the one to build, if any.
    """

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
