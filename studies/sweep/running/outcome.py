"""What comes back from a worker for one point: rows, never fields."""

from ....core.version import VERSION
from ....post.result import Record
from ...stress.rows import StressRow

STORE_FORMAT = 2
FORMAT_1_VERSION = "0.1.0"  # the one release that wrote format 1, whose lines name none


class Outcome(Record):
    """A row for each material, or the reason why there is none."""

    format: int = STORE_FORMAT
    key: str
    version: str = VERSION  # of the program that solved it
    rows: tuple[StressRow, ...] = ()
    separation: float | None = None
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    is_lasting: bool = False  # whether another try would give the same, so that it may be stored
