"""Maximum likelihood and its bounds, against closed forms, SciPy and simulation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from romashka.reliability.life.bounds import confidence_bounds
from romashka.reliability.life.estimation import estimate_erlang, estimate_law
from romashka.reliability.life.laws import Exponential, Gamma, Lognormal, Normal, Weibull
from romashka.reliability.life.sample import Sample

TIMES = np.array([12.0, 31, 44, 47, 58, 73, 90, 104, 139, 210])
COMPLETE = Sample.of(TIMES, TIMES)


def weibull_by_its_equation(times, failed):
    logs = np.log(times / times.max())

    def score(shape):
        return np.average(logs, weights=np.exp(shape * logs)) - 1 / shape - logs[failed].mean()

    shape = optimize.brentq(score, 1e-3, 1e6, xtol=1e-14)
    return shape, times.max() * (np.exp(shape * logs).sum() / failed.sum()) ** (1 / shape)


def test_complete_sample_equals_the_closed_forms():
    gamma_shape, _, gamma_scale = stats.gamma.fit(TIMES, floc=0)
    for kind, expected in (
        (Exponential, [1 / TIMES.mean()]),
        (Normal, [TIMES.mean(), TIMES.std()]),
        (Lognormal, [stats.gmean(TIMES), np.log(TIMES).std()]),
        (Gamma, [gamma_shape, gamma_scale]),
    ):
        assert list(estimate_law(kind, COMPLETE).law.parameters.values()) == pytest.approx(expected, rel=1e-6)


def test_erlang_is_the_best_of_all_whole_shapes():
    likelihoods = {k: stats.erlang.logpdf(TIMES, k, scale=TIMES.mean() / k).sum() for k in range(1, 20)}
    erlang = estimate_erlang(estimate_law(Gamma, COMPLETE), COMPLETE)
    assert erlang.law.shape == max(likelihoods, key=likelihoods.get)
    assert erlang.log_likelihood == pytest.approx(max(likelihoods.values()))


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.sampled_from([0.2, 1, 4, 300]), st.sampled_from([1e-9, 1, 1e12]), st.integers(4, 60))
def test_censored_weibull_solves_its_likelihood_equation(seed, shape, scale, size):
    lives, stops = scale * np.random.default_rng(seed).weibull(shape, (2, size))
    failed = (lives < stops) | (np.arange(size) < 2)
    times = np.where(failed, lives, stops)
    law = estimate_law(Weibull, Sample.of(times, np.where(failed, times, np.inf))).law
    assert (law.shape, law.scale) == pytest.approx(weibull_by_its_equation(times, failed), rel=1e-5)


def test_large_sample_is_fitted_whole_and_bounded_through_its_pools():
    times = 50 * np.random.default_rng(0).weibull(2, 20_000)
    sample = Sample.of(times, times)
    estimate = estimate_law(Weibull, sample)
    shape, scale = weibull_by_its_equation(times, times > 0)
    assert (estimate.law.shape, estimate.law.scale) == pytest.approx((shape, scale), rel=1e-6)
    half_width = 1.6449 * shape * np.sqrt(6 / len(times)) / np.pi
    expected = (shape - half_width, shape + half_width)
    assert confidence_bounds(estimate, sample, 0.9)["shape"] == pytest.approx(expected, abs=0.03 * half_width)


def test_intervals_equal_scipy():
    lower = np.floor(TIMES / 25) * 25
    data = stats.CensoredData(interval=np.column_stack([lower, lower + 25]), right=[150.0])
    shape, _, scale = stats.weibull_min.fit(data, 1.5, floc=0, scale=90)
    law = estimate_law(Weibull, Sample.of(np.r_[lower, 150], np.r_[lower + 25, np.inf])).law
    assert (law.shape, law.scale) == pytest.approx((shape, scale), rel=1e-4)


def test_bounds_on_a_normal_mean_are_students():
    expected = stats.t.interval(0.95, len(TIMES) - 1, TIMES.mean(), stats.sem(TIMES))
    assert confidence_bounds(estimate_law(Normal, COMPLETE), COMPLETE, 0.95)["mean"] == pytest.approx(
        expected, rel=1e-4
    )


@pytest.mark.slow
def test_bounds_cover_the_truth_as_often_as_stated():
    chance, truth, trials = np.random.default_rng(3), Weibull(1.8, 100), 150
    values = {**truth.parameters, "b10": float(truth.quantile(0.1))}
    covered = dict.fromkeys(values, 0)
    for _ in range(trials):
        lives, stops = truth.quantile(chance.random(25)), chance.uniform(40, 200, 25)
        sample = Sample.of(np.minimum(lives, stops), np.where(lives < stops, lives, np.inf))
        for key, (low, high) in confidence_bounds(estimate_law(Weibull, sample), sample, 0.9).items():
            covered[key] += low <= values[key] <= high
    for count in covered.values():
        assert count / trials == pytest.approx(0.9, abs=3 * np.sqrt(0.09 / trials))
