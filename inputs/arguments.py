"""The arguments of the public steps. A quantity is text with its unit, or a plain number in SI units."""

import inspect
import math
import re
from collections.abc import Callable, Collection
from difflib import get_close_matches
from functools import wraps
from numbers import Real
from typing import Any, ParamSpec, TypeVar

from ..core.errors import RomashkaError, located, suggest
from .units import format_quantity, parse_quantity

CASE_KEY = re.compile(r"\b(?:duty|geometry|mesh|modes)\.([a-z_]+)\b")

Quantity = str | float
Parameters = ParamSpec("Parameters")
Returned = TypeVar("Returned")


def public_step(function: Callable[Parameters, Returned]) -> Callable[Parameters, Returned]:
    """A misspelt or missing argument becomes our error, and a refusal that names a case key names the argument too."""
    signature, name = inspect.signature(function), function.__qualname__.removesuffix(".__init__")
    known = [key for key in signature.parameters if key not in ("self", "cls")]
    takes_more = any(one.kind is one.VAR_KEYWORD for one in signature.parameters.values())

    @wraps(function)
    def call(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Returned:
        try:
            signature.bind(*arguments, **keywords)
        except TypeError as error:
            # Where further keywords are allowed, only one that looks like a missing argument is a misspelling.
            unknown = [key for key in keywords if key not in known]
            missing = [key for key in known if key not in keywords]
            if typos := [key for key in unknown if not takes_more or get_close_matches(key, missing, cutoff=0.8)]:
                raise RomashkaError(f"{name} has no argument '{typos[0]}'. {suggest(typos[0], known)}") from None
            raise RomashkaError(f"{name}: {error}. Its arguments are: {', '.join(known) or 'none'}.") from None
        try:
            return function(*arguments, **keywords)
        except RomashkaError as error:
            if (key := CASE_KEY.search(error.message)) and not hasattr(error, "__notes__"):
                error.add_note(f"In Python, {key[0]} is the argument `{key[1]}`.")
            raise

    return call


def quantity(name: str, value: Any, unit: str, low: float = -math.inf, high: float = math.inf) -> float:
    """The SI value of an argument that measures the same thing as `unit`, between two SI limits."""
    with located(name):
        if not unit and (isinstance(value, bool) or not isinstance(value, Real)):
            raise RomashkaError(f"{value!r} will not do; give a plain number.")
        number = parse_quantity(value, unit, plain_is_si=True)
        if not low <= number <= high:
            side, limit = ("at least", low) if number < low else ("at most", high)
            plain = "" if isinstance(value, str) else " (a plain number is in SI units)"
            raise RomashkaError(
                f"{format_quantity(number, unit).strip()} will not do{plain}; "
                f"it should be {side} {format_quantity(limit, unit).strip()}."
            )
    return number


def positive_quantity(name: str, value: Any, unit: str) -> float:
    if (number := quantity(name, value, unit)) <= 0:
        raise RomashkaError(f"{name}: {value!r} will not do; it should be above zero.")
    return number


def whole_number(name: str, value: Any, low: int, high: int) -> int:
    number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    if not (number.is_integer() and low <= number <= high):
        raise RomashkaError(f"{name}: {value!r} will not do; give a whole number from {low:,} to {high:,}.")
    return int(number)


def choice(name: str, value: Any, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise RomashkaError(f"{name}: {value!r} is not known. {suggest(str(value), choices)}")
    return value


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise RomashkaError(f"{name}: {value!r} will not do; give True or False.")
    return value


def instance(name: str, value: Any, kind: Any, cure: str) -> Any:
    if not isinstance(value, kind):
        raise RomashkaError(f"{name}: {type(value).__name__} is the wrong type here; {cure}.")
    return value


def is_many(value: Any) -> bool:
    """Whether an argument that takes one thing or several was given several."""
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def one_or_many(value: Any) -> list[Any]:
    return list(value) if is_many(value) else [value]
