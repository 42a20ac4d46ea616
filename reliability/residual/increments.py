"""Each unit's rate and present level, from readings that carry noise and also wander from their trend.

A reading is start + rate × clock + a Wiener process on that clock + white noise. The steps between readings are free of
the start and have a tridiagonal covariance, so one banded solve serves the whole fleet in linear time.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpttrf, dpttrs  # pyright: ignore[reportAttributeAccessIssue]

from ...core.arrays import Floats, Integers

MIN_NOISE = 1e-6  # of the readings' spread; exact readings would divide by zero
LOG_WANDER_RATIOS = np.arange(-4.0, 13.0)  # from noise alone to wander alone, on a clock that runs to about 1
MIN_UNITS = 3  # to tell how units differ


@dataclass(frozen=True, eq=False)
class Steps:
    """The steps of all units, end to end."""

    start_times: Floats
    end_times: Floats
    rises: Floats
    owners: Integers
    lasts: Integers  # each unit's last step
    last_values: Floats

    @classmethod
    def of(cls, times: Sequence[Floats], values: Sequence[Floats]) -> "Steps":
        counts = np.array([len(one) - 1 for one in times])
        return cls(
            start_times=np.concatenate([one[:-1] for one in times]),
            end_times=np.concatenate([one[1:] for one in times]),
            rises=np.concatenate([np.diff(one) for one in values]),
            owners=np.repeat(np.arange(len(counts)), counts),
            lasts=np.cumsum(counts) - 1,
            last_values=np.array([one[-1] for one in values]),
        )


@dataclass(frozen=True, eq=False)
class Trends:
    """Generalised least squares for each unit. Variances are in multiples of the noise variance."""

    rates: Floats
    rate_variances: Floats
    levels: Floats  # the last reading without its noise, at the unit's estimated rate
    level_shifts: Floats  # how that level changes with the rate
    level_variances: Floats  # at a known rate
    noise_variance: float
    freedom: int
    log_determinant: float

    def rate_spread(self) -> tuple[float, float]:
        return spread(self.rates, self.noise_variance * self.rate_variances)

    def deviance(self) -> float:
        """Minus twice the log-likelihood, less a constant, with the rates taken as normal across the fleet."""
        own = self.noise_variance * self.rate_variances
        mean, variance = self.rate_spread()
        if len(own) < MIN_UNITS:
            variance += mean**2
        between = np.log1p(variance / own) + (self.rates - mean) ** 2 / (own + variance)
        return self.log_determinant + (self.freedom + len(own)) * np.log(self.noise_variance) + float(between.sum())

    def deviance_without_rates(self) -> float:
        """The same if no unit has a rate at all, as for what is left of readings that run parallel to a curve."""
        count = self.freedom + len(self.rates)
        squares = self.noise_variance * self.freedom + np.sum(self.rates**2 / self.rate_variances)
        return self.log_determinant + count * float(np.log(squares / count)) + len(self.rates)


def fit_trends(steps: Steps, exponent: float, wander_ratio: float) -> Trends:
    """The clock is time to the `exponent`; `wander_ratio` is the wander's variance a clock unit over the noise's."""
    ticks = np.maximum(steps.end_times**exponent - steps.start_times**exponent, 1e-100)
    coupling = np.where(np.diff(steps.owners) == 0, -1.0, 0.0)
    pivots, factors, _ = dpttrf(2 + wander_ratio * ticks, coupling)
    by_ticks, by_rises = dpttrs(pivots, factors, np.array([ticks, steps.rises]).T)[0].T
    information = np.bincount(steps.owners, ticks * by_ticks)
    rates = np.bincount(steps.owners, ticks * by_rises) / information
    own_rates = rates[steps.owners]
    weighted_misfit = by_rises - own_rates * by_ticks
    freedom = len(ticks) - len(rates)
    floor = MIN_NOISE * (float(np.abs(steps.rises).mean()) or 1.0)
    return Trends(
        rates=rates,
        rate_variances=1 / information,
        levels=steps.last_values - weighted_misfit[steps.lasts],
        level_shifts=by_ticks[steps.lasts],
        level_variances=np.maximum(1 - 1 / pivots[steps.lasts], 0),
        noise_variance=max(float((steps.rises - own_rates * ticks) @ weighted_misfit) / freedom, floor**2),
        freedom=freedom,
        log_determinant=float(np.log(pivots).sum()),
    )


def likely_wander_ratios(steps: Steps, exponent: float, shares: Floats) -> Floats:
    """Quantiles of the wander ratio, given the readings: short records cannot tell wander from noise."""
    from scipy.interpolate import CubicSpline

    deviances = [fit_trends(steps, exponent, np.exp(ratio)).deviance() for ratio in LOG_WANDER_RATIOS]
    fine = np.linspace(LOG_WANDER_RATIOS[0], LOG_WANDER_RATIOS[-1], 400)
    smooth = CubicSpline(LOG_WANDER_RATIOS, deviances)(fine)
    likelihood = np.exp((smooth.min() - smooth) / 2)
    likelihood[0] *= len(fine)  # beforehand, no wander at all is as likely as some
    reached = np.cumsum(likelihood)
    return np.exp(fine[np.searchsorted(reached, shares * reached[-1])])


def spread(estimates: Floats, variances: Floats) -> tuple[float, float]:
    """The mean and variance of the true values behind noisy estimates, by Paule and Mandel's iteration."""
    mean = between = 0.0
    for _ in range(60):
        weights = 1 / (variances + between)
        mean = float(weights @ estimates / weights.sum())
        scores = weights * (estimates - mean) ** 2
        excess = scores.sum() - (len(estimates) - 1)
        if excess < 1e-4 * len(estimates):
            break
        # Newton's step on the reciprocal of the sum, which is nearly linear in the variance.
        between += float(excess / (weights @ scores) * scores.sum() / (len(estimates) - 1))
    return mean, between
