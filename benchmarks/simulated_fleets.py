"""Seeded fleets whose true lives are known, for the residual-life benchmark and tests."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

STEP = 0.002  # of the fine grid on which the true life is found; the typical life is 1
HOURS = 30_000  # in the typical life
TIMES = np.arange(0, 12, STEP)


@dataclass(frozen=True)
class FleetKind:
    """`wear` gives the true readings at TIMES of a number of units, one unit a row."""

    wear: Callable[[np.random.Generator, int], np.ndarray]
    limit: float
    noise: float


def _linear(generator: np.random.Generator, count: int) -> np.ndarray:
    return 10 * generator.normal(1, 0.2, (count, 1)) * TIMES


def _wandering(generator: np.random.Generator, count: int) -> np.ndarray:
    return _linear(generator, count) + generator.normal(0, 0.8 * STEP**0.5, (count, len(TIMES))).cumsum(axis=1)


def _power(generator: np.random.Generator, count: int) -> np.ndarray:
    return generator.normal(30, 0.4, (count, 1)) - 6.5 * generator.weibull(5, (count, 1)) * TIMES**1.4


def _exponential(generator: np.random.Generator, count: int) -> np.ndarray:
    return generator.normal(2, 0.1, (count, 1)) * np.exp(1.3 * generator.normal(1, 0.15, (count, 1)) * TIMES)


def _parallel(generator: np.random.Generator, count: int) -> np.ndarray:
    return generator.normal(30, 0.6, (count, 1)) - 3 * TIMES - 3 * TIMES**2


KINDS = {
    "linear, normal rates": FleetKind(_linear, 10, 0.2),
    "linear, with wander": FleetKind(_wandering, 10, 0.05),
    "power, Weibull rates": FleetKind(_power, 24, 0.1),
    "exponential": FleetKind(_exponential, 7.1, 0.04),
    "parallel parabolas": FleetKind(_parallel, 24, 0.1),
}


def write_fleet(path: Path, kind: FleetKind, count: int, seed: int, readings: int = 15) -> np.ndarray:
    """A table of units aged 35 to 70 % of the typical life. Returns their true lives in hours."""
    generator = np.random.default_rng(seed)
    lines, lives = ["unit,hours,reading"], []
    for number in range(count):
        wear = kind.wear(generator, 1)[0]
        is_past = (wear - kind.limit) * np.sign(kind.limit - wear[0]) >= 0
        lives.append(HOURS * (TIMES[is_past.argmax()] - STEP / 2) if is_past.any() else np.inf)
        taken = np.linspace(0, generator.uniform(0.35, 0.7) / STEP, readings).astype(int)
        values = wear[taken] + generator.normal(0, kind.noise, readings)
        lines += [f"{number},{HOURS * time:.0f},{value:.4f}" for time, value in zip(TIMES[taken], values, strict=True)]
    path.write_text("\n".join(lines), encoding="utf-8")
    return np.array(lives)
