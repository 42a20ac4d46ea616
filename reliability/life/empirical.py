"""P(t) straight from the records, with no law assumed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...core.arrays import Floats, Integers
from .sample import Sample

_MAX_TURNBULL_STEPS = 20_000
_TURNBULL_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class SurvivalCurve:
    """P(t) falls to `survival` somewhere from `starts` to `times`; the two are equal where failure times are known."""

    starts: Floats
    times: Floats
    survival: Floats
    log_variance: Floats | None = None

    def at(self, time: ArrayLike) -> Floats:
        return np.r_[1.0, self.survival][np.searchsorted(self.times, time, side="right")]

    @property
    def before(self) -> Floats:
        """P(t) just before each fall."""
        return np.r_[1.0, self.survival[:-1]]

    def spread(self, most: int) -> Integers:
        """The numbers of at most so many steps, evenly spaced, with the first and the last."""
        return np.linspace(0, len(self.times) - 1, min(most, len(self.times))).round().astype(np.int64)

    def bounds(self, confidence: float) -> tuple[Floats, Floats]:
        """Pointwise bounds from Greenwood's variance on the scale ln(-ln P); NaN where there are none."""
        variance = np.full(len(self.times), np.nan) if self.log_variance is None else self.log_variance
        with np.errstate(all="ignore"):
            power = np.exp(special.ndtri((1 + confidence) / 2) * np.sqrt(variance) / -np.log(self.survival))
            return self.survival**power, self.survival ** (1 / power)


def survival_curve(sample: Sample) -> SurvivalCurve:
    """Kaplan and Meier's estimate, or Turnbull's where some failures are known only within intervals."""
    return _turnbull(sample.pooled) if sample.bracketed.any() else _kaplan_meier(sample)


def at_risk(sample: Sample) -> Floats:
    """The number of lives that reach each record. At equal times failures come first."""
    return np.cumsum(sample.count[::-1])[::-1]


def _kaplan_meier(sample: Sample) -> SurvivalCurve:
    exposed, failed, times = (part[sample.exact] for part in (at_risk(sample), sample.count, sample.lower))
    with np.errstate(divide="ignore"):
        variance = np.cumsum(failed / (exposed * (exposed - failed)))
    return SurvivalCurve(times, times, np.cumprod(1 - failed / exposed, dtype=np.float64), variance)


def _turnbull(sample: Sample) -> SurvivalCurve:
    # Number the ends so that a time t is 2 i and "just after t" is 2 i + 1.
    ends = np.unique(np.r_[sample.lower, sample.upper])
    opens = 2 * np.searchsorted(ends, sample.lower) + ~sample.exact
    closes = 2 * np.searchsorted(ends, sample.upper)
    # All the probability lies where an opening is followed by a closing with no other end between.
    openings, closings = np.unique(opens), np.unique(closes)
    lasts, index = np.unique(closings[np.searchsorted(closings, openings)][::-1], return_index=True)
    firsts = openings[::-1][index]
    start, stop = np.searchsorted(firsts, opens), np.searchsorted(lasts, closes, side="right")
    mass = np.full(len(lasts), 1 / len(lasts))
    for _ in range(_MAX_TURNBULL_STEPS):
        below = np.r_[0.0, np.cumsum(mass)]
        claim = sample.count / sample.size / (below[stop] - below[start])
        claims = np.bincount(start, claim, len(mass) + 1) - np.bincount(stop, claim, len(mass) + 1)
        previous, mass = mass, mass * np.cumsum(claims)[:-1]
        if np.abs(mass - previous).max() < _TURNBULL_TOLERANCE * len(mass):
            break
    kept = np.isfinite(ends[lasts // 2])
    survival = np.r_[np.cumsum(mass[::-1])[::-1][1:], 0.0].clip(0, 1)
    return SurvivalCurve(ends[firsts // 2][kept], ends[lasts // 2][kept], survival[kept])
