"""A point as an ordinary case."""

import copy
from pathlib import Path
from typing import Any

import tomli_w

from ...core.errors import RomashkaError
from ...core.writing import write_file, writing_to
from ...inputs.case.document import CASE_FORMAT, Document, Overrides, Source
from ..impeller.wheel import BLADING_PATHS
from .points import Point, read_points
from .span import value_at


def case_table(document: Document) -> dict[str, Any]:
    """Its wheel's files are named in full, so that the case may lie in any folder."""
    for key in ("geometry.file", *(f"geometry.blading.{key}" for key in BLADING_PATHS)):
        if isinstance(file := value_at(document.table, key), str):
            document = document.overridden({key: document.path(file).resolve().as_posix()})
    return {"format": CASE_FORMAT, **copy.deepcopy(dict(document.table))}


def case_text(document: Document, comment: str) -> str:
    return f"# {comment}\n{tomli_w.dumps(_without_none(case_table(document)))}"


def numbered(points: tuple[Point, ...], number: int) -> Point:
    if not 1 <= number <= len(points):
        raise RomashkaError(f"there is no point {number}; this sweep's points are 1 to {len(points):,}.")
    return points[number - 1]


def write_point(source: Source, overrides: Overrides, number: int, folder: Path) -> Path:
    """The file is the user's from then on, so one that differs is not replaced."""
    point, path = numbered(read_points(source, overrides).points, number), folder / f"point-{number}.toml"
    content = case_text(point.document, f"Point {number} of a sweep, as an ordinary case.").encode()
    with writing_to(path):
        if not path.exists():
            return write_file(path, content)
        if path.read_bytes() != content:
            raise RomashkaError(f"{path}: this file holds another case; remove it or choose another folder with --out.")
    return path


def _without_none(table: Any) -> Any:
    """A case given from Python may hold None and paths, which TOML lacks."""
    if isinstance(table, dict):
        return {key: _without_none(value) for key, value in table.items() if value is not None}
    return table.as_posix() if isinstance(table, Path) else table
