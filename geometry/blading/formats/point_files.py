"""Walls and blades in files of their own: TurboGrid's .curve files, and plain tables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

import numpy as np

from ....core.errors import RomashkaError, located
from ..length_units import settle_unit
from ..written import Curve, WrittenBlade
from .columns import Column, coordinates_in, points_of, system_of
from .point_lists import Run, header_of, read_runs, stated_unit

CARTESIAN = [Column("x"), Column("y"), Column("z")]
MERIDIONAL = [Column("z"), Column("r")]


def is_turbogrid(path: Path) -> bool:
    return path.suffix.lower() in (".curve", ".crv")


@dataclass
class PointFiles:
    """Reads them with the case's unit and columns, and keeps what that showed."""

    unit: float | None
    columns: list[Column] | None
    notes: list[str] = field(default_factory=list)
    units_read: list[float] = field(default_factory=list)

    def wall(self, path: Path, columns: list[Column] | None = None) -> Curve:
        """`columns` are for three of them without a header."""
        runs = read_runs(path)
        run = _joined(runs)
        with located(path):
            columns = header_of(run) or {2: MERIDIONAL, 3: columns or CARTESIAN}.get(len(run.rows[0]))
            if not columns or len(columns) != len(run.rows[0]):
                raise RomashkaError(f"it has {len(run.rows[0])} columns. A contour is z, r or x, y, z.")
            unit = self._unit(columns, stated_unit(run))
            return Curve(str(path), points_of(np.array(run.rows), columns, unit))

    def blades(self, paths: Sequence[Path], name: str) -> list[WrittenBlade]:
        """One blade, unless a profile file names several. Files without a header share that of the others."""
        files = {path: read_runs(path) for path in paths}
        shared = next(filter(None, (header_of(runs[0]) for runs in files.values())), None)
        shared_unit = next(filter(None, (stated_unit(runs[0]) for runs in files.values())), None)
        blades: list[WrittenBlade] = []
        for path, runs in files.items():
            with located(path):
                header, stated = header_of(runs[0]) or shared, stated_unit(runs[0]) or shared_unit
                for run in _sections(runs, self._columns(path, runs[0], header), is_one=len(paths) > 1):
                    header, stated = header_of(run) or header, stated_unit(run) or stated
                    columns = self._columns(path, run, header)
                    unit = self._unit(columns, stated)
                    title = _blade_title(run) if len(paths) == 1 else None
                    if title or not blades:
                        blades.append(WrittenBlade(title or name, []))
                    which = f"section {len(blades[-1].sections) + 1} of {blades[-1].name} (line {run.lines[0]})"
                    place = str(path) if len(paths) > 1 else f"{path}, {which}"
                    blades[-1].sections.append(_section(place, run, columns, unit))
        return blades

    def _columns(self, path: Path, run: Run, header: list[Column] | None) -> list[Column]:
        width = len(run.rows[0])
        columns = self.columns or header or (CARTESIAN if is_turbogrid(path) else None)
        if not columns or len(coordinates_in(columns)) != 3:
            raise RomashkaError(
                "no header names the three coordinates of the sections. Give geometry.blading.columns, "
                'such as ["x", "y", "z"] or ["z", "r*theta", "r"].'
            )
        if len(columns) != width:
            raise RomashkaError(
                f"it has {width} columns, but {len(columns)} are named. Name each in geometry.blading.columns; "
                'a column of section numbers is "section", and any other "skip".'
            )
        if not header or len(header) != width:
            return columns
        if _roles(header) != _roles(columns) and _roles(header) != _roles(columns).replace("_deg", ""):
            note = f"The columns are read as the case names them ({_roles(columns)}), not as {_roles(header)}."
            self.notes += [] if note in self.notes else [note]
        return [Column(own.role, named.unit or own.unit) for own, named in zip(columns, header, strict=True)]

    def _unit(self, columns: list[Column], stated: float | None) -> float:
        unit = settle_unit(next((column.unit for column in columns if column.unit), stated), self.unit)
        self.units_read.append(unit)
        return unit


def _roles(columns: list[Column]) -> str:
    return ", ".join(system_of(columns) or ())


def _joined(runs: Sequence[Run]) -> Run:
    whole = Run(runs[0].heading)
    for run in runs:
        whole.extend(run)
    return whole


def _sections(runs: list[Run], columns: list[Column], is_one: bool) -> list[Run]:
    """Parted by a section column, or else by lines of text, or else by blank lines."""
    roles = [column.role for column in columns]
    if "section" in roles:
        whole, index = _joined(runs), roles.index("section")
        numbered: dict[float, Run] = {}
        for line, row, mark in zip(whole.lines, whole.rows, whole.marks, strict=True):
            numbered.setdefault(row[index], Run([])).extend(Run([], [line], [row], [mark]))
        return list(numbered.values())
    if is_one:
        return [_joined(runs)]
    if not any(run.heading for run in runs[1:]):
        return runs
    headings = np.cumsum([bool(run.heading) for run in runs])
    groups = groupby(zip(headings, runs, strict=True), key=lambda pair: pair[0])
    return [_joined([run for _, run in group]) for _, group in groups]


def _blade_title(run: Run) -> str | None:
    """TurboGrid starts each blade with two number signs."""
    titles = [match[1] for text in run.heading if (match := re.fullmatch(r"##(?!#)\s*(.*)", text))]
    titles = [title for title in titles if not re.match(r"(profile|section|layer)\b", title, re.IGNORECASE)]
    return f"'{titles[-1]}'" if titles else None


def _section(place: str, run: Run, columns: list[Column], unit: float) -> Curve:
    points = points_of(np.array(run.rows), columns, unit)
    corners = [run.marks.index(mark) for mark in ("te1", "te2") if mark in run.marks]
    return Curve(place, points, points[corners] if len(corners) == 2 else None)
