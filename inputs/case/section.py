"""The base of every table in a case file."""

from collections.abc import Mapping
from typing import Any, ClassVar, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, model_validator

from ...core.errors import RomashkaError, suggest


class Section(BaseModel):
    """A frozen table. Keys and fixed words are read in any letter case; an unknown key is refused by name."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )

    takes_variants: ClassVar[bool] = False

    @model_validator(mode="before")
    @classmethod
    def _match_keys(cls, table: Any) -> Any:
        if not isinstance(table, Mapping):
            return table
        kinds = {field.alias or name: field.annotation for name, field in cls.model_fields.items()}
        known = {folded(key): key for key in kinds}
        matched = {}
        for written, value in table.items():
            key = known.get(folded(str(written)))
            if key is None:
                raise RomashkaError(f"the key '{written}' is not known. {suggest(str(written), kinds)}")
            if key in matched:
                raise RomashkaError(f"the key '{key}' is given twice; keep one.")
            matched[key] = _match_value(key, value, kinds[key])
        return matched

    def as_table(self) -> dict[str, Any]:
        """The table as a case file would hold it, with the defaults filled in."""
        return self.model_dump(mode="json", exclude_none=True, by_alias=True)

    def given_keys(self) -> dict[str, Any]:
        """The same without the keys that stand at their defaults."""
        return self.model_dump(mode="json", exclude_defaults=True, by_alias=True)


def folded(word: str) -> str:
    """A key or fixed word without the differences that do not matter."""
    return word.strip().casefold().replace("-", "_").replace(" ", "_")


def _match_value(key: str, value: Any, kind: Any) -> Any:
    options = (kind, *get_args(kind))
    if isinstance(value, bool) and not any(option is bool or option is Any for option in options):
        raise RomashkaError(f"'{key}' cannot be true or false; give it a value.")
    if not isinstance(value, str):
        return value
    words = [word for option in options if get_origin(option) is Literal for word in get_args(option)]
    return next((word for word in words if folded(str(word)) == folded(value)), value)
