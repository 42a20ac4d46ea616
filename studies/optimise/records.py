"""The designs of an optimisation, as results.json holds them."""

from typing import Any, Literal

from ...post.result import Record
from ..stress.rows import StressRow
from .scoring import LimitCheck

Verdict = Literal["improved", "no-gain", "infeasible"]


class Design(Record):
    """One solved wheel. `values` are those of the bounded keys, as a case file writes them."""

    values: dict[str, Any]
    status: Literal["within-limits", "outside-limits", "failed"]
    reason: str | None
    goal_value: float | None  # in the result's goal_unit
    goal_uncertainty: float | None
    limits: tuple[LimitCheck, ...]
    row: StressRow | None
