"""The length unit of a blade file, and whether the wheel's size bears it out."""

import math
import re

from ...core.errors import RomashkaError
from ..imported.options import UNIT_SPELLINGS
from ..sizing.ranges import MAX_DIAMETER, MIN_DIAMETER

METRES = {"mm": 1e-3, "m": 1.0, "in": 0.0254, "cm": 1e-2, "ft": 0.3048, "um": 1e-6}
USUAL_LARGEST = 2.0  # metres across


def metres_in(word: str) -> float | None:
    """None if the word is not a unit of length."""
    spellings = UNIT_SPELLINGS.items()
    return next((METRES[unit] for unit, others in spellings if re.fullmatch(f"{unit}|{others}", word.lower())), None)


def unit_name(metres: float) -> str:
    return next((unit for unit, size in METRES.items() if math.isclose(size, metres)), f"units of {metres:g} m")


def settle_unit(stated: float | None, given: float | None) -> float:
    """Between what the file states and what the case gives."""
    if stated and given and not math.isclose(stated, given):
        raise RomashkaError(
            f"the file is in {unit_name(stated)}, but geometry.blading.unit is {unit_name(given)}. "
            "Leave the key out, or correct the file."
        )
    if unit := stated or given:
        return unit
    raise RomashkaError('the file states no length unit. Give one, such as geometry.blading.unit = "mm".')


def check_diameter(diameter: float, unit: float, notes: list[str]) -> None:
    if MIN_DIAMETER <= diameter <= USUAL_LARGEST:
        return
    sizes = {name: diameter / unit * size for name, size in METRES.items() if not math.isclose(size, unit)}
    fitting = [
        f'"{name}" gives {size * 1e3:.4g} mm' for name, size in sizes.items() if MIN_DIAMETER <= size <= MAX_DIAMETER
    ]
    size = f"read in {unit_name(unit)}, the wheel is {diameter:.4g} m across"
    cure = f"Check geometry.blading.unit, or the unit that the file states: {', '.join(fitting) or 'none fits'}."
    if not MIN_DIAMETER <= diameter <= MAX_DIAMETER:
        raise RomashkaError(f"{size}, outside 20 mm to 5 m. {cure}")
    notes.append(f"The size is unusual: {size}. {cure}")
