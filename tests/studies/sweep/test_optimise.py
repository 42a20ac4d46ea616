import numpy as np
import pytest
import tomli_w
from reference_wheel import DUTY
from stress_cases import disc_stresses

import romashka
from romashka.studies.modes import solving
from romashka.studies.optimise.search import Problem, Search
from romashka.studies.optimise.surrogate import Reading, Score

DENSITY = "material.test steel.density"


def search(cost, size=2, excess=None, fits=lambda place: True, error=0.01, seed=0, budget=24):
    noise = np.random.default_rng(1)

    def solve(places):
        assert all(map(fits, places))
        return [
            Score(Reading(cost(x) + noise.normal(0, error / 2), error), (Reading(excess(x), 0.002),) if excess else ())
            for x in places
        ]

    found = Search(Problem(size, lambda place: place.round(2), fits, solve), seed)
    ending = found.run(None, budget, 2)
    return found, ending, found.places[found.ranking()[0]]


def test_a_noisy_bowl_is_found_to_its_error_bar_and_the_search_is_seeded():
    def bowl(place):
        return ((place - [0.3, 0.8]) ** 2).sum()

    found, ending, best = search(bowl)
    assert (bowl(best) < 0.01, ending) == (True, "settled")
    assert np.array_equal(found.places[:8], search(bowl, budget=12)[0].places[:8])


def test_a_limit_holds_the_optimum_on_its_edge():
    """The least x + y with xy ≥ 1/4 is 1."""
    best = search(np.sum, excess=lambda place: 0.25 - place.prod(), budget=16)[2]
    assert best.prod() >= 0.25
    assert best.sum() == pytest.approx(1, abs=0.03)


def test_no_solve_is_spent_on_a_wheel_that_cannot_be_built():
    best = search(lambda place: -place[0], size=1, fits=lambda place: place[0] <= 0.62, budget=10)[2]
    assert best[0] == pytest.approx(0.62, abs=0.02)


def test_noise_alone_is_not_chased():
    found, ending, _ = search(lambda place: 0.0, budget=40)
    assert (ending, len(found.places) <= 14) == ("settled", True)


def optimised(disc, goal, bounds, **limits):
    return disc | {"optimise": {"goal": goal, "bounds": bounds, "limits": limits, "max_designs": 8}}


@pytest.mark.slow
def test_the_winner_is_confirmed_written_and_resumed(disc, cli, tmp_path, in_process):
    """A disc's allowed speed goes as the root of strength over density, and its mass with the density."""
    case = optimised(disc, "allowed-speed", {DENSITY: ["2000 kg/m^3", "9000 kg/m^3"]}, safety_factor=2)
    (tmp_path / "case.toml").write_text(tomli_w.dumps(case))
    first = cli("optimise", "case.toml", "--json", "--out", "out").json
    best, expected = first["best"], 14000 * (600 / disc_stresses(50, 50, 150)[1] * 7850 / 2000) ** 0.5
    assert (first["verdict"], first["start"]["status"]) == ("improved", "outside-limits")
    assert (best["values"], best["row"]["peak_status"]) == ({DENSITY: "2000 kg/m^3"}, "converged")
    assert best["goal_value"] == pytest.approx(expected, rel=0.005)
    assert romashka.run(tmp_path / "out" / "best.toml").results[0].allowed_speed_rpm == pytest.approx(
        best["goal_value"]
    )
    assert (tmp_path / "out" / "best.step").read_bytes().startswith(b"ISO-10303-21")
    in_process.clear()
    assert cli("optimise", "case.toml", "--json", "--out", "out", "--no-report").json == first
    assert not in_process


def test_a_gain_within_the_error_bar_keeps_the_wheel_as_it_stands(disc, in_process):
    result = romashka.optimise(optimised(disc, "peak-stress", {DENSITY: ["7840 kg/m^3", "7860 kg/m^3"]}))
    assert (result.verdict, result.best) == ("no-gain", result.start)
    assert result.case()["material"]["test steel"]["density"] == "7850 kg/m^3"


def test_limits_that_nothing_keeps_give_no_best_wheel(disc, in_process, tmp_path):
    case = optimised(disc, "mass", {DENSITY: ["7000 kg/m^3", "8000 kg/m^3"]}, tip_growth="0.01 mm")
    result = romashka.optimise(case, overrides={"optimise.max_designs": 4})
    assert (result.verdict, result.best, result.files()) == ("infeasible", None, {})
    assert [check.key for check in result.start.limits if not check.holds] == ["tip_growth"]
    assert "Nearest to the limits" in (result.save(tmp_path) / "report.html").read_text(encoding="utf-8")


def test_a_limit_on_separation_holds_the_search_back(disc, in_process, monkeypatch):
    """The separation is made to fall with the density, to 10 % at 5000 kg/m³."""
    monkeypatch.setattr(solving, "case_separation", lambda variant, wheel, material: material.density / 50_000)
    case = optimised(disc, "mass", {DENSITY: ["2000 kg/m^3", "9000 kg/m^3"]}, separation="10 %")
    best = romashka.optimise(case).best
    assert 5000 <= float(best.values[DENSITY].split()[0]) <= 5300
    assert [check.key for check in best.limits if check.holds] == ["safety_factor", "separation"]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (None, "nothing to optimise"),
        ({"goal": "beauty", "bounds": {"mesh.scale": [1, 2]}}, "peak-stress"),
        ({"bounds": {"geometry.filet_radius": ["5 mm", "9 mm"]}}, "Did you mean 'fillet_radius'"),
        ({"bounds": {"geometry.fillet_radius": [5, 9]}}, "has no unit"),
        ({"bounds": {"geometry.fillet_radius": "5 mm"}}, "two ends"),
        ({"bounds": {"geometry.fillet_radius": ["5 mm", "5 mm"]}}, "two different ends"),
        ({"bounds": {"material.unused.poisson_ratio": [0.2, 0.3]}}, "changes nothing"),
        ({"bounds": {"geometry.fillet_radius": ["50 mm", "90 mm"]}}, "no design within them"),
    ],
)
def test_a_bad_optimisation_is_refused_before_any_solve(in_process, table, words):
    with pytest.raises(romashka.RomashkaError, match=words):
        romashka.optimise({"materials": "30ХН2МФА", "duty": DUTY, "optimise": table})
    assert not in_process
