"""The work that a turboexpander takes from gas as its pressure falls."""

from dataclasses import dataclass
from functools import lru_cache

from ..core.errors import RomashkaError
from .gas import Gas


@dataclass(frozen=True)
class Expansion:
    """Shaft work in J/kg, and outlet temperatures in K."""

    work: float
    outlet_temperature: float
    throttled_temperature: float
    """Behind a plain valve, which takes no work: the rest of the cooling is the expander's doing."""


@lru_cache(maxsize=64)
def expand(
    gas: Gas, inlet_pressure: float, inlet_temperature: float, outlet_pressure: float, efficiency: float
) -> Expansion:
    """w = η (h1 - h2s), with η the isentropic efficiency and real-gas enthalpies."""
    if outlet_pressure >= inlet_pressure:
        raise RomashkaError(
            f"outlet_pressure ({outlet_pressure / 1e6:g} MPa) must be below inlet_pressure "
            f"({inlet_pressure / 1e6:g} MPa), or the gas does no work."
        )
    inlet = gas.state(inlet_pressure, inlet_temperature)
    work = efficiency * (inlet.enthalpy - gas.isentropic_state(inlet, outlet_pressure).enthalpy)
    outlet = gas.state_at_enthalpy(inlet, outlet_pressure, inlet.enthalpy - work)
    throttled = gas.state_at_enthalpy(inlet, outlet_pressure, inlet.enthalpy)
    return Expansion(work, outlet.temperature, throttled.temperature)
