"""A sector's mode shape, carried round the wheel."""

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Floats


def standing_wave(shape: NDArray, wave: int, sectors: int) -> Floats:
    """(sectors, nodes, 3), each sector in its own turned axes, at the moment of the crest. The largest motion is 1.

    Sector k moves as the real part of `shape` e^(2πi `wave` k / `sectors`).
    """
    steps = np.exp(2j * np.pi * wave * np.arange(sectors) / sectors)
    motion = (steps[:, None, None] * (shape / shape.flat[np.abs(shape).argmax()])).real
    return motion / np.linalg.norm(motion, axis=2).max()
