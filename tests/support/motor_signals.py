"""Made-up three-phase recordings with known harmonics and unbalance."""

import numpy as np

SHIFTS = np.array([0, -2 * np.pi / 3, 2 * np.pi / 3])
FAULTS = {
    "healthy": {},
    "turn short": {"negative": 0.08},
    "misalignment": {"harmonics": {5: (0.06, 0.5)}},
}


def three_phase(count, frequency, rms=10.0, lag=0.0, negative=0.0, harmonics=None, start=0.0):
    """`frequency` is in cycles per sample; `harmonics` maps an order to its share and its lag in radians."""
    angle = (2 * np.pi * frequency * np.arange(count) + start)[:, None]
    wave = np.cos(angle + SHIFTS - lag) + negative * np.cos(angle - SHIFTS - lag)
    for order, (share, own_lag) in (harmonics or {}).items():
        wave += share * np.cos(order * (angle + SHIFTS) - own_lag)
    return np.sqrt(2) * rms * wave


def noisy_currents(kind, generator, count=130, rms=10.0):
    clean = three_phase(count, 0.05, rms * generator.uniform(0.95, 1.05), start=generator.uniform(0, 6), **FAULTS[kind])
    return clean + generator.normal(0, 0.05, clean.shape)
