"""The gas lost when a stopped compressor's circuit is vented."""

from ..core.errors import RomashkaError
from .gas import STANDARD_PRESSURE, STANDARD_TEMPERATURE, Gas

# Tonnes of CO2 that warm as much as a tonne of methane, by IPCC assessment report and time horizon.
WARMING_POTENTIALS = {
    "AR6-100": (29.8, "IPCC AR6, fossil methane, 100 years"),
    "AR6-20": (82.5, "IPCC AR6, fossil methane, 20 years"),
    "AR5-100": (28.0, "IPCC AR5, 100 years"),
    "AR4-100": (25.0, "IPCC AR4, 100 years"),
}


def standard_volume(
    gas: Gas | float, volume: float, pressure: float, temperature: float, final_pressure: float
) -> float:
    """Q0 = V (ρ(p, T) - ρ(p_final, T)) / ρ0: the gas left behind is taken at the temperature of the circuit.

    A gas known only by its compressibility at p is given as that number; Z then runs straight to 1 at no pressure.
    """
    if final_pressure >= pressure:
        raise RomashkaError(
            f"pressure ({pressure / 1e6:g} MPa) must be above final_pressure ({final_pressure / 1e6:g} MPa), "
            "or nothing is vented. Both are absolute."
        )
    if isinstance(gas, Gas):
        vented = gas.state(pressure, temperature).density - gas.state(final_pressure, temperature).density
        return volume * vented / gas.standard_density
    final_compressibility = 1 - (1 - gas) * final_pressure / pressure
    vented = pressure / gas - final_pressure / final_compressibility
    return volume * vented / STANDARD_PRESSURE * STANDARD_TEMPERATURE / temperature
