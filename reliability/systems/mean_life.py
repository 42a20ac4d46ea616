"""The mean time to the first failure, ∫ R(t) dt, for lives of any scale."""

import numpy as np

from ...core.arrays import Floats
from .system import System

_DECADES = np.log(10.0) * np.arange(-12, 41)
_TOLERANCE = 1e-7
_MAX_HALVINGS = 16
# Lobatto's five points include the ends, so that a steep fall cannot hide at the edge of a panel.
_POINTS = (1 + np.array([-1, -np.sqrt(3 / 7), 0, np.sqrt(3 / 7), 1])) / 2
_WEIGHTS = np.array([9, 49, 64, 49, 9]) / 180


def mean_life(system: System) -> float | None:
    """Without repair. None if the system may never fail, or if a failure can mend it."""
    if not system.is_timed or not system.diagram.monotone:
        return None
    heights = _integrand(system, _DECADES)
    if not heights.any():
        return 0.0
    (matter,) = np.nonzero(heights > 1e-2 * _TOLERANCE * heights.max())
    if matter[-1] == len(heights) - 1:
        return None
    starts, width = _DECADES[matter[0] : matter[-1] + 1], float(np.log(10.0))
    areas, total = _areas(system, starts, width), 0.0
    for _ in range(_MAX_HALVINGS):
        width /= 2
        halves = np.stack([starts, starts + width])
        finer = _areas(system, halves, width)
        settled = abs(finer.sum(axis=0) - areas) <= _TOLERANCE * (total + finer.sum())
        total += finer[:, settled].sum()
        starts, areas = halves[:, ~settled].ravel(), finer[:, ~settled].ravel()
        if settled.all():
            break
    return float(total + areas.sum())


def _integrand(system: System, log_times: Floats) -> Floats:
    times = np.exp(log_times)
    return times * system.chances(times.ravel()).survival.reshape(times.shape)


def _areas(system: System, starts: Floats, width: float) -> Floats:
    return width * _integrand(system, starts[..., None] + width * _POINTS) @ _WEIGHTS
