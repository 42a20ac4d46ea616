"""Materials share a solve, and solutions are rescaled, only where the answer is the same as a solve of its own."""

from dataclasses import replace

import numpy as np
import pytest
from loaded_discs import DISC, STEEL

from romashka import Load, Support, find_material, solve
from romashka.fem import static
from romashka.mechanics.scaling import scaling_family

SPIN, FIXED, FIT = Load(speed="9000 rpm"), Support.fixed(), Support.shrink_fit("0.04 mm")


def assert_same(solution, other):
    state, expected = solution.state, other.state
    for field in ("displacement", "stress", "utilisation", "mass", "polar_inertia"):
        values = getattr(expected, field)
        assert getattr(state, field) == pytest.approx(values, abs=1e-5 * np.abs(values).max())
    assert state.stress_jump == pytest.approx(expected.stress_jump, abs=1e-5 * expected.von_mises.max())
    assert solution.peak.value == pytest.approx(other.peak.value, rel=1e-5)


@pytest.fixture
def matrices(monkeypatch):
    made, system = [], static.StaticSystem
    monkeypatch.setattr(static, "StaticSystem", lambda *model: made.append(model) or system(*model))
    return made


@pytest.mark.parametrize(
    ("load", "support", "count"),
    [
        ({}, FIXED, 2),
        ({"temperature": "150 °C", "torque": "30 N*m"}, Support.shrink_fit("0.04 mm", shaft_material="Inconel 718"), 2),
        ({"inlet_temperature": "30 °C", "outlet_temperature": "300 °C"}, FIT, 3),
    ],
)
def test_shared_solves_equal_separate_ones(matrices, load, support, count):
    materials, load = ["30ХН2МФА", "Ti64", "13Cr4Ni", "Inconel 718"], Load("6000 rpm", **load)
    together = solve(DISC, materials, load, support)
    assert len(matrices) == count
    for solution, material in zip(together, materials, strict=True):
        assert_same(solution, solve(DISC, material, load, support))


def test_unlike_loads_in_one_list_are_each_solved_as_they_are(matrices):
    warm = {"inlet_temperature": "30 °C", "outlet_temperature": "200 °C"}
    loads = [SPIN, Load("3000 rpm"), Load("9000 rpm", **warm), *(Load(n, power="90 kW") for n in (300.0, 900.0))]
    together = solve(DISC, "30ХН2МФА", loads, FIT)
    assert len(matrices) == 4
    for solution, load in zip(together, loads, strict=True):
        assert_same(solution, solve(DISC, "30ХН2МФА", load, FIT))


def test_a_rescaled_solution_equals_a_solved_one():
    other = find_material("carbon-magnesium"), Load(speed="4000 rpm")
    assert_same(solve(DISC, STEEL, SPIN).rescaled(*other), solve(DISC, *other))


def test_what_is_not_in_proportion_is_not_rescaled():
    family = scaling_family(STEEL, SPIN, FIXED)
    assert scaling_family(find_material("Ti64"), SPIN, FIXED) != family != scaling_family(STEEL, SPIN, Support.free())
    assert scaling_family(STEEL, SPIN, FIT) is scaling_family(STEEL, replace(SPIN, torque=1.0), FIXED) is None
