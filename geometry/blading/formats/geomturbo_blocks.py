"""The syntax of a .geomTurbo file: nested blocks of keywords and counted lists of points."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ....core.arrays import Floats
from ....core.errors import RomashkaError
from .columns import Column, given_columns, points_of
from .point_lists import numbers_in

_COORDINATE = re.compile("theta|th|[xyzr]")
_TAG = re.compile(f"({_COORDINATE.pattern}){{2,3}}")
_LABELS = ("hub", "shroud", "suction", "pressure")


@dataclass(frozen=True, eq=False)
class PointList:
    label: str  # the wall or the blade's side that it stands under
    line: int
    points: Floats  # in the file's unit


@dataclass(eq=False)
class Block:
    """Keywords are in lower case. The older plain form is one block with nothing nested."""

    kind: str
    entries: list[tuple[str, str]] = field(default_factory=list)
    lists: list[list[PointList]] = field(default_factory=list)  # grouped by the label above them
    blocks: list["Block"] = field(default_factory=list)

    def walk(self) -> Iterator["Block"]:
        yield self
        for block in self.blocks:
            yield from block.walk()

    def find(self, kind: str) -> list["Block"]:
        return [block for block in self.walk() if block.kind.split(" ")[0] == kind]

    def values(self, key: str) -> list[str]:
        return [value for name, value in self.entries if name == key]

    def name(self) -> str:
        return next(iter(self.values("name")), "")

    def numbers(self, key: str) -> list[float]:
        """Those under the keyword, here and in the blocks within."""
        values = [value for block in self.walk() for value in block.values(key)]
        if wrong := [value for value in values if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", value)]:
            raise RomashkaError(f"{key} is '{wrong[0]}'; it must be a number.")
        return list(map(float, values))


def parse_blocks(lines: list[str]) -> Block:
    stack, label = [Block("file")], ""
    promised: list[tuple[int, str, list[PointList]]] = []
    rest = ((number, words) for number, line in enumerate(lines, 1) if (words := line.partition("#")[0].split()))
    for number, words in rest:
        key, value, block = words[0].lower(), " ".join(words[1:]), stack[-1]
        if key == "ni_begin" and len(stack) < 50:
            block.blocks.append(Block(value.lower()))
            stack.append(block.blocks[-1])
        elif key == "ni_end":
            stack, label = stack[:-1] or stack, ""
        elif _TAG.fullmatch(key):
            block.lists = block.lists or [[]]
            block.lists[-1].append(PointList(label, number, _points(key, number, rest)))
        elif key in _LABELS:
            label = key
            block.lists.append([])
        elif key == "sectional" and block.lists:
            promised.append((number, value or " ".join(next(rest, (0, []))[1]), block.lists[-1]))
        elif block.lists and len(words) > 1 and re.match(r"[-+.\d]", key):
            raise RomashkaError(f"line {number}: a point lies outside any list. Check the count and the tag above it.")
        else:
            block.entries.append((key, value))
    _check_complete(stack[1:], promised)
    return stack[0]


def _check_complete(open_blocks: list[Block], promised: list[tuple[int, str, list[PointList]]]) -> None:
    if unclosed := [block.kind for block in open_blocks if block.kind != "geomturbo"]:
        raise RomashkaError(f"the file ends inside '{unclosed[-1]}'. It is cut short; export it again.")
    for line, count, sections in promised:
        if count.lstrip("+0") != str(len(sections)):
            raise RomashkaError(
                f"line {line}: {count} sections should follow, but {len(sections)} do. Export it again."
            )


def _points(tag: str, line: int, rest: Iterator[tuple[int, list[str]]]) -> Floats:
    names = _COORDINATE.findall(tag)
    if len(set(names)) != len(names) or (len(names) == 2 and set(names) != {"z", "r"}):
        raise RomashkaError(f"line {line}: the coordinates '{tag.upper()}' are not known. Export XYZ, ZRTH or ZR.")
    columns = given_columns(names) if len(names) == 3 else [Column(name) for name in names]
    count = " ".join(next(rest, (0, []))[1])
    if not re.fullmatch(r"\+?0*[1-9]\d{0,6}", count):
        raise RomashkaError(f"line {line}: the number of points must follow {tag.upper()}. Add it.")
    rows = []
    for _ in range(int(count)):
        number, words = next(rest, (0, []))
        if len(words) != len(names) or words[0].lower().startswith("ni_"):
            raise RomashkaError(
                f"line {line}: {int(count)} points of {len(names)} numbers should follow, but they stop at "
                f"{f'line {number}' if number else 'the end of the file'}. Correct that line or the count."
            )
        rows.append(numbers_in(words, number))
    return points_of(np.array(rows), columns, 1.0)
