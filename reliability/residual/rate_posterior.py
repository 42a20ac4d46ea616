"""Bayes' rule for one unit: the fleet's law of rates, updated by the unit's own readings, run on to the limit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ...core.arrays import Floats
from .increments import MIN_UNITS, Trends
from .rate_laws import NormalRate, RateLaw, WeibullRate, normal_log_density, rate_law

SCENARIOS = 20
DRAWS = 100  # a scenario; half are drawn near the fleet's rates, half from the unit's readings alone
STRANGER_SHARE = 0.02  # of units unlike the fleet: without them a thin tail would talk a failing unit back to health


def stratified_shares(count: int, rows: int) -> Floats:
    """Evenly spaced shares, shuffled differently in each row; the second half mirrors the first. Always the same."""
    generator = np.random.default_rng(0)
    half = generator.permuted(np.tile((np.arange(count // 2) + 0.5) / count, (rows, 1)), axis=1)
    half = np.where(generator.random(half.shape) < 0.5, half, 1 - half)
    return np.hstack([half, 1 - half])


RATE_SCORES, LEVEL_SCORES, WANDER_SCORES = ndtri(stratified_shares(SCENARIOS * DRAWS, 3)).reshape(3, SCENARIOS, DRAWS)
FROM_READINGS = np.arange(DRAWS) % 2 == 0


@dataclass(frozen=True)
class Scenario:
    """One set of the fleet's parameters. A fleet too small to have a `law` leaves each unit to its own readings."""

    exponent: float
    wander_ratio: float
    noise_variance: float
    mean_rate: float
    rate_variance: float
    next_rate_deviation: float  # of one more unit: wider than the fleet's, which is itself an estimate
    law: NormalRate | WeibullRate | None

    @classmethod
    def of(cls, trends: Trends, exponent: float, wander_ratio: float, law: RateLaw) -> "Scenario":
        mean, variance = trends.rate_spread()
        count = len(trends.rates)
        weights = 1 / (trends.noise_variance * trends.rate_variances + variance)
        # A spread that the noise could hide is not taken to be nil.
        deviation = float(np.sqrt(max(variance, (weights @ weights) ** -0.5) + 1 / weights.sum()))
        prior = rate_law(law, mean, deviation) if count >= MIN_UNITS else None
        return cls(exponent, wander_ratio, trends.noise_variance, mean, variance, deviation, prior)


@dataclass(frozen=True, eq=False)
class UnitEvidence:
    """One unit's entries of `Trends`, as columns with a row for each scenario."""

    rates: Floats
    rate_variances: Floats
    levels: Floats
    level_shifts: Floats
    level_variances: Floats

    @classmethod
    def of_each(cls, trends: Sequence[Trends]) -> Iterator["UnitEvidence"]:
        table = np.array(
            [[one.rates, one.rate_variances, one.levels, one.level_shifts, one.level_variances] for one in trends]
        )
        return (cls(*unit[..., None]) for unit in table.T)


def remaining_clock(
    unit: UnitEvidence, scenarios: Sequence[Scenario], goal: float, noisy: bool
) -> tuple[Floats, Floats]:
    """Draws, with their weights, of how far the clock runs until the unit's level reaches the goal."""
    noise_variances = np.array([[scenario.noise_variance] for scenario in scenarios])
    rates, weights = _rates(unit.rates, np.sqrt(noise_variances * unit.rate_variances), scenarios)
    levels = unit.levels + unit.level_shifts * (rates - unit.rates)
    margins = np.maximum(goal - levels - np.sqrt(noise_variances * (unit.level_variances + noisy)) * LEVEL_SCORES, 0)
    wander = np.sqrt(noise_variances * [[scenario.wander_ratio] for scenario in scenarios]) * WANDER_SCORES
    # The root of margin = rate × clock + wander × sqrt(clock).
    divisor = wander + np.sqrt(wander**2 + 4 * np.maximum(rates, 0) * margins)
    reaches = (rates > 0) & (divisor > 0)
    ticks = np.where(reaches, (2 * margins / np.where(reaches, divisor, 1)) ** 2, np.inf)
    return np.where(margins > 0, ticks, 0), weights


def _rates(own: Floats, error: Floats, scenarios: Sequence[Scenario]) -> tuple[Floats, Floats]:
    """Importance sampling, from an equal mix of the readings' likelihood and a normal guess at the posterior."""
    laws = [scenario.law for scenario in scenarios if scenario.law]
    if not laws:
        return own + error * RATE_SCORES, np.ones(RATE_SCORES.shape)
    mean, deviation = np.array([[one.mean_rate, one.next_rate_deviation] for one in scenarios]).T[..., None]
    trust = deviation**2 / (deviation**2 + error**2)
    centre, width = mean + trust * (own - mean), 1.2 * error * np.sqrt(trust)
    rates = np.where(FROM_READINGS, own + error * RATE_SCORES, centre + width * RATE_SCORES)
    likelihood = normal_log_density(rates, own, error)
    usual = np.array([law.log_density(row) for law, row in zip(laws, rates, strict=True)])
    stranger = normal_log_density(rates, mean, np.maximum(np.abs(mean), 3 * deviation))
    prior = np.logaddexp(usual, np.log(STRANGER_SHARE) + stranger)
    weights = prior + likelihood - np.logaddexp(likelihood, normal_log_density(rates, centre, width))
    weights = np.exp(weights - weights.max(axis=1, keepdims=True))
    return rates, weights / weights.sum(axis=1, keepdims=True)
