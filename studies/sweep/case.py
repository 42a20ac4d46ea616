"""The [sweep] table: its settings, and the case keys that it varies."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ...core.errors import RomashkaError, suggest
from ...inputs.case.document import Document, merged, split_key
from ...inputs.case.quantities import Positive, Seconds
from ...inputs.case.section import Section, folded
from ...inputs.tables.options import TableOptions
from ..impeller.case import ImpellerCase

MAX_POINTS = 50_000  # a point counts once for each of its materials
NOT_VARIED = ("title", "modes", "damage", "sweep", "optimise")

TimeLimit = Annotated[Seconds, Positive, Field(le=1e6)]
Seed = Annotated[int, Field(ge=0)]


class Bounds(Section):
    """The two ends of a key's values."""

    start: str | float = Field(alias="from")
    """One end, with its unit."""
    end: str | float = Field(alias="to")
    """The other end."""
    spacing: Literal["even", "log"] = "even"
    """With "log", equal ratios stand in place of equal differences."""


class Range(Bounds):
    """Values between two ends. With neither a count nor a step, they are drawn as `samples`."""

    count: Annotated[int, Field(ge=2)] | None = None
    """This many values, both ends among them."""
    step: str | float | None = None
    """The difference between neighbours, in place of a count."""

    @model_validator(mode="after")
    def _check_step(self) -> Self:
        if self.step is not None and (self.count or self.spacing == "log"):
            raise RomashkaError('a step goes with neither a count nor spacing = "log"; keep one.')
        return self


class SweepSettings(Section):
    """The keys of [sweep] that are not case keys. Every other key holds a list of values or a range."""

    samples: Annotated[int, Field(ge=2)] | None = None
    """The size of a Latin-hypercube sample over all ranges that have neither a count nor a step."""
    seed: Seed = 0
    """Of that sample."""
    table: str | None = None
    """A CSV or xlsx file with one point in each row and a case key over each column."""
    table_options: TableOptions | None = None
    """How to read that file, where it is ambiguous."""
    time_limit: TimeLimit = 1800.0
    """A point that takes longer is stopped and counted as failed."""
    worker_wait: TimeLimit | None = None
    """How long to wait for a scheduler that has no workers or does not answer; 2 min when left out."""


def read_sweep(document: Document, table: Mapping[str, Any] | None) -> tuple[SweepSettings, dict[str, Any]]:
    """The settings, and what is written for each dotted key."""
    if not table:
        raise RomashkaError(
            f'{document.name}: there is nothing to vary; add a [sweep] table with a line such as "load.speed" = '
            '["5000 rpm", "6000 rpm"].'
        )
    own = {key: value for key, value in table.items() if folded(key) in SweepSettings.model_fields}
    settings = Document(own, f"{document.name}: sweep", document.folder).parse(SweepSettings)
    return settings, by_dotted_key({key: value for key, value in table.items() if key not in own})


def by_dotted_key(table: Mapping[str, Any]) -> dict[str, Any]:
    """A key may be written in quotes, as in the file, or as nested tables, as `--set` gives it; the later one wins."""
    found: dict[str, Any] = {}
    for parts, value in _leaves(table, ()):
        found = merged(found, {dotted(parts): value})
    return found


def dotted(parts: tuple[str, ...] | list[str]) -> str:
    return ".".join(f'"{part}"' if "." in part else part for part in parts)


def check_key(key: str, also: tuple[str, ...] = ()) -> None:
    """Refuse a key that starts in no table of the case. The rest of it is checked with the case."""
    first, tables = split_key(key)[0], [name for name in ImpellerCase.model_fields if name not in NOT_VARIED]
    if folded(first) not in tables:
        raise RomashkaError(
            f"'{key}' cannot be varied; write a key in full, as \"load.speed\". {suggest(first, [*tables, *also])}"
        )


def _leaves(table: Mapping[str, Any], above: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
    for key, value in table.items():
        parts = (*above, *split_key(str(key)))
        is_range = isinstance(value, Mapping) and {"from", "to", "count", "step", "spacing"} & set(map(folded, value))
        if isinstance(value, Mapping) and value and not is_range:
            yield from _leaves(value, parts)
        else:
            yield parts, value
