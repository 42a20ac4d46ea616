"""The derived formulas, against simulation, dense algebra and published tables."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtri

from romashka.reliability.residual.fleet_curve import fit_fleet_curve
from romashka.reliability.residual.increments import Steps, fit_trends, spread
from romashka.reliability.residual.paths import Fleet, Lives, UnitPath
from romashka.reliability.residual.pooling import pooled
from romashka.reliability.residual.rate_laws import NormalRate, WeibullRate
from romashka.reliability.residual.regimes import equivalent_times
from romashka.reliability.residual.tolerance import tolerance_factor

DRAWS = 400_000


@pytest.mark.parametrize(("shape", "exponent"), [(8, 1), (6, 1.386), (12, 0.7)])
def test_weibull_lives_match_simulation(shape, exponent):
    rates = 0.002 * np.random.default_rng(0).weibull(shape, DRAWS)
    simulated = (0.17 / rates) ** (1 / exponent)
    life = WeibullRate.with_moments(rates.mean(), rates.std()).life(0.17, exponent)
    assert life.mean == pytest.approx(simulated.mean(), rel=2e-3)
    assert life.deviation == pytest.approx(simulated.std(), rel=0.02)  # a heavy tail makes it converge slowly
    for share in (0.1, 0.5, 0.9):
        assert life.lives.quantile(share) == pytest.approx(np.quantile(simulated, share), rel=3e-3)


def test_normal_lives_match_simulation_and_some_never_end():
    rates = np.random.default_rng(0).normal(2, 1, DRAWS)
    life = NormalRate(2, 1).life(5, 1.5)
    for time in (1, 2, 4, 1e9):
        assert life.lives.survival(time) == pytest.approx(np.mean(rates * time**1.5 < 5), abs=3e-3)
    assert life.mean is None
    assert "no mean" in life.note


def test_the_papers_fleet_lasts_27_800_hours():
    life = WeibullRate(0.0017195, 500).life(1 - 0.20 - 0.6274, 1.386)
    assert life.mean == pytest.approx(27.8, rel=1e-3)


def test_moments_that_do_not_exist_are_named():
    no_variance, no_mean = WeibullRate(1, 1.5).life(1, 1), WeibullRate(1, 1.5).life(1, 0.6)
    assert no_variance.mean > 0
    assert (no_variance.deviation, no_mean.mean) == (None, None)
    assert "no variance" in no_variance.note
    assert "no mean" in no_mean.note


def test_the_tolerance_factor_is_the_tabled_one():
    # The exact two-sided factors at 95 % confidence, as statistical tables round them up.
    assert tolerance_factor(10, 0.90, 0.95) == pytest.approx(2.857, abs=1e-3)
    assert tolerance_factor(10, 0.99, 0.95) == pytest.approx(4.437, abs=1e-3)


def test_the_tolerance_band_keeps_its_promise_in_simulation():
    from scipy.special import ndtr

    samples = np.random.default_rng(0).normal(size=(100_000, 7))
    centre, half = samples.mean(axis=1), tolerance_factor(7, 0.9, 0.9) * samples.std(axis=1, ddof=1)
    assert np.mean(ndtr(centre + half) - ndtr(centre - half) >= 0.9) == pytest.approx(0.9, abs=3e-3)


def test_the_papers_factor_approaches_the_exact_one_from_below():
    counts, score = np.array([3, 7, 15, 100, 2000]), ndtri(0.9)
    approximate = ndtri(0.95) * (1 + score / np.sqrt(2 * counts) + (5 * score**2 + 10) / (12 * counts))
    ratios = approximate / [tolerance_factor(count, 0.9, 0.9) for count in counts]
    assert (np.diff([*ratios, 1]) > 0).all()
    assert ratios[-1] == pytest.approx(1, abs=1 / counts[-1])  # the formula is good to the order 1/m


@given(st.integers(0, 1000), st.floats(0.5, 3), st.floats(0.01, 1000))
def test_the_banded_solve_equals_dense_kriging(seed, exponent, ratio):
    generator = np.random.default_rng(seed)
    times = [np.cumsum(generator.uniform(0.02, 0.2, count)) for count in (3, 9, 5)]
    values = [generator.normal(own) for own in times]
    trends = fit_trends(Steps.of(times, values), exponent, ratio)
    for unit, (clock, readings) in enumerate(zip((own**exponent for own in times), values, strict=True)):
        inverse = np.linalg.inv(ratio * np.minimum.outer(clock, clock) + np.eye(len(clock)))
        basis = np.column_stack([np.ones(len(clock)), clock])
        covariance = np.linalg.inv(basis.T @ inverse @ basis)
        fitted = covariance @ basis.T @ inverse @ readings
        assert trends.rates[unit] == pytest.approx(fitted[1], rel=1e-6)
        assert trends.rate_variances[unit] == pytest.approx(covariance[1, 1], rel=1e-6)
        assert trends.levels[unit] == pytest.approx(
            readings[-1] - (inverse @ (readings - basis @ fitted))[-1], rel=1e-6
        )


def test_the_spread_of_rates_is_freed_of_their_errors():
    generator = np.random.default_rng(0)
    errors = generator.uniform(0.1, 2, 50_000)
    assert spread(generator.normal(generator.normal(3, 0.5, len(errors)), errors), errors**2) == pytest.approx(
        (3, 0.25), abs=0.02
    )


def test_equivalent_hours():
    assert equivalent_times(np.array([100.0, 300, 400]), np.array([1, 2, 0.5])).tolist() == [100, 500, 550]


def test_a_crossing_ignores_an_earlier_spike():
    path = UnitPath("a", np.arange(5.0), np.array([0, 11, 2, 8, 12.0]))
    assert path.crossing(10) == 3.5
    assert path.until(3).crossing(10) is None


def test_pooled_forecasts_mix_by_weight():
    mixed = pooled([Lives(np.full(1000, 1.0)), Lives(np.full(1000, np.inf))], [0.8, 0.2])
    assert mixed.survival(5) == pytest.approx(0.2)
    assert mixed.interval(0.9) == (1, np.inf)


def test_the_fleet_curves_interval_holds_its_share_in_a_small_fleet():
    # With four units the curve's error is poorly known, and a normal interval would hold about 80 %.
    generator, hits = np.random.default_rng(0), []
    times = np.linspace(0, 0.7, 12)
    for _ in range(300):
        paths = [UnitPath(str(unit), times, times + times**2 + generator.normal(0, 0.01, 12)) for unit in range(4)]
        low, high = next(fit_fleet_curve(Fleet(paths, (), 6.0), 0.9).forecast(paths[:1], [6.0])).interval(0.9)
        hits.append(low < 2 < high)
    assert 0.85 < np.mean(hits) < 0.95
