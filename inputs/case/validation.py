"""Pydantic's findings in the words of a case file."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from .section import folded

MAX_FAULTS_SHOWN = 5
MAX_VALUE_LENGTH_SHOWN = 60
EXPECTED = {
    "model_type": "a table",
    "dict_type": "a table",
    "tuple_type": "a list in square brackets",
    "list_type": "a list in square brackets",
    "string_type": "text in quotes",
    "float_parsing": "a plain number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
}


def explain(error: ValidationError, table: Mapping[str, Any]) -> str:
    faults = dict.fromkeys(_sentence(fault, table) for fault in error.errors(include_url=False))
    return "\n".join(list(faults)[:MAX_FAULTS_SHOWN])


def _sentence(fault: ErrorDetails, table: Mapping[str, Any]) -> str:
    key = _key(fault["loc"], table)
    if fault["type"] == "missing":
        return f"{'.'.join(filter(None, [key, str(fault['loc'][-1])]))} is missing; add it."
    if fault["type"] == "value_error":
        complaint = fault["msg"].removeprefix("Value error, ")
    else:
        expected = EXPECTED.get(fault["type"])
        demand = f"it should be {expected}" if expected else fault["msg"].replace("Input should", "it should")
        complaint = f"{repr(fault['input'])[:MAX_VALUE_LENGTH_SHOWN]} will not do: {demand}."
    return f"{key}: {complaint}" if key else complaint


def _key(location: tuple[int | str, ...], table: Any) -> str:
    """The dotted key in the user's file. Pydantic's location also holds the names of union members."""
    key = ""
    for step in location:
        if isinstance(step, int) and isinstance(table, list | tuple) and step < len(table):
            key, table = f"{key}[{step + 1}]", table[step]
        elif isinstance(table, Mapping):
            written = step if step in table else next((k for k in table if folded(str(k)) == folded(str(step))), None)
            if written is not None:
                key, table = f"{key}.{written}", table[written]
    return key.removeprefix(".")
