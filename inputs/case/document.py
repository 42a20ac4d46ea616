"""A TOML input with its overrides and variants, before it is checked against a model."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from ...core.errors import RomashkaError, located
from ..text import MEGABYTE, read_text, resolve_path
from .section import Section, folded
from .toml import parse_toml, parse_value
from .validation import explain

CASE_FORMAT = 1
MAX_TOML_BYTES = 16 * MEGABYTE
MAX_VARIANTS = 100
BASE_VARIANT = "base"

Source = str | os.PathLike[str] | Mapping[str, Any]
Overrides = Mapping[str, Any]
Model = TypeVar("Model", bound=Section)


@dataclass(frozen=True)
class Document:
    table: Mapping[str, Any]
    name: str  # how messages refer to it
    folder: Path  # what its relative paths start from

    def parse(self, model: type[Model]) -> Model:
        """Check the table, without its variants, against a model."""
        table = {key: value for key, value in self.table.items() if folded(key) != "variants"}
        if len(table) < len(self.table) and not model.takes_variants:
            raise RomashkaError(f"{self.name}: variants: this command runs one case; change its keys with --set.")
        try:
            return model.model_validate(table)
        except ValidationError as error:
            raise RomashkaError(f"{self.name}: {explain(error, table)}") from error

    def path(self, written: str) -> Path:
        return resolve_path(written, self.folder)

    def overridden(self, overrides: Overrides) -> "Document":
        """A copy with other values at dotted keys such as "load.speed"."""
        table = self.table
        for key, value in overrides.items():
            table = merged(table, nested(key, value))
        return replace(self, table=table)

    def variants(self) -> dict[str, "Document"]:
        """The base case and then each [variants.NAME] laid over it."""
        changes = self.table.get(_same_key("variants", self.table), {})
        if not isinstance(changes, Mapping) or not all(isinstance(change, Mapping) for change in changes.values()):
            raise RomashkaError(f"{self.name}: variants: give each variant a table of its own, as [variants.NAME].")
        if BASE_VARIANT in changes:
            raise RomashkaError(f"{self.name}: variants: '{BASE_VARIANT}' is the name of the case itself; use another.")
        if len(changes) > MAX_VARIANTS:
            raise RomashkaError(f"{self.name}: {len(changes)} variants, and the limit is {MAX_VARIANTS}; use a sweep.")
        return {BASE_VARIANT: self} | {
            name: Document(merged(self.table, change), f"{self.name}: variant '{name}'", self.folder)
            for name, change in changes.items()
        }


def read_document(source: Source, overrides: Overrides | None = None) -> Document:
    """A TOML file, or the same tables as a mapping, with `overrides` laid over it."""
    if isinstance(source, Mapping):
        document = Document(source, "the case", Path.cwd())
    else:
        path = Path(source)
        text = read_text(path, MAX_TOML_BYTES)
        with located(path):
            document = Document(parse_toml(text), str(path), path.absolute().parent)
    return _without_format(document.overridden(overrides or {}))


def parse_settings(settings: Iterable[str]) -> dict[str, Any]:
    """Overrides from the command line's `key.path=value`."""
    overrides = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals or not key.strip():
            raise RomashkaError(f'--set {setting}: write key=value, such as --set "load.speed=6000 rpm".')
        overrides[key.strip()] = parse_value(value)
    return overrides


def split_key(key: str) -> list[str]:
    """The parts of a dotted key; a part that holds a dot goes in double quotes."""
    return [part.strip().strip('"') for part in re.findall(r'\s*"[^"]*"|[^.]+', key)] or [key]


def nested(key: str, value: Any) -> dict[str, Any]:
    first, *rest = split_key(key)
    for part in reversed(rest):
        value = {part: value}
    return {first: value}


def merged(table: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Tables merge key by key, and a list takes entries by their numbers from 1.

    Any other value replaces the old one, and None removes it.
    """
    result = dict(table)
    for written, value in changes.items():
        key = _same_key(written, table)
        old = result.get(key)
        if value is None:
            result.pop(key, None)
        else:
            result[key] = _changed(key, old, value)
    return result


def _changed(key: str, old: Any, value: Any) -> Any:
    if not isinstance(value, Mapping):
        return value
    if not (isinstance(old, list | tuple) and all(str(number).isdecimal() for number in value)):
        return merged(old if isinstance(old, Mapping) else {}, value)
    entries = list(old)
    for number, entry in value.items():
        if not 1 <= int(number) <= len(entries):
            raise RomashkaError(f"{key}.{number}: the list has {len(entries)} entries, which are counted from 1.")
        entries[int(number) - 1] = _changed(f"{key}.{number}", entries[int(number) - 1], entry)
    return entries


def _same_key(key: str, table: Mapping[str, Any]) -> str:
    return key if key in table else next((old for old in table if folded(str(old)) == folded(str(key))), key)


def _without_format(document: Document) -> Document:
    table = dict(document.table)
    number = table.pop(_same_key("format", table), CASE_FORMAT)
    if number != CASE_FORMAT:
        raise RomashkaError(
            f"{document.name}: format = {number!r}, and this release reads format {CASE_FORMAT}; "
            "install a later romashka or correct the number."
        )
    return replace(document, table=table)
