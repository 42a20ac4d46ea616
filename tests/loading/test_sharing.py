"""Materials share a solve, and states are rescaled, only where the answer is the same as a solve of its own."""

import numpy as np
import pytest
from loaded_discs import DISC, FIT, STEEL

from romashka.materials.library import find_material
from romashka.studies.loading import solve
from romashka.studies.loading.case import Load, Support
from romashka.studies.loading.scaling import can_rescale, rescale

SPIN, FIXED = Load.model_validate({"speed": "9000 rpm"}), Support()


def assert_same(state, expected):
    for field in ("displacement", "stress", "utilisation", "mass", "polar_inertia"):
        values = getattr(expected, field)
        assert getattr(state, field) == pytest.approx(values, abs=1e-5 * np.abs(values).max())
    assert state.spread == pytest.approx(expected.spread, abs=1e-5 * expected.von_mises.max())


@pytest.mark.parametrize(
    ("load", "support", "matrices"),
    [
        ({}, {}, 2),
        ({"temperature": "150 °C", "torque": "30 N*m"}, FIT | {"shaft_material": "Inconel 718"}, 2),
        ({"inlet_temperature": "30 °C", "outlet_temperature": "300 °C"}, FIT, 3),
    ],
)
def test_shared_solves_equal_separate_ones(monkeypatch, load, support, matrices):
    materials = [find_material(name) for name in ("30ХН2МФА", "Ti64", "13Cr4Ni", "Inconel 718")]
    case = Load.model_validate({"speed": "6000 rpm"} | load), Support.model_validate(support)
    separate = [solve.solve_wheel(DISC, None, [material], *case)[0] for material in materials]
    made, system = [], solve.StaticSystem
    monkeypatch.setattr(solve, "StaticSystem", lambda *model: made.append(model) or system(*model))
    for state, expected in zip(solve.solve_wheel(DISC, None, materials, *case), separate, strict=True):
        assert_same(state, expected)
    assert len(made) == matrices


def test_a_rescaled_state_equals_a_solved_one():
    (state,) = solve.solve_wheel(DISC, None, [STEEL], SPIN, FIXED)
    other = find_material("carbon-magnesium"), Load.model_validate({"speed": "4000 rpm"}), FIXED
    assert_same(rescale(state, *other), solve.solve_wheel(DISC, None, [other[0]], *other[1:])[0])


def test_what_is_not_in_proportion_is_not_rescaled():
    (state,) = solve.solve_wheel(DISC, None, [STEEL], SPIN, FIXED)
    assert not can_rescale(state, find_material("Ti64"), SPIN, FIXED)
    assert not can_rescale(state, STEEL, SPIN, Support(kind="free"))
    assert not can_rescale(state, STEEL, SPIN, Support.model_validate(FIT))
    assert not can_rescale(state, STEEL, SPIN.model_copy(update={"torque": 1.0}), FIXED)
