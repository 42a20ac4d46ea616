"""The library as plain data, for the `materials` command and for scripts."""

from typing import Any

from ..core.version import VERSION
from .library import LibraryEntry, find_entry, library

LISTING_FORMAT = 1


def list_materials(name: str | None = None) -> dict[str, Any]:
    """Every library material, or the one named, with its values at 20 °C, their sources and its caveats.

    Parameters
    ----------
    name : str, optional
        A name or alias. Each key of the answer carries its unit.

    Examples
    --------
    >>> import romashka
    >>> [entry["name"] for entry in romashka.list_materials("Ti64")["materials"]]
    ['Ti-6Al-4V']
    """
    entries = library() if name is None else [find_entry(name)]
    return {
        "format": LISTING_FORMAT,
        "version": VERSION,
        "command": "materials",
        "inputs": {} if name is None else {"name": name},
        "warnings": [],
        "materials": [_describe(entry) for entry in entries],
    }


def _describe(entry: LibraryEntry) -> dict[str, Any]:
    material = entry.as_material()
    return {
        "name": entry.name,
        "aliases": list(entry.aliases),
        "description": entry.description,
        "density_kg_per_m3": material.density,
        "youngs_modulus_gpa": material.youngs_modulus / 1e9,
        "poisson_ratio": material.poisson_ratio,
        "yield_strength_mpa": material.yield_strength and material.yield_strength / 1e6,
        "ultimate_strength_mpa": material.ultimate_strength and material.ultimate_strength / 1e6,
        "table": entry.values.as_table(),
        "sources": entry.sources,
        "notes": list(material.notes),
    }
