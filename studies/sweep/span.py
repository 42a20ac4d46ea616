"""The values between two ends, in the unit in which the user wrote the first."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...core.errors import RomashkaError
from ...inputs.case.document import Document, split_key
from ...inputs.case.section import folded
from ...inputs.units import split_quantity, unit_like
from ..impeller.case import ImpellerCase
from .case import Bounds

Value = str | int | float
DIGITS = 10  # hides the rounding of a step, and no more


@dataclass(frozen=True)
class Span:
    start: float
    end: float
    unit: str
    is_log: bool = False
    is_whole: bool = False

    def number(self, share: float) -> float:
        """The number at a share of the way from start to end."""
        start, end = self._ends
        number = start * (end / start) ** share if self.is_log else start + share * (end - start)
        return round(number) if self.is_whole else number

    def share(self, number: float) -> float:
        start, end = self._ends
        if self.is_log:
            return math.log(number / start) / math.log(end / start) if number > 0 else -math.inf
        return (number - start) / (end - start)

    def rounded(self, share: float, steps: int) -> float:
        """As `number`, rounded to a power of ten that leaves at least `steps` values in the span, as on a drawing."""
        number, length = self.number(share), abs(self.end - self.start)
        if 0 < share < 1 and not self.is_whole:
            size = min(number, length) if self.is_log else length
            number = round(number, -math.floor(math.log10(size / steps)))
        return min(max(number, min(self.start, self.end)), max(self.start, self.end))

    @property
    def _ends(self) -> tuple[float, float]:
        """Widened for whole numbers, so that each gets an equal part of the way."""
        margin = math.copysign(0.499, self.end - self.start) * self.is_whole
        return self.start - margin, self.end + margin

    def written(self, number: float) -> Value:
        """As a case file holds it."""
        number = float(f"{number:.{DIGITS}g}") + 0.0
        if self.unit:
            return f"{number:.{DIGITS}g} {self.unit}"
        return int(number) if self.is_whole and number.is_integer() else number


def read_span(bounds: Bounds, key: str, document: Document) -> Span:
    start, unit = split_quantity(str(bounds.start))
    end = number_in(bounds.end, unit)
    if start == end:
        raise RomashkaError("from and to are the same; give two different ends.")
    if not math.isfinite(end - start):
        raise RomashkaError("an end is too large a number; check its exponent.")
    if bounds.spacing == "log" and min(start, end) <= 0:
        raise RomashkaError('spacing = "log" needs both ends above zero.')
    is_whole = not unit and any(_takes_whole_numbers(document, key, number) for number in (start, end))
    if is_whole and not (start.is_integer() and end.is_integer()):
        raise RomashkaError("this key takes whole numbers; make both ends whole.")
    return Span(start, end, unit, bounds.spacing == "log", is_whole)


def number_in(value: Any, unit: str, *, difference: bool = False) -> float:
    """A written value as a number of `unit`, which is empty for a bare number."""
    number, own = split_quantity(str(value))
    if own == unit:
        return number
    if not (own and unit) and "%" not in own + unit:
        raise RomashkaError(f"'{value}' {'has no unit' if unit else 'has a unit'}, unlike the others; write all alike.")
    given, wanted = unit_like(own, unit), unit_like(unit, unit)
    return (number * given.size + (0.0 if difference else given.zero - wanted.zero)) / wanted.size


def value_at(table: Any, key: str) -> Any:
    """What a dotted key holds in nested tables and lists, or None."""
    for part in split_key(key):
        table = {str(number): entry for number, entry in enumerate(table, 1)} if isinstance(table, list) else table
        names = [name for name in table if folded(name) == folded(part)] if isinstance(table, Mapping) else []
        table = table[names[0]] if names else None
    return table


def _takes_whole_numbers(document: Document, key: str, number: float) -> bool:
    try:
        case = document.overridden({key: number}).parse(ImpellerCase)
    except RomashkaError:
        return False
    return isinstance(value_at(case.as_table(), key), int)
