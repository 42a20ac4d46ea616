"""The failure rate of a unit that is kept running past its assigned life (Ignatova and Zhitomirsky).

λ = λ0 (1 + 0.1 (T + Ta) / Ta), where Ta is the assigned life and T the time beyond it; within the assigned life the
maker's rate λ0 holds. Times are in any one unit.
"""

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Floats

GROWTH_PER_ASSIGNED_LIFE = 0.1


def rate_factor(age: ArrayLike, assigned_life: float, growth: float = GROWTH_PER_ASSIGNED_LIFE) -> Floats:
    """λ / λ0 at a running time since new. It steps from 1 to 1 + growth at the end of the assigned life."""
    lives = np.asarray(age, dtype=float) / assigned_life
    return np.where(lives >= 1, 1 + growth * lives, 1.0)


def equivalent_time(
    age: float, duration: ArrayLike, assigned_life: float, growth: float = GROWTH_PER_ASSIGNED_LIFE
) -> Floats:
    """The integral of λ / λ0 from `age` over a duration. Times λ0, it is the expected number of failures."""
    duration = np.asarray(duration, dtype=float)
    beyond = np.maximum(duration - max(assigned_life - age, 0.0), 0.0)
    return duration + growth * beyond * (max(age, assigned_life) + beyond / 2) / assigned_life
