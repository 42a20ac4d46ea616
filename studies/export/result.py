"""What an export wrote."""

from typing import Any, Literal

from ...core.version import VERSION
from ...post.files.folder import RESULT_FORMAT
from ...post.result import Record


class ExportResult(Record):
    """What `export` returns; see there for an example. A field's name ends in its unit, as in results.json.

    The file is already written. Its lengths are in millimetres, and the wheel spins about z.
    """

    format: int = RESULT_FORMAT
    version: str = VERSION
    command: str = "export"
    inputs: dict[str, Any]
    warnings: tuple[str, ...] = ()
    file: str
    kind: Literal["step", "stl", "mesh", "deck"]
    content: str  # in words
    variant: str
    material: str | None = None  # of a deck
    sectors: int = 1  # the file holds one of this many
    nodes: int | None = None
    elements: int | None = None

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")
