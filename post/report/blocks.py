"""What a report is made of. The HTML page and the terminal both draw these; all text is plain text."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Cell = str | int | float | None
Tone = Literal["plain", "good", "bad", "caution"]


@dataclass(frozen=True)
class Text:
    """A paragraph. Any tone but plain puts it in a coloured box."""

    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Table:
    """Floats are shown to four digits and None as a dash; pass text for any other format."""

    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""

    def shown_rows(self) -> list[list[str]]:
        return [[show(cell) for cell in row] for row in self.rows]

    def is_numeric(self, column: int) -> bool:
        cells = [show(row[column]) for row in self.rows]
        return all(cell[:1] in "0123456789+-−–±<>≥≤∞" and sum(map(str.isalpha, cell)) < 4 for cell in cells)


@dataclass(frozen=True)
class Chart:
    """A matplotlib figure from `new_chart`. Two half-width blocks in a row stand side by side."""

    figure: "Figure"
    caption: str
    half_width: bool = False


@dataclass(frozen=True)
class Picture:
    png: bytes
    caption: str
    half_width: bool = False


@dataclass(frozen=True)
class Panel:
    """One view in a gallery. The ring's place is given in shares of the size, from the upper left."""

    png: bytes
    size: tuple[int, int]
    title: str
    note: str = ""
    ring: tuple[float, float] | None = None


@dataclass(frozen=True)
class Legend:
    """A colour bar, with a label at each end of each band. Colours are as CSS writes them."""

    title: str
    colours: Sequence[str]
    labels: Sequence[str]
    off_scale: str | None = None  # the colour of what lies off it, if anything does


@dataclass(frozen=True)
class Gallery:
    """Views side by side, on one colour scale."""

    panels: Sequence[Panel]
    legend: Legend
    caption: str


@dataclass(frozen=True)
class Model:
    """What the 3D view shows: an index, and the arrays that it points into. A report has one at most."""

    index: Mapping[str, Any]
    arrays: bytes
    caption: str


Illustration = Chart | Picture | Gallery
Block = Text | Bullets | Table | Illustration | Model


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: Sequence[Block]
    is_printed: bool = True


@dataclass(frozen=True)
class Report:
    """The frame puts the result's summary and warnings before the chapters, and its inputs after them.

    The first screen is the summary as far as its first table, and `picture`. With none, that is the first
    illustration with which a chapter opens.
    """

    title: str
    chapters: Sequence[Chapter]
    assumptions: Sequence[str] = ()
    picture: Illustration | None = None

    def with_picture(self) -> "Report":
        """With its picture chosen, and taken out of the chapters."""
        openings = (chapter.blocks[0] for chapter in self.chapters if chapter.blocks)
        picture = self.picture or next((block for block in openings if isinstance(block, Illustration)), None)
        chapters = [replace(one, blocks=[own for own in one.blocks if own is not picture]) for one in self.chapters]
        return replace(self, chapters=chapters, picture=picture)


def show(cell: Cell, digits: int = 4) -> str:
    """A value as tables print it."""
    if cell is None:
        return "–"
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if not isinstance(cell, float):
        return str(cell)
    if math.isinf(cell):
        return "∞" if cell > 0 else "-∞"
    if 10 ** (digits - 1) <= abs(cell) < 1e12:
        return f"{cell:.0f}"
    # What matters in a reliability of 0.99998 is its distance from 1.
    nines = int(-math.log10(1 - cell)) if 0.999 < cell < 1 - 1e-12 else 0
    return f"{cell + 0.0:.{digits + nines}g}"


def key_rows(table: Mapping[str, Any], prefix: str = "") -> list[tuple[str, str]]:
    """Nested tables as rows of dotted key and value."""
    rows = []
    for key, value in table.items():
        if isinstance(value, list | tuple) and any(isinstance(item, Mapping) for item in value):
            value = dict(enumerate(value, start=1))
        if isinstance(value, Mapping):
            rows += key_rows(value, f"{prefix}{key}.")
        elif value is not None and value != []:
            items = value if isinstance(value, list | tuple) else [value]
            rows.append((f"{prefix}{key}", ", ".join(show(item, 10) for item in items)))
    return rows


def side_by_side(columns: Mapping[str, Mapping[str, Cell]], caption: str = "") -> Table:
    """A row for every name that any column has."""
    names = dict.fromkeys(name for column in columns.values() for name in column)
    rows = [[name, *(column.get(name) for column in columns.values())] for name in names]
    return Table(["", *columns], rows, caption)
