"""Known answers at the edges: tiny probabilities, huge counts, deep and wide structures, and the node budget."""

import json
import math

import pytest
from scipy.stats import binom

from romashka import RomashkaError, blocks, tree


def exact(value):
    return pytest.approx(value, rel=1e-12, abs=0)


def fault_tree(gates, probabilities, **keys):
    return tree({"gates": gates, "events": {name: {"probability": p} for name, p in probabilities.items()}, **keys})


def k_of_n(need, count, reliability=0.8):
    parts = {f"p{n}": {"reliability": reliability} for n in range(count)}
    return blocks({"blocks": {"all": {"needs": need, "of": list(parts)}}, "parts": parts})


def test_four_of_six_filters_is_not_the_parallel_formula():
    assert k_of_n(4, 6).reliability == exact(0.90112)


def test_a_shared_event_is_counted_once():
    gates = {"top": {"and": ["left", "right"]}, "left": {"or": ["a", "b"]}, "right": {"or": ["a", "c"]}}
    assert fault_tree(gates, {"a": 0.1, "b": 0.2, "c": 0.3}).probability == exact(0.154)


def test_three_of_four_rare_events():
    result = fault_tree({"top": {"at_least": 3, "of": list("abcd")}}, dict.fromkeys("abcd", 1e-5))
    assert result.probability == exact(3.99997e-15)


def test_a_reliability_close_to_one_keeps_its_digits():
    assert k_of_n(1, 3, 0.999999999).probability == exact(1e-27)


def test_a_tiny_importance_beside_a_large_probability():
    gates = {"top": {"or": ["rare", "common"]}, "rare": {"and": ["a", "b", "c"]}, "common": {"and": list("wxyz")}}
    result = fault_tree(gates, dict.fromkeys("abc", 1e-9) | dict.fromkeys("wxyz", 0.7))
    assert {row.name: row.birnbaum for row in result.importances}["a"] == exact(1e-18 * (1 - 0.7**4))


def test_an_event_in_every_cut_has_an_infinite_reduction_worth():
    result = fault_tree({"top": {"and": ["a", "any"]}, "any": {"or": ["b", "c"]}}, dict.fromkeys("abc", 0.1))
    first, second, _ = json.loads(json.dumps(result.to_dict(), allow_nan=False))["importances"]
    assert (first["name"], first["risk_reduction_worth"], first["risk_reduction_is_infinite"]) == ("a", None, True)
    assert second["risk_reduction_worth"] == exact(1.9)


def test_counts_beyond_a_float_are_exact():
    result = k_of_n(60, 120, 0.5)
    assert result.minimal_path_set_count == math.comb(120, 60)
    assert result.minimal_cut_set_count == math.comb(120, 61)
    assert result.reliability == exact(binom.sf(59, 120, 0.5))


def test_a_tree_far_deeper_than_the_recursion_limit():
    depth, expected = 1500, 0.3
    gates = {f"g{n}": {("or", "and")[n % 2]: [f"g{n + 1}", f"e{n}"]} for n in range(depth)}
    for n in reversed(range(depth)):
        expected = 0.3 * expected if n % 2 else 0.3 + 0.7 * expected
    result = fault_tree(gates, {f"e{n}": 0.3 for n in range(depth)} | {f"g{depth}": 0.3})
    assert result.probability == exact(expected)
    assert result.minimal_cut_set_count == depth // 2 + 1


def test_the_bridge_network():
    ends = {"a": ("in", "x"), "b": ("in", "y"), "c": ("x", "y"), "d": ("x", "out"), "e": ("y", "out")}
    links = [{"from": start, "to": end, "through": name, "both_ways": True} for name, (start, end) in ends.items()]
    result = blocks({"blocks": {"bridge": {"network": links}}, "parts": {name: {"reliability": 0.9} for name in ends}})
    assert result.reliability == exact(2 * 0.9**2 + 2 * 0.9**3 - 5 * 0.9**4 + 2 * 0.9**5)
    assert {"".join(row.members) for row in result.cut_sets} == {"ab", "de", "ace", "bcd"}


def test_capacities_in_different_units_add_up_despite_rounding():
    capacities = {"a": "1000 m^3/h", "b": "24000 m^3/day", "c": "1000 m^3/h"}
    parts = {name: {"reliability": 0.8, "capacity": capacity} for name, capacity in capacities.items()}
    assert blocks({"blocks": {"all": {"needs": "3000 m^3/h", "of": list(parts)}}, "parts": parts}).reliability == exact(
        0.512
    )


def test_the_node_budget_stops_a_tree_and_says_so(shared):
    with pytest.raises(RomashkaError, match=r"baobab1\.xml.*budget of 500 nodes.*node_budget"):
        tree(shared / "data/fault-trees/baobab1.xml", overrides={"node_budget": 500})


def test_a_tight_budget_is_met_by_dropping_spent_nodes(shared):
    """Its diagram takes over 200,000 nodes to make in any order tried, and a tenth of that in the end."""
    result = tree(shared / "data/fault-trees/das9601.xml", overrides={"node_budget": 120_000})
    assert result.probability == pytest.approx(0.0042344, rel=1e-5)


def test_sets_that_outgrow_the_budget_are_left_out_and_the_rest_stays(shared):
    result = tree(shared / "data/fault-trees/jbd9601.xml", overrides={"node_budget": 40_000})
    assert (result.probability, result.minimal_cut_set_count) == (pytest.approx(0.755091, rel=1e-5), 14007)
    assert result.minimal_path_set_count is None
    assert "paths outgrew node_budget" in result.warnings[0]


def test_a_tree_that_needs_the_race_of_orders(shared):
    result = tree(shared / "data/fault-trees/edf9202.xml")
    assert (result.probability, result.minimal_cut_set_count) == (pytest.approx(0.781302, rel=1e-5), 130112)
