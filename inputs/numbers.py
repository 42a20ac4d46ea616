"""Numbers as people type them: decimal commas, spaces between thousands, typographic minus signs."""

import math
import re
from typing import Literal

from ..core.errors import RomashkaError

DecimalMark = Literal[".", ","]

TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "'": " ", "’": " "})
EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
EXPONENT = r"(?:[eEеЕ][+-]?\d+)?"
PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[ {group}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+){EXPONENT}", re.A
    )
    for mark, group in ((".", ","), (",", "."))
}


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """A finite number. Without a known decimal mark a lone point is one, and "1,234" is refused as ambiguous."""
    plain = text.translate(TYPOGRAPHY).strip()
    if decimal is None and EITHER_WAY.fullmatch(plain):
        raise RomashkaError(
            f"'{text}' may mean {plain.replace(',', '.')} or {plain.replace(',', '')}; write the one that you mean."
        )
    for mark in decimal or ".,":
        if PATTERNS[mark].fullmatch(plain):
            bare = re.sub("[ ,]" if mark == "." else "[ .]", "", plain)
            value = float(re.sub("[еЕ]", "e", bare).replace(",", "."))
            if math.isfinite(value):
                return value
    raise RomashkaError(f"'{text}' is not a number; write one such as 8.5.")
