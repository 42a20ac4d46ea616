"""Harmonics of a sampled three-phase signal that need not hold a whole number of periods.

Frequencies are in cycles per sample. Sines at multiples of the supply frequency are fitted by least squares, which
has none of the leakage of a Fourier transform cut in mid-period. A Hann weight keeps out what is not modelled.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

from ...core.arrays import Floats
from ...core.errors import RomashkaError

Phasors = NDArray[np.complex128]

MAX_ORDER = 13
# A little short of the Nyquist frequency, where a sine's amplitude and phase cannot be told apart.
MAX_FREQUENCY = 0.48
MIN_PERIODS = 2
MIN_SAMPLES = 16
PERIODS_PER_WINDOW = 10
MAX_WINDOWS = 30
FREQUENCY_DRIFT = 0.02
MIN_EXPLAINED_SHARE = 0.5


@dataclass(frozen=True)
class Spectrum:
    """Root-mean-square phasors by window, harmonic order (from 1) and channel."""

    frequency: float
    phasors: Phasors


def find_spectrum(signals: Floats) -> Spectrum:
    """`signals` has a row per sample and a column per channel. The supply frequency is found from them."""
    if len(signals) < MIN_SAMPLES:
        raise RomashkaError(f"it has {len(signals)} samples; at least {MIN_SAMPLES} are needed.")
    spread = signals.std(axis=0)
    scale = np.where(spread > 0, spread, 1.0)
    levelled = (signals - signals.mean(axis=0)) / scale
    rough = _strongest_frequency(levelled)
    periods = rough * len(signals)
    if periods < MIN_PERIODS * (1 - FREQUENCY_DRIFT):
        raise RomashkaError(f"it holds fewer than {MIN_PERIODS} periods of the supply. Record for longer.")
    orders = min(MAX_ORDER, int(MAX_FREQUENCY / rough))
    if orders < 2:
        raise RomashkaError("its strongest wave has about four samples a period or fewer. Sample faster.")
    windows = np.array_split(levelled, max(1, round(periods / PERIODS_PER_WINDOW)))
    chosen = np.linspace(0, len(windows) - 1, min(len(windows), MAX_WINDOWS)).round().astype(int)
    fits = [_fit_window(windows[index], rough, orders) for index in chosen]
    return Spectrum(float(np.mean([fit[0] for fit in fits])), np.array([fit[1] for fit in fits]) * scale)


def sequence_components(phases: Phasors) -> tuple[Phasors, Phasors, Phasors]:
    """Fortescue's positive, negative and zero sequence; the last axis holds phases A, B and C."""
    turn = np.exp(2j * np.pi / 3)
    return phases @ [1, turn, turn**2] / 3, phases @ [1, turn**2, turn] / 3, phases.mean(axis=-1)


def _strongest_frequency(signals: Floats) -> float:
    # Short records are padded until the peak is placed well within the drift that a window allows.
    length = max(len(signals), min(256 * len(signals), 2**17))
    power = sum(np.abs(np.fft.rfft(channel * np.hanning(len(signals)), length)) ** 2 for channel in signals.T)
    return float(np.argmax(power) / length)


def _fit_window(window: Floats, rough: float, orders: int) -> tuple[float, Phasors]:
    reach = FREQUENCY_DRIFT * rough
    best = minimize_scalar(
        lambda frequency: _fit_sines(window, frequency, orders)[1],
        bounds=(rough - reach, rough + reach),
        options={"xatol": 1e-7 * rough},
    )
    frequency = float(best["x"])  # pyright: ignore[reportIndexIssue]
    phasors, _ = _fit_sines(window, frequency, orders)
    explained = np.sum(np.abs(phasors[0]) ** 2)
    if abs(frequency - rough) > 0.99 * reach or explained <= MIN_EXPLAINED_SHARE * window.var(axis=0).sum():
        raise RomashkaError("it holds no steady supply wave. Record the drive while it runs at a constant speed.")
    return frequency, phasors


def _fit_sines(window: Floats, frequency: float, orders: int) -> tuple[Phasors, float]:
    """The phasors at the window's middle, and the weighted sum of squared residuals."""
    count = len(window)
    angles = 2 * np.pi * frequency * np.outer(np.arange(count) - (count - 1) / 2, np.arange(1, orders + 1))
    root_weight = np.sin(np.pi * (np.arange(count) + 0.5) / count)[:, None]
    basis = np.hstack([np.cos(angles), np.sin(angles), np.ones((count, 1))]) * root_weight
    target = window * root_weight
    coefficients = np.linalg.solve(basis.T @ basis, basis.T @ target)
    phasors = (coefficients[:orders] - 1j * coefficients[orders:-1]) / np.sqrt(2)
    return phasors, float(np.sum((basis @ coefficients - target) ** 2))
