"""Block diagrams and trees as a user meets them: the shipped cases, variants, fitted laws, refusals and reports."""

import math
import subprocess
import sys
from pathlib import Path

import pytest

from romashka import RomashkaError, blocks, fit, tree

CASES = Path(__file__).resolve().parents[3] / "cases"
RATE = {"failure_rate": "1e-4 1/h"}
PAIR = {"mission_time": "1000 h", "blocks": {"top": {"series": ["a", "b"]}}, "parts": {"a": RATE, "b": RATE}}


def test_the_station_by_hand():
    def station(units, nitrogen):
        compression = 0.8**3 * 0.90112 * 0.8**2 * nitrogen * units
        return 0.8 * (1 - 0.2 * (1 - compression))

    result = blocks(CASES / "station.toml")
    mixed = 1 - (1 - 0.64**2) * 0.36
    assert result.reliability == pytest.approx(station(mixed, 0.8))
    expected = [station(1 - 0.36**2, 0.8), station(mixed, 0.96)]
    assert [variant.gain for variant in result.variants] == pytest.approx([r - result.reliability for r in expected])
    assert {block.name: block.weakest_member for block in result.blocks}["compression"] == "shop"
    assert result.warnings == ()


def test_doubling_one_block_gains_a_factor_of_1_2():
    result = blocks(CASES / "unit.toml")
    assert result.variants[0].reliability / result.reliability == pytest.approx(1.2)
    assert len(result.weakest_links) == 7


def test_a_variant_or_override_replaces_the_way_a_thing_is_described():
    weibull = {"law": {"kind": "weibull", "shape": 2, "scale": "2000 h"}, "age": "0 h"}
    case = PAIR | {"parts": {"a": weibull, "b": RATE}}
    case["variants"] = {
        "doubled": {"blocks": {"top": {"parallel": ["a", "b"]}}},
        "plain": {"parts": {"a": {"reliability": 0.5}}},
        "steeper": {"parts": {"a": {"law": {"shape": 3}}}},
        "other-law": {"parts": {"a": {"law": {"kind": "lognormal", "median": "1000 h", "shape": 1}}}},
    }
    a, b = math.exp(-0.25), math.exp(-0.5)
    result = blocks(case, overrides={"parts.b.mean_life": "2000 h"})
    expected = [a + b - a * b, 0.5 * b, math.exp(-0.125) * b, 0.5 * b]
    assert [variant.reliability for variant in result.variants] == pytest.approx(expected)


@pytest.mark.parametrize("place", ["lives.csv", "fitted", "fitted\\results.json"])
def test_a_fitted_law_as_a_part(tmp_path, place):
    (tmp_path / "lives.csv").write_text("time (days)\n10\n20\n30\n60\n80\n")
    fit(tmp_path / "lives.csv").save(tmp_path / "fitted", report=False)
    text = f"system = 'a'\nmission_time = '480 h'\nparts.a.law = {{ fit = '{place}', kind = 'exponential' }}"
    (tmp_path / "case.toml").write_text(text)
    assert blocks(tmp_path / "case.toml").reliability == pytest.approx(math.exp(-20 / 40))


def test_a_forgotten_part_is_reported():
    assert "'spare'" in blocks(PAIR, overrides={"parts.spare.reliability": 0.5}).warnings[0]


def test_a_misspelt_house_event_is_reported():
    assert "'wintr'" in tree(CASES / "unit-trip.toml", overrides={"houses.wintr": False}).warnings[0]


def link(start, end):
    return {"from": start, "to": end, "through": "a"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"blocks.top.series": ["a", "loop"], "blocks.loop.parallel": ["b", "top"]}, "cycle: .*loop -> top"),
        ({"blocks.top.series": ["a", "bb"]}, "'top' holds 'bb'.*Did you mean 'b'"),
        ({"blocks.top.series": []}, "'top': it has no members"),
        ({"blocks.top.parallel": ["a", "a"]}, "'a' is listed twice"),
        ({"blocks.top": {"needs": 3, "of": ["a", "b"]}}, "3 of 2"),
        ({"blocks.top": {"needs": "32 MW", "of": ["a", "b"]}}, "capacity of 'a': it is missing"),
        ({"blocks.top": {"needs": "32 MW", "of": ["a"]}, "parts.a.capacity": "16 MW"}, "less than the 32 MW"),
        ({"blocks.top": {"needs": "32 MW", "of": ["a"]}, "parts.a.capacity": "40 kg/s"}, "capacity of 'a'.*kg/s"),
        ({"blocks.a.series": ["b"]}, "'a' is given to two things"),
        ({"blocks.top.network": [link("in", "x"), link("x", "out"), link("x", "y")]}, "junction 'y'"),
        ({"blocks.top.network": [link("inlet", "out")]}, "from 'in' to 'out'"),
        ({"parts.a.reliability": 1.2}, r"parts\.a\.reliability.*1\.2"),
        ({"parts.a.failure_rate": "-1 1/h"}, r"parts\.a\.failure_rate"),
        ({"parts.a.failure_rate": 1e-4}, "no unit"),
        ({"parts.a.age": "-5 h"}, r"parts\.a\.age.*-5 h"),
        ({"parts.a": {"reliability": 0.9, "repair_time": "5 h"}}, "repair_time goes with"),
        ({"parts.a": {"reliability": 0.9, "mean_life": "5 h"}}, "exactly one of"),
        ({"parts.a.law": {"kind": "weibull", "shape": 2}}, "takes shape and scale"),
        ({"parts.a.like": "a"}, "itself a copy"),
        ({"mission_time": "-1 h"}, "mission_time.*-1 h"),
        ({"mission_time": None}, "mission_time is missing"),
        ({"common_causes.c": {"of": ["a", "b"], "beta": 0.1}, "parts.b.age": "5 h"}, "'b' differs from 'a'"),
        ({"blocks.top.standby": ["a", "c"], "blocks.c.series": ["a", "b"]}, "'a' is shared.*in series"),
        ({"blocks.top.standby": ["c", "a"], "blocks.c.series": ["a", "b"]}, "'a' is shared"),
        ({"blocks.top.series": ["a", "c"], "blocks.c.standby": ["a", "b"]}, "'a' is shared"),
        ({"blocks.top": {"standby": ["a", "b"], "needs": 2}, "parts.b.mean_life": "5 h"}, "equal members"),
        ({"variants.odd.parts.a.reliability": 7}, "variant 'odd'"),
        ({"gates.g.or": ["a"]}, "use the command tree"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(RomashkaError, match=message):
        blocks(PAIR, overrides=changes)


def test_the_saved_inputs_give_the_same_answer():
    result = tree(CASES / "unit-trip.toml")
    again = tree(result.inputs)
    assert [row.probability for row in (again, *again.variants)] == pytest.approx(
        [row.probability for row in (result, *result.variants)], rel=1e-12
    )


def test_the_command_reports_bad_input(cli):
    outcome = cli("tree", CASES / "unit-trip.toml", "--set", "events.anti-icing.probability=2")
    assert outcome.status == 2
    assert "unit-trip.toml: events.anti-icing.probability" in outcome.stderr


@pytest.mark.slow
def test_a_report_draws_every_kind_of_block_and_keeps_names_as_text(tmp_path):
    odd = "<b>$x_$&"
    case = PAIR | {"parts": dict.fromkeys([*"abcd", odd], RATE)}
    case["blocks"] = {
        "top": {"series": ["net", "spares"]},
        "spares": {"standby": ["c", "d"]},
        "net": {"network": [link("in", odd), link(odd, "out"), link("in", "out") | {"through": "b"}]},
    }
    page = (blocks(case).save(tmp_path) / "report.html").read_text(encoding="utf-8")
    assert "<b>$" not in page and "&lt;b&gt;$x_$&amp;" in page
    assert page.count("<figure") == 4


def test_a_tree_that_cannot_occur_still_gets_its_report(tmp_path):
    result = tree(
        {"gates": {"top": {"and": ["a", "h"]}}, "events": {"a": {"probability": 0.1}}, "houses": {"h": False}}
    )
    assert (result.probability, result.minimal_cut_set_count, result.importances) == (0, 0, ())
    assert "never occurs" in (result.save(tmp_path) / "report.html").read_text(encoding="utf-8")


def test_a_small_system_loads_no_heavy_package():
    script = f"import romashka, sys; romashka.blocks({str(CASES / 'unit.toml')!r}); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numba", "scipy", "matplotlib", "gmsh", "vtkmodules"} & set(loaded)
