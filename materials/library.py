"""The shipped materials, one data file each, and finding a material by its name."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from importlib.resources import files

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
    data_files = [path for path in files(__package__).joinpath("data").iterdir() if path.name.endswith(".toml")]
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


def _find(name: str, own: Mapping[str, MaterialTable], chain: tuple[str, ...]) -> Material:
    matches = [name] if name in own else [key for key in own if _key(key) == _key(name)]
    # A table may take a library material's name and be based on it.
    if not matches or matches == list(chain[-1:]):
        return find_entry(name, tuple(key for key in own if key not in chain)).as_material()
    if len(matches) > 1:
        raise RomashkaError(f"the material '{name}' could be '{matches[0]}' or '{matches[1]}'; write it exactly.")
    chain = (*chain, matches[0])
    if len(set(chain)) < len(chain) or len(chain) > LONGEST_CHAIN:
        raise RomashkaError(
            f"materials rest on each other in a circle, or more than {LONGEST_CHAIN} deep: {' -> '.join(chain)}. "
            "Give one of them its own values."
        )
    with located(f"material.{matches[0]}"):
        return build_material(matches[0], own[matches[0]], lambda other: _find(other, own, chain))


def _key(name: str) -> str:
    # A plus stays, so that "ply+5" and "ply-5" remain two materials.
    return "+".join(fold(piece).replace(" ", "") for piece in name.split("+"))
