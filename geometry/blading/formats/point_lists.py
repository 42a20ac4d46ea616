"""Text files of points, cut into runs of numbers.

`read_table` does not fit them: here blank lines and comments part the curves, and a row may end in a mark.
"""

import csv
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from ....core.errors import RomashkaError, located
from ....inputs.numbers import parse_number
from ....inputs.text import MEGABYTE, read_text
from ..length_units import metres_in
from .columns import Column, column_named, system_of

MAX_BYTES = 20 * MEGABYTE
LARGEST_NUMBER = 1e12
# A spreadsheet's #DIV/0! or #N/A is a spoilt number, not a comment.
_COMMENT = re.compile(r"(?<!\S)(?:#(?![A-ZА-Я/0]+[!?]|N/A|Н/Д)|!|%|//)")
_NUMBER_LIKE = re.compile(r"[-+−–]?([.,]?\d[-+−\d.,edе\s]*|nan|inf(inity)?)", re.IGNORECASE)
_PLAIN_NUMBER = re.compile(r"[-+]?[0-9]{1,12}(\.[0-9]*)?([eE]-[0-9]+)?")
_MARK = re.compile(r"[\s,;]+([lt]e[12]?)[\s,;]*$", re.IGNORECASE)
_STATED_UNIT = re.compile(r"\b(?:units?|dimensions|coordinates)\b(?: are)?(?: in\b(?= \w))?[\s:=(\[]*(\w+)", re.I)


@dataclass
class Run:
    """Rows of numbers on consecutive lines, and the lines of text above them."""

    heading: list[str]
    lines: list[int] = field(default_factory=list)
    rows: list[list[float]] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)

    def extend(self, other: "Run") -> None:
        self.lines += other.lines
        self.rows += other.rows
        self.marks += other.marks


def read_lines(path: Path) -> list[str]:
    text = read_text(path, MAX_BYTES)
    if re.search("[\x00-\x08]", text):
        raise RomashkaError(f"{path}: this is not a text file. Export the points as text.")
    if not text.strip():
        raise RomashkaError(f"{path}: the file is empty. Export it again.")
    return [line.replace("\ufeff", "").replace("\u200b", "").strip() for line in text.split("\n")]


def cells_of(line: str) -> list[str]:
    """Commas part the cells unless something else does, and then they are decimal marks."""
    words = line.split()
    if ";" in line or "|" in line or '"' in line:
        separator = next((mark for mark in ";|\t" if mark in line), "," if '",' in line or ',"' in line else " ")
        cells = next(csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True))
    elif "," not in line or (len(words) > 1 and all(re.fullmatch(r"[^,.]+(,[^,.]+)?", word) for word in words)):
        cells = words
    else:
        cells = line.split(",")
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def numbers_in(cells: list[str], line: int) -> list[float]:
    if all(map(_PLAIN_NUMBER.fullmatch, cells)):
        return list(map(float, cells))
    with located(f"line {line}"):
        plain = [re.sub(r"(?<=[\d.])[dD](?=[-+]?\d)", "e", cell) for cell in cells]  # Fortran's exponent
        numbers = [parse_number(cell, None if "." in cell else ",") for cell in plain]
        if any(abs(number) > LARGEST_NUMBER for number in numbers):
            raise RomashkaError("a number is far too large for a coordinate. Correct or delete the line.")
        return numbers


def read_runs(path: Path) -> list[Run]:
    """One or more, all of the same width."""
    lines = read_lines(path)
    parts = list(map(_cells_and_mark, lines))
    counts = [sum(bool(_NUMBER_LIKE.fullmatch(cell)) for cell in cells) for cells, _ in parts]
    if not (widths := Counter(count for count in counts if count > 1)):
        raise RomashkaError(f"{path}: the file holds no points. It needs a row of two or more numbers for each.")
    width, runs = widths.most_common(1)[0][0], [Run([])]
    with located(path):
        for number, (line, (cells, mark), count) in enumerate(zip(lines, parts, counts, strict=True), 1):
            if _is_point(cells, count, width):
                runs[-1].extend(Run([], [number], [numbers_in(cells, number)], [mark]))
                if len(cells) != width:
                    raise RomashkaError(
                        f"line {number} is {len(cells)} wide, and the others hold {width} numbers. "
                        "Correct it, or start it with #."
                    )
                continue
            if runs[-1].rows:
                runs.append(Run([]))
            runs[-1].heading += [line[:300]] if line.strip(",; \t") else []
    return [run for run in runs if run.rows]


def _cells_and_mark(line: str) -> tuple[list[str], str]:
    data = _COMMENT.split(line)[0].strip()
    mark = _MARK.search(data[-20:])
    return (cells_of(data.removesuffix(mark[0])), mark[1].lower()) if mark else (cells_of(data), "")


def _is_point(cells: list[str], numbers: int, width: int) -> bool:
    """Also a spoilt row, so that it is refused and not taken for a title. A lone whole number is a count of points."""
    if len(cells) == 1:
        return numbers == 1 and not cells[0].lstrip("+").isdecimal()
    return numbers >= max(len(cells) - 1, 1 if len(cells) == width else 2) or (
        numbers >= width and cells[0][-1:].isdigit()
    )


def header_of(run: Run) -> list[Column] | None:
    """The columns that a line above the run names, with the units of the line below it."""
    lines = [_names(text.lstrip("#!%/ \t"), len(run.rows[0])) for text in run.heading]
    for names, below in reversed(list(zip(lines, [*lines[1:], []], strict=False))):
        for tried in ([f"{name} {unit}" for name, unit in zip(names, below, strict=False)], names):
            columns = [column for name in tried if (column := column_named(name))]
            if len(columns) == len(run.rows[0]) and system_of(columns):
                return columns
    return None


def _names(line: str, width: int) -> list[str]:
    tabbed = line.split("\t")
    spaced = re.split(r"\s+(?![(\[\s])", line)  # a unit in brackets stays with its name
    return next((names for names in (cells_of(line), tabbed, spaced) if len(names) == width), [])


def stated_unit(run: Run) -> float | None:
    """That of a comment such as "# units: mm"."""
    words = (match[1] for text in run.heading for match in _STATED_UNIT.finditer(text))
    return next(filter(None, map(metres_in, words)), None)
