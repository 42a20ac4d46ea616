"""Every internal rate of return of yearly or dated cash flows.

With u = ln(1 + r) the net present value is a sum of exponentials, f(u) = Σ c exp(-t u). The derivative of
exp(s u) f(u), for a time s inside one of the sign changes of c, is such a sum with one sign change fewer, and by
Rolle's theorem its roots separate those of f. Climbing back from the sum with no sign change brackets every root,
however close two of them lie, and needs neither a first guess nor whole years.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from ..core.arrays import Floats
from ..core.errors import RomashkaError
from .cash_flows import CashFlows

MAX_SIGN_CHANGES = 600
# Rates are sought for 1 + r between exp(-30) and exp(30).
MAX_LOG_GROWTH = 30.0
ROUNDING = 1e-14


@dataclass(frozen=True)
class _ExponentialSum:
    """Coefficients are kept as sign and logarithm, since repeated derivatives overflow."""

    times: Floats
    signs: Floats
    logarithms: Floats

    def __call__(self, growth: float) -> float:
        """The sum over the sum of its terms' sizes: the same roots, within -1 and 1."""
        exponents = self.logarithms - self.times * growth
        sizes = np.exp(exponents - exponents.max())
        return float(self.signs @ sizes / sizes.sum())

    def separator(self) -> "_ExponentialSum":
        change = np.flatnonzero(np.diff(self.signs))[0]
        factors = self.times[change : change + 2].mean() - self.times
        logarithms = self.logarithms + np.log(np.abs(factors))
        return _ExponentialSum(self.times, self.signs * np.sign(factors), logarithms - logarithms.max())

    def roots(self, turning_points: list[float]) -> list[float]:
        edges = [-MAX_LOG_GROWTH, *turning_points, MAX_LOG_GROWTH]
        values = [value if abs(value) > ROUNDING else 0.0 for value in map(self, edges)]
        touching = [edge for edge, value in zip(edges, values, strict=True) if value == 0]
        crossing = [
            float(brentq(self, low, high, xtol=1e-15, maxiter=500))  # pyright: ignore[reportArgumentType]
            for (low, high), (first, second) in zip(pairwise(edges), pairwise(values), strict=True)
            if first * second < 0
        ]
        return sorted(touching + crossing)


def rates_of_return(flows: CashFlows) -> list[float]:
    """All rates above -100 % at which the net present value is zero, ascending. A double root is listed once."""
    if flows.sign_changes > MAX_SIGN_CHANGES:
        raise RomashkaError(
            f"the flows change sign {flows.sign_changes} times; the limit is {MAX_SIGN_CHANGES}. "
            "Add them up by month or by year."
        )
    if flows.sign_changes == 0:
        return []
    kept = flows.amounts != 0
    sizes = np.log(np.abs(flows.amounts[kept]))
    sums = [_ExponentialSum(flows.times[kept], np.sign(flows.amounts[kept]), sizes - sizes.max())]
    for _ in range(flows.sign_changes - 1):
        sums.append(sums[-1].separator())
    roots: list[float] = []
    for exponential_sum in reversed(sums):
        roots = exponential_sum.roots(roots)
    return [float(np.expm1(root)) for root in roots]
