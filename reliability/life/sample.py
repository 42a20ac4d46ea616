"""Life records, and the likelihood of a law for them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Flags, Floats
from .laws import Law

_POOLS = 2000
_INTERVAL_POOLS = (200, 20)


@dataclass(frozen=True, eq=False)
class Sample:
    """Each record says that `count` lives ended after `lower` and not after `upper`.

    Equal ends are a failure at a known time, an infinite upper end is a unit still running, and a lower end of zero is
    a failure at some time before the upper one.
    """

    lower: Floats
    upper: Floats
    count: Floats

    @classmethod
    def of(cls, lower: ArrayLike, upper: ArrayLike, count: ArrayLike = 1.0) -> "Sample":
        """The records sorted, with equal ones merged and those that say nothing dropped."""
        low, high, many = (np.asarray(part, dtype=float) for part in np.broadcast_arrays(lower, upper, count))
        order = np.lexsort((high, low))
        order = order[((many > 0) & ((low > 0) | np.isfinite(high)))[order]]
        low, high, many = low[order], high[order], many[order]
        first = np.ones(len(low), dtype=bool)
        first[1:] = (low[1:] != low[:-1]) | (high[1:] != high[:-1])
        return cls(low[first], high[first], np.bincount(np.cumsum(first) - 1, many).astype(float))

    @cached_property
    def exact(self) -> Flags:
        return self.lower == self.upper

    @cached_property
    def running(self) -> Flags:
        return np.isinf(self.upper)

    @cached_property
    def bracketed(self) -> Flags:
        """The failures whose time is known only to lie in an interval."""
        return ~self.exact & ~self.running

    @cached_property
    def size(self) -> float:
        return float(self.count.sum())

    @cached_property
    def failures(self) -> float:
        return float(self.count[~self.running].sum())

    def log_likelihood(self, law: Law) -> Floats:
        """One value for each row of the law's parameters, which may be columns of trial values."""
        with np.errstate(all="ignore"):
            total = law.log_density(self.lower[self.exact]) @ self.count[self.exact]
            if self.running.any():
                total = total + law.log_survival(self.lower[self.running]) @ self.count[self.running]
            if self.bracketed.any():
                lower, upper = self.lower[self.bracketed], self.upper[self.bracketed]
                before = np.where(lower > 0, law.log_survival(lower), 0.0)
                within = before + np.log(-np.expm1(law.log_survival(upper) - before))
                total = total + within @ self.count[self.bracketed]
        return total

    @cached_property
    def pooled(self) -> "Sample":
        """A large sample with nearly equal records replaced by their mean, for searches that evaluate it often."""
        if len(self.count) <= 2 * _POOLS:
            return self
        pool = np.zeros(len(self.count), dtype=np.int64)
        pool[self.exact] = _pool_of(self.lower[self.exact], _POOLS)
        pool[self.running] = _POOLS + 1 + _pool_of(self.lower[self.running], _POOLS)
        lower, upper = self.lower[self.bracketed], self.upper[self.bracketed]
        ends, widths = _INTERVAL_POOLS
        width_pool = np.where(lower > 0, _pool_of(1 - lower / upper, widths), 0)
        pool[self.bracketed] = 2 * (_POOLS + 1) + _pool_of(upper, ends) * (widths + 1) + width_pool
        _, pool = np.unique(pool, return_inverse=True)
        count = np.bincount(pool, self.count)
        lower, upper = (np.bincount(pool, end * self.count) / count for end in (self.lower, self.upper))
        return Sample.of(lower, upper, count)


def _pool_of(values: Floats, pools: int) -> np.ndarray:
    """Numbers from 1 for equal steps of the logarithm, and 0 for zero."""
    positive = values > 0
    numbers = np.zeros(len(values), dtype=np.int64)
    if positive.any():
        logarithm = np.log(values[positive])
        numbers[positive] = 1 + (logarithm - logarithm.min()) / (np.ptp(logarithm) or 1.0) * (pools - 1)
    return numbers
