"""The gas lost when a stopped compressor's circuit is vented."""

from ..inputs.errors import RomashkaError
from .gas import Gas

# Tonnes of CO2 that warm as much as a tonne of methane, by IPCC assessment report and time horizon.
WARMING_POTENTIALS = {
    "AR6-100": (29.8, "IPCC AR6, fossil methane, 100 years"),
    "AR6-20": (82.5, "IPCC AR6, fossil methane, 20 years"),
    "AR5-100": (28.0, "IPCC AR5, 100 years"),
    "AR4-100": (25.0, "IPCC AR4, 100 years"),
}


def vented_mass(gas: Gas, volume: float, pressure: float, temperature: float, final_pressure: float) -> float:
    """m = V (ρ(p, T) - ρ(p_final, T)) in kg: the gas left behind is taken at the temperature of the circuit."""
    if final_pressure >= pressure:
        raise RomashkaError(
            f"pressure ({pressure / 1e6:g} MPa) must be above final_pressure ({final_pressure / 1e6:g} MPa), "
            "or nothing is vented. Both are absolute."
        )
    return volume * (gas.state(pressure, temperature).density - gas.state(final_pressure, temperature).density)
