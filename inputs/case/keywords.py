"""A table of a case, given as the keywords of a Python call."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from ...core.errors import RomashkaError
from .quantities import FROM_PYTHON
from .section import Section
from .validation import explain

Model = TypeVar("Model", bound=Section)


def parse_keywords(model: type[Model], keywords: Any) -> Model:
    """The same checks as in a file, but a plain number is in SI units and None leaves a key out."""
    table = _plain(keywords)
    try:
        return model.model_validate(table, context=FROM_PYTHON)
    except ValidationError as error:
        raise RomashkaError(explain(error, table)) from None


def _plain(value: Any) -> Any:
    """NumPy's numbers and arrays as Python's own."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value
