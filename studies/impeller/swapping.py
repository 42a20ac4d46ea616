"""Variants that swap a sized wheel for a file, or a file for a sized wheel."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...inputs.case.document import Document, merged
from ...inputs.case.section import folded


def variant_documents(document: Document) -> dict[str, Document]:
    """As `Document.variants`, but a variant with another kind of wheel does not inherit the base's [geometry]."""
    documents, geometry = document.variants(), _table(document.table, "geometry")
    # Only this key means the same for both kinds.
    dropped = {"geometry": {key: None for key in geometry if folded(str(key)) != "full_wheel"}}
    for name, change in _table(document.table, "variants").items():
        if _swaps(document.table, change):
            documents[name] = replace(documents[name], table=merged(merged(document.table, dropped), change))
    return documents


def _swaps(base: Mapping[str, Any], change: Mapping[str, Any]) -> bool:
    """Where the base has both a file and a duty, the duty gives only the speed, and so does a variant's."""
    if _has_file(base):
        is_drawn = any(folded(str(key)) in ("outer_diameter", "blading") for key in _table(change, "geometry"))
        return (is_drawn or (bool(_table(change, "duty")) and not _table(base, "duty"))) and not _has_file(change)
    return _has_file(change)


def _has_file(case: Mapping[str, Any]) -> bool:
    return any(folded(str(key)) == "file" for key in _table(case, "geometry"))


def _table(case: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    return next((table for key, table in case.items() if folded(str(key)) == name and isinstance(table, Mapping)), {})
