"""The shipped materials, one data file each, and finding a material by its name."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

from ..inputs.errors import RomashkaError, located, suggest
from ..inputs.headers import fold
from ..inputs.section import Section
from .building import build_material
from .isotropic import IsotropicMaterial
from .material import Material
from .table import MaterialTable

LONGEST_CHAIN = 12


class LibraryEntry(Section):
    """One data file."""

    format: int
    order: int
    name: str
    aliases: tuple[str, ...]
    description: str
    notes: tuple[str, ...]
    values: MaterialTable
    sources: dict[str, str]  # for each key of `values`

    def as_material(self) -> IsotropicMaterial:
        material = build_material(self.name, self.values, find_material)
        assert isinstance(material, IsotropicMaterial)
        return replace(material, notes=tuple(f"{self.name}: {note}" for note in self.notes))


@cache
def library() -> tuple[LibraryEntry, ...]:
    data_files = (Path(__file__).parent / "data").glob("*.toml")
    entries = [LibraryEntry.model_validate(tomllib.loads(path.read_text(encoding="utf-8"))) for path in data_files]
    return tuple(sorted(entries, key=lambda entry: entry.order))


def find_entry(name: str, own_names: tuple[str, ...] = ()) -> LibraryEntry:
    """The library's entry under a name or alias, whatever its case, punctuation and look-alike letters."""
    for entry in library():
        if _key(name) in map(_key, (entry.name, *entry.aliases)):
            return entry
    choices = [*own_names, *(entry.name for entry in library())]
    raise RomashkaError(
        f"the material '{name}' is not known. {suggest(name, choices)} "
        "`romashka materials` lists their other names; a [material.NAME] table adds your own."
    )


def find_material(name: str, own: Mapping[str, MaterialTable] | None = None) -> Material:
    """A case's own material of that name, or else the library's."""
    return _find(name, own or {}, ())


def used_tables(names: Iterable[str], own: Mapping[str, MaterialTable]) -> set[str]:
    """The own materials that these names stand for or rest on."""
    used, waiting = set(), list(names)
    while waiting:
        found = _own_name(waiting.pop(), list(own))
        if found is not None and found not in used:
            table = own[found]
            used.add(found)
            waiting += filter(None, (table.based_on, table.hub, table.blades, table.shroud))
    return used


def _find(name: str, own: Mapping[str, MaterialTable], chain: tuple[str, ...]) -> Material:
    # A table may take a library material's name and be based on it, so it never finds itself.
    others = [key for key in own if key not in chain[-1:]]
    found = _own_name(name, others)
    if found is None:
        return find_entry(name, tuple(others)).as_material()
    chain = (*chain, found)
    if len(set(chain)) < len(chain) or len(chain) > LONGEST_CHAIN:
        raise RomashkaError(
            f"materials rest on each other in a circle, or more than {LONGEST_CHAIN} deep: {' -> '.join(chain)}. "
            "Give one of them its own values."
        )
    with located(f"material.{found}"):
        return build_material(found, own[found], lambda other: _find(other, own, chain))


def _own_name(name: str, names: list[str]) -> str | None:
    """Punctuation counts in users' names, where "0/-45" is not "0/45"."""
    if name in names:
        return name
    alike = [other for other in names if _key(other) == _key(name)]
    same = [other for other in alike if _marked_key(other) == _marked_key(name)]
    if alike and len(same) != 1:
        raise RomashkaError(f"there is no material '{name}', but there is '{alike[0]}'; write the name exactly.")
    return same[0] if same else None


def _key(name: str) -> str:
    return fold(name).replace(" ", "")


def _marked_key(name: str) -> list[str]:
    return [_key(piece) or piece for piece in re.split(r"([^\w\s])", name.strip())]
