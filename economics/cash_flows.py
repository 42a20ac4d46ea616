"""A series of cash flows and the measures of its worth."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.errors import RomashkaError


@dataclass(frozen=True)
class CashFlows:
    """Net amounts (income positive) at ascending times, in years from the day to which they are discounted."""

    times: Floats
    amounts: Floats

    def discounted(self, rate: float) -> Floats:
        """Each amount over (1 + r)^t; the flow at t = 0 is left as it is."""
        with np.errstate(over="ignore", invalid="ignore"):
            values = self.amounts * (1 + rate) ** -self.times
            finite = np.isfinite(np.abs(values).sum())
        if not finite:
            raise RomashkaError(f"at a rate of {rate:.4%} the flows are too large to add up. Check rates and amounts.")
        return values

    def net_present_value(self, rate: float) -> float:
        return float(self.discounted(rate).sum())

    def payback(self, rate: float = 0.0) -> float | None:
        """Years until the running total turns non-negative for good; None if it ends below zero.

        The flow that closes the gap is taken to build up evenly since the previous one, over a year at most.
        """
        values = self.discounted(rate)
        totals = np.cumsum(values)
        in_debt = np.flatnonzero(totals < -1e-12 * np.abs(values).max())
        if in_debt.size == 0:
            return 0.0
        last = in_debt[-1]
        if last == len(totals) - 1:
            return None
        span = min(1.0, self.times[last + 1] - self.times[last])
        return float(self.times[last + 1] - span * max(0.0, totals[last + 1]) / values[last + 1])

    @property
    def sign_changes(self) -> int:
        """By Descartes' rule, the most rates of return that the flows can have."""
        return int(np.count_nonzero(np.diff(np.sign(self.amounts[self.amounts != 0]))))
