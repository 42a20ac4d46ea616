"""Overrides and variants of a system file, in which a new way to describe something replaces the old way.

TOML cannot remove a key, so without this a variant could not turn a series into a parallel, or a law into a rate.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...inputs.case.document import BASE_VARIANT, Document, Overrides, merged
from ...inputs.case.section import folded
from .case import BlockTable, EventTable, GateTable, PartTable

_CHOICES = {"parts": PartTable, "events": EventTable, "blocks": BlockTable, "gates": GateTable}


def changed_variants(document: Document, overrides: Overrides | None) -> dict[str, Document]:
    """The base case with its overrides, and each variant laid over that."""
    changes = replace(document, table={}).overridden(overrides or {}).table
    base = document.overridden(overrides or {})
    base = replace(base, table=merged(base.table, _removals(document.table, changes)))
    variants = base.variants()
    for name, change in _tables(base.table).get("variants", {}).items():
        variants[name] = replace(variants[name], table=merged(variants[name].table, _removals(base.table, change)))
    return variants | {BASE_VARIANT: base}


def _tables(table: Mapping[str, Any]) -> dict[str, Mapping[str, Any]]:
    return {folded(str(key)): value for key, value in table.items() if isinstance(value, Mapping)}


def _removals(table: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    removals: dict[str, Any] = {}
    for section, entries in _tables(changes).items():
        if section in _CHOICES:
            earlier = _tables(_tables(table).get(section, {}))
            removals[section] = {
                name: _stale_keys(earlier[folded(name)], change, _CHOICES[section].choices)
                for name, change in entries.items()
                if folded(str(name)) in earlier and isinstance(change, Mapping)
            }
    return removals


def _stale_keys(
    old: Mapping[str, Any], new: Mapping[str, Any], choices: Mapping[str, tuple[str, ...]]
) -> dict[str, Any]:
    given = {folded(str(key)) for key in new}
    if not (chosen := given & set(choices)):
        return {}
    kept = given.union(*(choices[choice] for choice in chosen))
    if chosen == {"standby"} and "standby" not in map(folded, old):
        kept -= {"needs"} - given
    stale: dict[str, Any] = dict.fromkeys(set(choices).union(*choices.values()) - kept)
    old_law, new_law = _tables(old).get("law", {}), {folded(str(key)) for key in _tables(new).get("law", {})}
    if "fit" in new_law or ("kind" in new_law and new_law - {"kind", "time_unit"}):
        stale["law"] = {key: None for key in old_law if folded(str(key)) not in new_law}
    return stale
