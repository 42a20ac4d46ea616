"""The chance that an uncertain stress exceeds a scattered strength, and the failures that follow from it."""

import math

import numpy as np
from scipy.special import ndtr

from ...core.arrays import Floats

# Where every wheel fails, the count is bounded so that the station is simply always under repair.
MAX_FAILURES = 1e6


def reliability_index(stress: float, stress_error: float, strength: Floats, scatter: float) -> Floats:
    """β = (S - σ) / sqrt((v S)² + (e σ)²) for normal strength and stress; the failure probability is Φ(-β)."""
    return (strength - stress) / np.hypot(scatter * strength, stress_error * stress)


def expected_failures(indices: Floats) -> float:
    """The failures of a wheel and of its replacements, from β at even steps of time that begin at the first start.

    This solves the renewal equation M(t) = F(t) + ∫ M(t - x) dF(x). With one step it is P / (1 - P).
    """
    failed = ndtr(-indices)
    survives_start = max(float(ndtr(indices[0])), 1 / MAX_FAILURES)
    steps, counts = np.diff(failed), np.zeros(len(failed))
    for now in range(len(failed)):
        counts[now] = (failed[now] + steps[:now] @ counts[:now][::-1]) / survives_start
    return min(float(counts[-1]), MAX_FAILURES)


def weibull_failure_probability(stress: float, strength: float, scatter: float) -> float:
    """With a Weibull strength of the same mean and about the same scatter, whose lower tail is much heavier."""
    shape = scatter**-1.086
    return -math.expm1(-(min(stress / strength * math.gamma(1 + 1 / shape), 1.0) ** shape))
