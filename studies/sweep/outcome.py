"""What comes back from a worker for one point: rows, never fields."""

from ...post.result import Record
from ..stress.rows import StressRow

STORE_FORMAT = 1


class Outcome(Record):
    """A row for each material, or the reason why there is none."""

    format: int = STORE_FORMAT
    key: str
    rows: tuple[StressRow, ...] = ()
    separation: float | None = None
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    is_lasting: bool = False  # whether another try would give the same, so that it may be stored
