"""Lives, cold standby, common causes, repair and uncertain rates, against closed forms, quadrature and simulation."""

import math
from statistics import NormalDist

import numpy as np
import pytest
from scipy import integrate, stats

from romashka import blocks
from romashka.reliability.systems.assigned_life import equivalent_time, rate_factor


def solve(block, parts, hours=1000, **keys):
    inner = keys.pop("inner", {})
    return blocks(
        {"system": "top", "mission_time": f"{hours} h", "blocks": {"top": block, **inner}, "parts": parts, **keys}
    )


def alone(part, hours=1000, **keys):
    return solve({"series": ["a"]}, {"a": part}, hours, **keys)


def rate(per_hour, repair=None, **keys):
    return {"failure_rate": f"{per_hour} 1/h", **({"repair_time": f"{repair} h"} if repair else {}), **keys}


def weibull(shape, scale, **keys):
    return {"law": {"kind": "weibull", "shape": shape, "scale": f"{scale} h"}, **keys}


def near(value, tolerance=1e-7):
    return pytest.approx(value, rel=tolerance, abs=0)


def test_two_of_three_over_time():
    result = solve({"needs": 2, "of": list("abc")}, dict.fromkeys("abc", rate(1e-4)))
    each = np.exp(-1e-4 * np.array(result.curve.times_h))
    assert result.curve.reliability == near(3 * each**2 - 2 * each**3, 1e-12)
    assert result.mean_life_h == near(5 / 6 * 1e4)


@pytest.mark.parametrize(("shape", "scale"), [(0.3, 1e-2), (1.0, 1e9), (2.5, 4e4), (80, 3.3e3)])
def test_mean_life_at_any_scale_and_steepness(shape, scale):
    assert alone(weibull(shape, scale)).mean_life_h == near(scale * math.gamma(1 + 1 / shape))


def test_a_system_that_may_never_fail_has_no_mean_life():
    assert solve({"parallel": ["a", "b"]}, {"a": rate(1e-3), "b": {"reliability": 0.5}}).mean_life_h is None


def test_an_aged_part_is_known_to_have_survived():
    assert alone(weibull(2, 5000, age="3000 h")).reliability == near(math.exp(0.6**2 - 0.8**2))


@pytest.mark.parametrize("age", [0, 1500, 2600])
def test_wear_out_follows_a_constant_rate(age):
    def spent(start, end):
        return integrate.quad(lambda t: 2e-4 * max(t / 2000, 1) ** 2, start, end, points=[2000])[0]

    result = alone(rate(2e-4, 50, wear_out={"start": "2000 h", "shape": 3}, age=f"{age} h"))
    new_life = integrate.quad(lambda t: math.exp(-spent(0, t)), 0, 2e4, points=[2000])[0]
    assert result.reliability == near(math.exp(-spent(age, age + 1000)))
    assert result.repair.availability == near(new_life / (new_life + 50))


def test_the_rate_past_the_assigned_life():
    assert rate_factor([99_999, 100_000, 150_000], 100_000) == near([1, 1.1, 1.15])
    assert equivalent_time(90_000, 30_000, 100_000) == near(10_000 + 20_000 * 1.11)
    result = alone(rate(1e-4, 80, assigned_life="100000 h", age="150000 h"))
    assert result.reliability == near(math.exp(-0.1 * 1.1505))
    assert result.repair.availability == near((1 / 80) / (1.15e-4 + 1 / 80))


@pytest.mark.parametrize("hours", [1e-3, 1000, 8000])
def test_three_equal_units_in_cold_standby_have_an_erlang_life(hours):
    result = solve({"standby": list("abc")}, dict.fromkeys("abc", rate(1e-3)), hours)
    assert result.probability == near(stats.gamma.cdf(hours / 1000, 3))
    assert result.reliability == near(stats.gamma.sf(hours / 1000, 3))
    assert result.mean_life_h == near(3000)


@pytest.mark.parametrize("spare", [3e-3, 10.0])
def test_an_unequal_spare_that_may_not_start(spare):
    result = solve({"standby": ["a", "b"], "start_probability": 0.9}, {"a": rate(1e-3), "b": rate(spare)})
    saved = 0.9 * 1e-3 / (spare - 1e-3) * (math.exp(-1) - math.exp(-1000 * spare))
    assert result.reliability == near(math.exp(-1) + saved, 1e-6)
    assert result.mean_life_h == near(1000 + 0.9 / spare, 1e-6)


@pytest.mark.slow
def test_cold_standby_of_laws_that_start_steeply():
    law = {"law": {"kind": "gamma", "shape": 0.4, "scale": "900 h"}}
    result = solve({"standby": ["a", "b"]}, {"a": law, "b": law})
    assert result.reliability == near(stats.gamma.sf(1000 / 900, 0.8), 1e-6)


def test_four_running_and_two_cold():
    result = solve({"standby": list("abcdef"), "needs": 4}, dict.fromkeys("abcdef", rate(2e-4)))
    assert result.reliability == near(stats.poisson.cdf(2, 0.8))


def test_a_standby_of_blocks_in_series_with_a_shared_part():
    inner = {"units": {"standby": ["pair", "c"]}, "pair": {"parallel": ["a", "b"]}}
    result = solve({"series": ["units", "nitrogen"]}, dict.fromkeys([*"abc", "nitrogen"], rate(1e-3)), inner=inner)
    # The pair lasts two stages, of rates 2λ and λ, and the spare a third, of rate λ.
    assert result.reliability == near((math.exp(-2) + 2 * math.exp(-1)) * math.exp(-1))


def test_a_common_cause_splits_the_rate():
    causes = {"flood": {"of": ["a", "b"], "beta": 0.1}}
    result = solve({"parallel": ["a", "b"]}, dict.fromkeys("ab", rate(1e-4)), common_causes=causes)
    assert result.reliability == near(math.exp(-0.01) * (1 - (1 - math.exp(-0.09)) ** 2), 1e-12)
    assert result.mean_life_h == near(2e4 - 1e4 / 1.9)
    assert [row.members for row in result.cut_sets] == [("flood",), ("a", "b")]


def test_availability_and_the_coefficients_of_use():
    result = alone(rate(1e-3, 50), 200, maintenance={"planned_downtime": "876 h"})
    assert result.reliability == near(math.exp(-0.2))
    assert result.repair.availability == near(1 / 1.05)
    assert result.repair.operational_availability == near(math.exp(-0.2) / 1.05)
    assert (result.planned_use, result.repair.technical_use) == near((0.9, 0.9 / 1.05))


def test_a_repaired_pair_against_its_markov_chain():
    repair = solve({"parallel": ["a", "b"]}, dict.fromkeys("ab", rate(1e-3, 20))).repair
    assert repair.unavailability == near((1e-3 / 0.051) ** 2)
    assert (repair.mean_up_time_h, repair.mean_down_time_h) == near(((2e-3 + 0.05) / 2e-6, 10))


def test_a_repaired_cold_standby_follows_erlangs_loss_formula():
    repair = solve({"standby": list("abcd"), "needs": 2}, dict.fromkeys("abcd", rate(1e-3, 100))).repair
    assert repair.unavailability == near(stats.poisson.pmf(3, 0.2) / stats.poisson.cdf(3, 0.2))
    assert repair.mean_down_time_h == near(100 / 3)


def test_a_repaired_standby_whose_spare_may_not_start():
    repair = solve({"standby": ["a", "b"], "start_probability": 0.8}, dict.fromkeys("ab", rate(1e-3, 100))).repair
    # The balance of flows across the cuts between 0, 1 and 2 units failed.
    one = 1e-3 / 0.01
    two = (0.2e-3 + one * 1e-3) / 0.02
    assert repair.unavailability == near(two / (1 + one + two))


def test_no_availability_while_a_part_lacks_its_repair_time():
    result = solve({"series": ["a", "b"]}, {"a": rate(1e-3, 10), "b": rate(1e-3)})
    assert result.repair is None
    assert "repair_time" in result.warnings[0] and "'b'" in result.warnings[0]


def lognormal_rate(quantile, mean=1e-4, error_factor=3):
    sigma = math.log(error_factor) / NormalDist().inv_cdf(0.95)
    return mean * math.exp(sigma * NormalDist().inv_cdf(quantile) - sigma**2 / 2)


@pytest.mark.parametrize(("block", "samples"), [("parallel", 50_000), ("standby", 400)])
def test_parts_of_one_type_share_their_uncertain_rate(block, samples):
    parts = {"a": rate(1e-4, error_factor=3), "b": {"like": "a"}}
    bounds = solve({block: ["a", "b"]}, parts, monte_carlo={"samples": samples}).bounds
    for found, quantile in ((bounds.probability_low, 0.05), (bounds.probability_high, 0.95)):
        error = 3 * math.sqrt(0.05 * 0.95 / samples)
        hazards = [1000 * lognormal_rate(quantile + side) for side in (-error, error)]
        low, high = (stats.gamma.cdf(x, 2) if block == "standby" else math.expm1(-x) ** 2 for x in hazards)
        assert low < found < high


def test_the_bounds_cover_nine_in_ten_simulated_systems():
    parts = dict.fromkeys("abc", rate(1e-4, error_factor=3))
    case = {"block": {"series": ["a", "pair"]}, "parts": parts, "inner": {"pair": {"parallel": ["b", "c"]}}}
    bounds = solve(**case).bounds
    shares = np.random.default_rng(5).uniform(size=(3, 4000))
    a, b, c = -np.expm1(-1000 * np.vectorize(lognormal_rate)(shares))
    failures = a + (1 - a) * b * c
    assert 0.875 < np.mean((bounds.probability_low < failures) & (failures < bounds.probability_high)) < 0.925
    assert solve(**case).bounds == bounds
    assert solve(**case, monte_carlo={"seed": 1}).bounds != bounds
