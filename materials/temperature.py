"""How properties change with temperature, and what to say where the data end."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.errors import RomashkaError

ZERO_CELSIUS = 273.15
ROOM_TEMPERATURE = ZERO_CELSIUS + 20
# Within this many kelvin of the data, a property is taken as it stands without remark.
NEAR_ENOUGH = 30.0


def celsius(temperature: float) -> str:
    """A temperature as messages show it."""
    return f"{temperature - ZERO_CELSIUS:.4g} °C"


@dataclass(frozen=True)
class Retention:
    """A property as a share of its value at 20 °C: straight between the points, and level beyond them."""

    temperatures: tuple[float, ...] = (ROOM_TEMPERATURE,)
    shares: tuple[float, ...] = (1.0,)

    def __call__(self, temperature: float | Floats) -> Floats:
        return np.asarray(np.interp(temperature, self.temperatures, self.shares))

    @property
    def is_known(self) -> bool:
        """False where there is only the value at 20 °C."""
        return len(self.temperatures) > 1


def temperature_warnings(
    name: str, curves: dict[str, Retention], limit: float | None, coldest: float, hottest: float
) -> list[str]:
    """Refuse a temperature above a property's table, where it falls in an unknown way; warn of lesser doubts."""
    warnings = []
    if limit is not None and hottest > limit:
        warnings.append(
            f"{name}: {celsius(hottest)} is past the material's limit of {celsius(limit)}. "
            "Its margins cannot be relied on there."
        )
    for label, curve in curves.items():
        if curve.is_known and hottest > curve.temperatures[-1] + 1e-6:
            raise RomashkaError(
                f"the temperature {celsius(hottest)} is outside the data of {name}: its {label} is known from "
                f"{celsius(curve.temperatures[0])} to {celsius(curve.temperatures[-1])}. Lower the temperature in "
                "[load], or give at_temperature rows that reach it in a [material.NAME] table."
            )
    unknown = [label for label, curve in curves.items() if not curve.is_known]
    if unknown and hottest > ROOM_TEMPERATURE + NEAR_ENOUGH:
        warnings.append(
            f"{name}: {celsius(hottest)} is outside the data for {' and '.join(unknown)}, so the values at 20 °C are "
            "used and the margins may be too high. Give at_temperature rows in a [material.NAME] table."
        )
    lowest_known = max(curve.temperatures[0] for curve in curves.values())
    if coldest < lowest_known - NEAR_ENOUGH:
        warnings.append(
            f"{name}: {celsius(coldest)} is outside the data, which begin at {celsius(lowest_known)}; the coldest "
            "known values are used. Brittle fracture in the cold is not assessed."
        )
    return warnings
