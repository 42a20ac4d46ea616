"""Text with a unit to an SI number, and back.

The table is our own because importing pint and building its registry takes 0.8 s of every command.
The tests hold the table equal to pint's.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from numbers import Real

from ..core.errors import RomashkaError
from .numbers import TYPOGRAPHY, parse_number
from .unit_names import FREQUENCY, NONE, ROTATION, UNITS, ZEROS, Dimension

MAX_QUANTITY_LENGTH = 200
QUANTITY = re.compile(r"([+-]?[\d.,]+(?: \d{3}(?!\d)[.,]?\d*)*(?:[eEеЕ][+-]?\d+)?)\s*(.*)", re.DOTALL)
FACTOR = re.compile(r"\s*([*/]?)\s*(?:\(([^()]*)\)|(°?[^\W\d_]+|[°%1]))(?:\s*\^\s*\(?([+-]?\d)\)?|(-?\d))?\.?")
CYRILLIC = re.compile("[а-я]", re.IGNORECASE)
MULTIPLIERS = {"тыс": 1e3, "млн": 1e6, "thousand": 1e3, "million": 1e6}
NAMED = UNITS | {name: (size, NONE) for name, size in MULTIPLIERS.items()}


@dataclass(frozen=True)
class Unit:
    size: float
    dimension: Dimension
    zero: float = 0.0


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """A unit such as "kg/m^3", "кг/м³" or "J/(kg K)". What follows a slash divides, up to the next * sign."""
    plain = unicodedata.normalize("NFKC", text.replace("º", "°")).translate(TYPOGRAPHY).lower().strip()
    plain = re.sub("[·⋅×∙]", "*", plain.replace("**", "^").replace(" per ", "/").replace("° ", "°"))
    plain = re.sub("^per ", "/", plain)
    size, dimension, position, sign = 1.0, NONE, 0, 1
    while position < len(plain):
        factor = FACTOR.match(plain, position)
        if factor is None:
            raise _unknown_unit(text)
        operator, group, name, raised, appended = factor.groups()
        sign = {"/": -1, "*": 1}.get(operator, sign)
        unit = parse_unit(group) if group is not None else _named(name, text)
        power = sign * int(raised or appended or 1)
        if sum(map(abs, dimension)) + abs(power * math.log10(unit.size)) + abs(math.log10(size)) > 60:
            raise _unknown_unit(text)
        size *= unit.size**power
        dimension = tuple(have + power * more for have, more in zip(dimension, unit.dimension, strict=True))
        position = factor.end()
    return Unit(size, dimension, ZEROS.get(plain, 0.0))


def unit_like(text: str, like: str) -> Unit:
    """The unit `text`, checked to measure the same thing as `like`. One hertz is one revolution a second."""
    unit, wanted = parse_unit(text), parse_unit(like).dimension
    if (unit.dimension, wanted) == (FREQUENCY, ROTATION):
        return Unit(unit.size * math.tau, ROTATION)
    if (unit.dimension, wanted) == (ROTATION, FREQUENCY):
        return Unit(unit.size / math.tau, FREQUENCY)
    if unit.dimension != wanted:
        raise RomashkaError(f"the unit '{text}' does not fit here; use one such as {like}.")
    return unit


def split_quantity(text: str) -> tuple[float, str]:
    """The number and the unit's text. Beside a Russian unit a comma is a decimal comma."""
    parts = QUANTITY.fullmatch(text.translate(TYPOGRAPHY).strip()) if len(text) <= MAX_QUANTITY_LENGTH else None
    if parts is None:
        raise RomashkaError(
            f"'{text[:MAX_QUANTITY_LENGTH]}' does not start with a number; write a number, then its unit."
        )
    number, unit = parts.groups()
    is_russian = CYRILLIC.search(unit) and number.count(",") == 1 and "." not in number
    return parse_number(number, "," if is_russian else None), unit


def parse_quantity(value: object, like: str, *, difference: bool = False, plain_is_si: bool = False) -> float:
    """The SI value of a text such as "8,5 мм" that measures the same thing as the unit `like`.

    A number with no unit is refused in a file, where its unit would be a guess. In a Python call it is in SI units.
    """
    if plain_is_si and isinstance(value, Real) and not isinstance(value, bool):
        if not math.isfinite(value):
            raise RomashkaError(f"{value} is not a finite number; give one.")
        return float(value)
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise RomashkaError(f'write a number with its unit, in quotes, such as "1 {like}".')
    number, unit_text = split_quantity(str(value))
    if not unit_text and parse_unit(like).dimension != NONE:
        raise RomashkaError(f'{value} has no unit; write it in quotes with one, such as "{value} {like}".')
    unit = unit_like(unit_text, like)
    result = number * unit.size + (0.0 if difference else unit.zero)
    if not math.isfinite(result):
        raise RomashkaError(f"'{value}' is too large a number; check its exponent.")
    return result


def in_unit(value: float, unit_text: str) -> float:
    """An SI value as a number of the given unit."""
    unit = parse_unit(unit_text)
    return (value - unit.zero) / unit.size


def format_quantity(value: float, unit_text: str, digits: int = 4) -> str:
    return f"{float(f'{in_unit(value, unit_text):.{digits}g}'):.15g} {unit_text}"


def _named(name: str, text: str) -> Unit:
    if name not in NAMED:
        raise _unknown_unit(text)
    return Unit(*NAMED[name])


def _unknown_unit(text: str) -> RomashkaError:
    return RomashkaError(f"the unit '{text}' is not known; use units such as mm, rpm, MPa, kg/m^3, °C, kW or h.")
