from math import inf, prod

import pytest
from brute_force_systems import Truth, diagrams, occurs, trees, works
from hypothesis import given

from romashka import blocks, tree
from romashka.reliability.systems import diagram
from romashka.reliability.systems.lazy_compiling import InterpreterBudget


@pytest.fixture(autouse=True, params=["plain", pytest.param("compiled", marks=pytest.mark.slow)])
def speed(request, monkeypatch):
    monkeypatch.setattr(InterpreterBudget, "seconds_left", inf if request.param == "plain" else 0.0)
    if request.param == "compiled":
        monkeypatch.setattr(diagram, "_SMALL_DIAGRAM", 0)


def close(expected, absolute=0.0):
    return pytest.approx(float(expected), rel=1e-11, abs=absolute)


def assert_equal(result, truth):
    failure = truth.probability()
    assert result.probability == close(failure)
    assert result.reliability == close(1 - failure)
    cuts = truth.cuts()
    assert result.minimal_cut_set_count == len(cuts)
    assert {frozenset(row.members) for row in result.cut_sets} == cuts
    if result.minimal_path_set_count is not None:
        assert result.minimal_path_set_count == len(truth.paths())
        assert {frozenset(row.members) for row in result.path_sets} == truth.paths()
    for row in result.importances:
        if_sound, if_failed = truth.probability(**{row.name: 0}), truth.probability(**{row.name: 1})
        # A difference is worked out to 30 digits of its terms; with negation, terms of both signs are then summed.
        noise = (1e-29 if result.minimal_path_set_count is not None else 1e-15) * float(max(if_sound, if_failed))
        assert row.birnbaum == close(if_failed - if_sound, noise)
        assert row.risk_reduction_is_infinite == (failure > 0 and if_sound == 0)
        if failure:
            assert row.fussell_vesely == close((failure - if_sound) / failure, noise / failure * row.probability)
            assert row.risk_achievement_worth == close(if_failed / failure)
            assert row.risk_reduction_worth == (close(failure / if_sound) if if_sound else None)


def truth_of(case):
    probabilities = {name: event["probability"] for name, event in case["events"].items()}
    return Truth(probabilities, lambda failed: occurs(case, case["top"], failed))


@given(trees())
def test_monotone_trees(case):
    result = tree(case)
    assert result.minimal_path_set_count is not None
    assert_equal(result, truth_of(case))


@given(trees(("and", "or", "of", "not", "xor")))
def test_trees_with_negation(case):
    assert_equal(tree(case), truth_of(case))


@given(diagrams())
def test_block_diagrams(case):
    probabilities = {name: part["failure_probability"] for name, part in case["parts"].items()}
    assert_equal(blocks(case), Truth(probabilities, lambda failed: not works(case, case["system"], failed)))


@given(trees())
def test_a_short_list_holds_the_likeliest_cuts(case):
    truth = truth_of(case)
    expected = sorted((float(prod(truth.chances[name] for name in cut)) for cut in truth.cuts()), reverse=True)
    listed = tree(case | {"sets_listed": 3}).cut_sets
    assert [row.probability for row in listed] == [close(value) for value in expected[:3]]
