"""The numbers that the neural net sees, one value per window. Their names are part of the saved model."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from .harmonics import Phasors
from .measurement import PHASES, Measurement

Features = Mapping[str, Floats]

# From the fewest inputs to all: a few recordings cannot support the source's fifty inputs.
FEATURE_SETS = {
    "unbalance": ("unbalance",),
    "unbalance, load and temperatures": ("unbalance", "load", "temperature"),
    "all": ("unbalance", "load", "temperature", "harmonic"),
}


def features_of(measurement: Measurement) -> Features:
    """Named `group: quantity`. None depends on the instant at which the recording began."""
    currents, voltages = measurement.currents, measurement.voltages
    positive, negative, zero = measurement.sequences(currents)
    features = {
        **_parts("unbalance: negative-sequence current", negative / positive),
        **_parts("load: zero-sequence current", zero / positive),
        "load: current": np.abs(positive),
        **_harmonic_ratios("current", currents, measurement.orders),
    }
    if voltages is not None:
        supply, supply_negative, _ = measurement.sequences(voltages)
        features |= _parts("unbalance: negative-sequence voltage", supply_negative / supply)
        features |= _parts("load: phase angle", np.exp(1j * np.angle(supply / positive)))
        features["load: voltage"] = np.abs(supply)
        features |= _harmonic_ratios("voltage", voltages, measurement.orders)
        features |= _harmonic_angles(currents, voltages, measurement.orders)
    for sensor, temperature in measurement.temperatures.items():
        features[f"temperature: {sensor}"] = np.full(len(positive), temperature)
    return features


def names_in_set(names: Sequence[str], feature_set: str) -> list[str]:
    return [name for name in names if name.partition(":")[0] in FEATURE_SETS[feature_set]]


def as_matrix(features: Features, names: Sequence[str]) -> Floats:
    """A row per window and a column per name."""
    missing = [name for name in names if name not in features]
    if missing:
        raise RomashkaError(
            f"it lacks '{missing[0]}', which the model uses. Record the same channels as for training, "
            "sampled at least as fast."
        )
    return np.column_stack([features[name] for name in names])


def _parts(name: str, values: Phasors) -> dict[str, Floats]:
    return {f"{name}, real part": values.real, f"{name}, imaginary part": values.imag}


def _harmonic_ratios(quantity: str, phasors: Phasors, orders: list[int]) -> dict[str, Floats]:
    return {
        f"harmonic: {quantity} {order} of phase {phase}": np.abs(phasors[:, order - 1, column] / phasors[:, 0, column])
        for order in orders
        for column, phase in enumerate(PHASES)
    }


def _harmonic_angles(currents: Phasors, voltages: Phasors, orders: list[int]) -> dict[str, Floats]:
    """Each angle is a vector as long as its harmonics are strong: the angle of an absent harmonic is noise."""
    products = voltages * currents.conj() / np.abs(voltages[:, :1] * currents[:, :1])
    vectors = np.sqrt(np.abs(products)) * np.exp(1j * np.angle(products))
    features: dict[str, Floats] = {}
    for order in orders:
        for column, phase in enumerate(PHASES):
            features |= _parts(f"harmonic: angle {order} of phase {phase}", vectors[:, order - 1, column])
    return features
