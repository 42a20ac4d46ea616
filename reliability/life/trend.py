"""Whether the failures of repaired units come ever faster or ever slower, in which case no one law describes them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ...core.arrays import Floats

MIN_FAILURES = 4


@dataclass(frozen=True, eq=False)
class History:
    """One unit's running time at each failure and at the end of its record, from the record's start."""

    name: str
    failures: Floats
    end: float


@dataclass(frozen=True)
class TrendTest:
    """Both statistics are standard normal without a trend, and positive when failures come faster."""

    laplace: float
    lewis_robinson: float
    p_value: float


def trend_test(histories: Sequence[History]) -> TrendTest | None:
    """Laplace's test over all units; None with too few failures.

    Laplace assumes exponential times between failures. Lewis and Robinson divide by their coefficient of variation,
    which frees the test of that; the p-value is theirs, two-sided.
    """
    excess, variance, counted = 0.0, 0.0, 0
    gaps = [np.diff(history.failures, prepend=0.0) for history in histories]
    for history in histories:
        # A record that ends at a failure has that failure fixed, not random.
        free = history.failures[:-1] if history.end in history.failures[-1:] else history.failures
        excess += float((free - history.end / 2).sum())
        variance += len(free) * history.end**2 / 12
        counted += len(free)
    if counted < MIN_FAILURES - 1 or not variance or max(map(len, gaps)) < 2:
        return None
    pooled = np.concatenate(gaps)
    if len(pooled) < MIN_FAILURES or not pooled.std():
        return None
    laplace = excess / math.sqrt(variance)
    corrected = laplace / float(pooled.std(ddof=1) / pooled.mean())
    return TrendTest(laplace, corrected, float(2 * special.ndtr(-abs(corrected))))
