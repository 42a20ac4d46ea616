"""The input of a job that takes either a table or a TOML case that names one."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from ..case.document import Document, Overrides, Source, read_document
from .options import TableOptions


def is_case(path: str | PathLike[str]) -> bool:
    return Path(path).suffix.lower() == ".toml"


def read_case_or_table(source: Source, key: str, overrides: Overrides, options: TableOptions | None) -> Document:
    """A table stands for the case that names it at `key`. The options become the case's [table]."""
    stated = options.as_table() if options else {}
    changes = {**overrides, **{f"table.{name}": value for name, value in stated.items()}}
    if isinstance(source, Mapping) or is_case(source):
        return read_document(source, changes)
    return Document({key: str(source)}, str(source), Path()).overridden(changes)
