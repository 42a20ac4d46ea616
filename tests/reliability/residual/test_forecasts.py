"""The methods on fleets whose true lives are known."""

import numpy as np
import pytest
from simulated_fleets import KINDS, write_fleet

from romashka.reliability.residual.back_test import rounds_on_failures, rounds_on_records
from romashka.reliability.residual.fleet_curve import fit_fleet_curve
from romashka.reliability.residual.fusion import learn_health_index
from romashka.reliability.residual.paths import Fleet, UnitPath
from romashka.reliability.residual.random_path import fit_random_path
from romashka.reliability.residual.random_rate import fit_random_rate
from romashka.studies.residual_life.study import residual_life

TIMES = np.linspace(0, 5000, 11)


def fleet_of(rows, limit, times=TIMES):
    return Fleet([UnitPath(str(number), times, row) for number, row in enumerate(rows)], (), limit)


def forecasts(model, paths, limit):
    return list(model.forecast(paths, [limit] * len(paths)))


def coverage(lives, truths):
    return np.mean(
        [one.quantile(0.05) <= truth <= one.quantile(0.95) for one, truth in zip(lives, truths, strict=True)]
    )


@pytest.mark.parametrize(
    ("method", "reading", "limit", "life"),
    [
        ("linear", lambda rate: 1 + rate * TIMES / 1000, 11, lambda rate: 10_000 / rate),
        ("power", lambda rate: 50 - rate * (TIMES / 1000) ** 1.5, 20, lambda rate: 1000 * (30 / rate) ** (1 / 1.5)),
        ("exponential", lambda rate: 2 * np.exp(rate * TIMES / 1e4), 8, lambda rate: 1e4 * np.log(4) / rate),
        ("exponential", lambda rate: 8 * np.exp(-rate * TIMES / 1e4), 2, lambda rate: 1e4 * np.log(4) / rate),
        (
            "fleet-curve",
            lambda rate: rate + TIMES / 2e3 + TIMES**2 / 1e7,
            16,
            lambda rate: max(np.roots([1e-7, 5e-4, rate - 16])),
        ),
    ],
)
def test_exact_readings_pick_their_method_and_give_the_exact_life(tmp_path, method, reading, limit, life):
    rates = (0.8, 1.0, 1.1, 1.4)
    rows = [f"{rate},{time},{value}" for rate in rates for time, value in zip(TIMES, reading(rate), strict=True)]
    (tmp_path / "a.csv").write_text("\n".join(["unit,hours,x", *rows]))
    result = residual_life(tmp_path / "a.csv", limit=limit)
    assert result.method == method
    assert [unit.life for unit in result.units] == pytest.approx([life(rate) for rate in rates], rel=3e-3)


@pytest.mark.parametrize(
    ("kind", "method"),
    [
        ("linear, normal rates", "linear"),
        ("linear, with wander", "linear"),
        ("power, Weibull rates", "power"),
        ("exponential", "exponential"),
    ],
)
@pytest.mark.slow
def test_intervals_and_the_fleets_life_match_a_simulated_fleet(tmp_path, kind, method):
    lives = write_fleet(tmp_path / "a.csv", KINDS[kind], 400, seed=1)
    result = residual_life(tmp_path / "a.csv", limit=KINDS[kind].limit, overrides={"method": method})
    hits = [
        unit.remaining_low <= life - unit.age <= (unit.remaining_high or np.inf)
        for unit, life in zip(result.units, lives, strict=True)
        if unit.status == "forecast"
    ]
    assert len(hits) > 390
    assert 0.85 <= np.mean(hits) <= 0.95
    assert result.fleet.median_life == pytest.approx(np.median(lives), rel=0.03)
    assert result.fleet.gamma_percent_life == pytest.approx(np.quantile(lives, 0.1), rel=0.03)


def test_a_short_record_leans_on_the_fleet_by_bayes_rule():
    generator = np.random.default_rng(0)
    fleet = fleet_of(generator.normal(generator.normal(1, 0.1, (3000, 1)) * TIMES / 1000, 0.1), 30)
    times = np.array([0, 500, 1000.0])
    (lives,) = forecasts(fit_random_rate(fleet, "linear", "normal"), [UnitPath("new", times, 1.2 * times / 1000)], 30)
    rate = (1 / 0.1**2 + 1.2 * 0.5 / 0.1**2) / (1 / 0.1**2 + 0.5 / 0.1**2)
    assert lives.quantile(0.5) == pytest.approx(500 + 1000 * (30 - 0.6) / rate, rel=0.01)


def test_the_fleet_does_not_hide_one_unit_that_wears_far_faster():
    generator = np.random.default_rng(0)
    model = fit_random_rate(
        fleet_of(generator.normal(generator.normal(1, 0.03, (100, 1)) * TIMES / 1000, 0.1), 30), "linear"
    )
    (lives,) = forecasts(model, [UnitPath("bad", TIMES[:4], 2.5 * TIMES[:4] / 1000)], 30)
    assert lives.quantile(0.5) == pytest.approx(12_000, rel=0.03)


def test_the_law_of_rates_is_chosen_from_the_rates():
    generator = np.random.default_rng(0)
    for law, rates in (("normal", generator.normal(1, 0.05, (300, 1))), ("weibull", generator.weibull(20, (300, 1)))):
        assert fit_random_rate(fleet_of(generator.normal(rates * TIMES, 10), 1e4), "linear").law == law


def test_the_fleet_curve_and_its_band_by_hand():
    offsets = np.array([-1, 0, 1.0])
    curve = fit_fleet_curve(fleet_of(offsets[:, None] + (TIMES / 1000) ** 2, 100), 0.9)
    assert curve.deviation == pytest.approx(1)
    assert curve.band_lives() == pytest.approx(1000 * np.sqrt(100 + offsets * curve.factor), rel=1e-4)


def failing_units(count, seed):
    """Three sensors: one clear, one noisy and falling, one constant."""
    generator = np.random.default_rng(seed)
    for number in range(count):
        life, bend = np.exp(generator.normal([5, 1.3], [0.2, 0.15]))
        start, end = generator.normal([0, 1], [0.1, 0.04])
        times = np.linspace(0, life, 60)
        wear = start + (end - start) * np.expm1(bend * times / life) / np.expm1(bend)
        yield UnitPath(str(number), times, generator.normal(np.outer(wear, [1, -100, 0]) + 7, [0.05, 15, 0]))


def test_fused_sensors_and_the_random_path_forecast_new_failures():
    failed, new = list(failing_units(80, seed=0)), list(failing_units(200, seed=1))
    index = learn_health_index(failed)
    assert index.shares[2] == 0
    # The index is less noisy than its best sensor; weights by inverse variance would give 0.0474.
    assert np.hypot(*index.weights[:2] * [0.05, 15]) / (index.weights[:2] @ [1, -100]) < 0.05
    model = fit_random_path(Fleet((), [index.of(path) for path in failed], 1))
    lives = forecasts(model, [index.of(path).until(90) for path in new], 1)
    truths = np.array([path.age for path in new])
    assert 0.85 <= coverage(lives, truths) <= 0.95
    assert np.std([one.quantile(0.5) for one in lives] - truths) < np.std(truths) / np.sqrt(2)  # age alone gives std
    assert model.fleet_life().mean == pytest.approx(np.exp(5 + 0.2**2 / 2), rel=0.05)


def test_a_back_test_learns_nothing_of_its_answers():
    for one in rounds_on_records(fleet_of([TIMES, 2 * TIMES, 3 * TIMES], 12_000)):
        assert [trial.truth for trial in one.trials] == [5000, 5000, 4000]
        assert all(path.age <= 0.7 * trial.truth for path, trial in zip(one.fleet.paths, one.trials, strict=True))
    seen = []

    def learn(others):
        seen.append({path.name for path in others})
        return learn_health_index(others).of, 1.0

    rounds = rounds_on_failures(list(failing_units(7, seed=0)), learn)
    for names, one in zip(seen, rounds, strict=True):
        assert not (names | {path.name for path in one.fleet.paths}) & {trial.known.name for trial in one.trials}


def test_three_real_lasers(shared):
    units = residual_life(shared / "data/degradation/gaas_laser_first_2000h.csv", limit=10).units
    lives = {unit.name: unit.life for unit in units}
    assert [lives[name] for name in ("101", "106", "110")] == pytest.approx([3781, 3523, 3374], rel=0.1)


@pytest.mark.slow
def test_the_turbofan_benchmark(shared):
    from residual_life import engines

    assert [target.met for target in engines()] == [True, True]
