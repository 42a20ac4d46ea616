"""A recording's measurement and the net's outputs, as a record of the result."""

from collections.abc import Mapping

import numpy as np

from ...reliability.diagnosis.damage import damage_class, damage_index
from ...reliability.diagnosis.harmonics import Phasors
from ...reliability.diagnosis.measurement import PHASES, Measurement
from ...reliability.diagnosis.training import likeliest
from .recordings import Entry
from .result import Diagnosis, Harmonic, Sequences

# Below this share of the fundamental a harmonic's angle is noise.
MIN_HARMONIC_AMPLITUDE = 1e-3


def describe(entry: Entry) -> Diagnosis:
    found = entry.measurement
    if found is None:
        return Diagnosis(name=entry.name, label=entry.label, problem=entry.problem)
    return Diagnosis(
        name=entry.name,
        label=entry.label,
        problem=None,
        frequency_hz=entry.sample_rate and entry.sample_rate * found.cycles_per_sample,
        current_sequences_a=_sequences(found, found.currents),
        voltage_sequences_v=None if found.voltages is None else _sequences(found, found.voltages),
        harmonics=tuple(_harmonic(found, order, phase) for order in (1, *found.orders) for phase in range(3)),
        temperatures_c=dict(found.temperatures),
    )


def with_verdict(record: Diagnosis, outputs: dict[str, float], severities: Mapping[str, float]) -> Diagnosis:
    index = damage_index(outputs, severities)
    verdict = {"kind": likeliest(outputs), "damage_index": index, "damage_class": damage_class(index)}
    return record.model_copy(update={**verdict, "outputs": outputs})


def _sequences(found: Measurement, phasors: Phasors) -> Sequences:
    positive, negative, zero = found.sequences(phasors)
    return Sequences(
        positive=np.abs(positive).mean(),
        negative=np.abs(negative).mean(),
        zero=np.abs(zero).mean(),
        negative_angle_deg=float(np.angle(np.mean(negative / positive), deg=True)),
    )


def _harmonic(found: Measurement, order: int, phase: int) -> Harmonic:
    currents = np.abs(found.currents[..., phase]).mean(axis=0)
    voltage = angle = None
    if found.voltages is not None:
        voltages = np.abs(found.voltages[..., phase]).mean(axis=0)
        voltage = voltages[order - 1]
        if min(voltage / voltages[0], currents[order - 1] / currents[0]) >= MIN_HARMONIC_AMPLITUDE:
            power = found.voltages[:, order - 1, phase] * found.currents[:, order - 1, phase].conj()
            angle = float(np.angle(power.mean(), deg=True))
    return Harmonic(order=order, phase=PHASES[phase], current_a=currents[order - 1], voltage_v=voltage, angle_deg=angle)
