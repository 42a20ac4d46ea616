"""What one recording of a drive shows: phasors of its currents and voltages, and its temperatures."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from .harmonics import Phasors, find_spectrum, sequence_components

PHASES = "ABC"
DIAGNOSTIC_ORDERS = (3, 5, 7, 9, 11)
# A phase this much weaker than the strongest is open, or its probe is off.
DEAD_PHASE_SHARE = 0.05


@dataclass(frozen=True)
class Recording:
    """Evenly spaced samples, a column per phase, in amperes and volts; temperatures in °C by sensor."""

    currents: Floats
    voltages: Floats | None = None
    temperatures: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Measurement:
    """Root-mean-square phasors by window, harmonic order (from 1) and phase."""

    cycles_per_sample: float
    currents: Phasors
    voltages: Phasors | None
    temperatures: Mapping[str, float]
    reversed_phases: bool
    """The phases came in the order A, C, B; the positive sequence is still the one in which the motor turns."""

    @property
    def orders(self) -> list[int]:
        """The diagnostic harmonics that the sampling resolves."""
        return [order for order in DIAGNOSTIC_ORDERS if order <= self.currents.shape[1]]

    def sequences(self, phasors: Phasors) -> tuple[Phasors, Phasors, Phasors]:
        """The fundamental's positive, negative and zero sequence in each window."""
        forward, backward, zero = sequence_components(phasors[:, 0])
        return (backward, forward, zero) if self.reversed_phases else (forward, backward, zero)


def measure(recording: Recording) -> Measurement:
    """Refuses, with the reason, a recording from which no sound numbers follow."""
    _require_phases(recording.currents, "current")
    signals = recording.currents
    if recording.voltages is not None:
        _require_phases(recording.voltages, "voltage")
        signals = np.hstack([signals, recording.voltages])
    spectrum = find_spectrum(signals)
    currents = spectrum.phasors[..., :3]
    voltages = None if recording.voltages is None else spectrum.phasors[..., 3:]
    reversed_phases = _is_reversed(currents, "current")
    if voltages is not None and _is_reversed(voltages, "voltage") != reversed_phases:
        raise RomashkaError("its currents and voltages turn in opposite directions. Two probes or columns are swapped.")
    return Measurement(spectrum.frequency, currents, voltages, recording.temperatures, reversed_phases)


def _require_phases(signals: Floats, quantity: str) -> None:
    for phase, gaps in zip(PHASES, np.isnan(signals).sum(axis=0), strict=True):
        if gaps:
            raise RomashkaError(f"the {quantity} of phase {phase} is missing in {gaps} of {len(signals)} samples.")
    if np.abs(signals).max() > 1e12:
        raise RomashkaError(
            f"a {quantity} of {np.abs(signals).max():.3g} is no reading. Remove the logger's error marks."
        )
    spread = signals.std(axis=0)
    dead = [phase for phase, size in zip(PHASES, spread, strict=True) if size <= DEAD_PHASE_SHARE * spread.max()]
    if dead and len(signals) > 1:
        raise RomashkaError(
            f"phase {' and '.join(dead)} shows no {quantity}. If the probe was on and the drive running, "
            "the phase is open: inspect it at once."
        )


def _is_reversed(phasors: Phasors, quantity: str) -> bool:
    forward, backward, zero = (np.abs(part).mean() for part in sequence_components(phasors[:, 0]))
    # One probe clamped the wrong way round makes the zero sequence as large as the other two, or larger.
    if zero > 0.8 * max(forward, backward):
        raise RomashkaError(f"its three {quantity}s are not a three-phase set. A probe may be reversed or repeated.")
    return bool(backward > forward)
