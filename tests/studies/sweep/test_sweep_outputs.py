import math
from types import SimpleNamespace

import numpy as np
import openpyxl
import pandas
import pytest
import tomli_w
from reference_wheel import DUTY
from stress_cases import disc_stresses

import romashka
from romashka.studies.sweep.influence import RANKED, rank_influences

TABLE = {
    "load.speed": ["7000 rpm", "200 Hz"],
    "material.test steel.density": ["3925 kg/m^3", "7850 kg/m^3", "-1 kg/m^3"],
}


@pytest.fixture
def case_file(disc, tmp_path):
    case = disc | {"mesh": {"refine": False}, "sweep": TABLE, "variants": {"=<b>x": {"service": {"overspeed": 1.2}}}}
    (tmp_path / "disc.toml").write_text(tomli_w.dumps(case), encoding="utf-8")
    return "disc.toml"


@pytest.mark.slow
def test_the_command_writes_tables_and_a_report_and_counts_failures(cli, case_file, tmp_path, in_process):
    outcome = cli("sweep", case_file, "--out", "out")
    assert "8 of 12 points solved, 4 failed" in outcome.stdout
    assert "Points 3, 6, 9, 12 failed: material.test steel.density" in outcome.stderr
    frame = pandas.read_csv(tmp_path / "out" / "sweep.csv")
    assert frame["load.speed (rpm)"].tolist()[2:4] == [7000, 12000]
    assert frame.status.tolist()[:3] == ["solved", "solved", "failed"]
    assert frame.peak_von_mises_mpa[4] / frame.peak_von_mises_mpa[0] == pytest.approx(2 * (12 / 7) ** 2)
    sheet = openpyxl.load_workbook(tmp_path / "out" / "sweep.xlsx").active
    assert (sheet.max_row, sheet["B13"].value, sheet["B13"].data_type) == (13, "=<b>x", "s")
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert all(title in page for title in ("Influence of the parameters", "Curves", "Maps", "The best points"))
    assert "<b>x" not in page


def test_any_point_opens_as_an_ordinary_case(cli, case_file, tmp_path, in_process):
    row = cli("sweep", case_file, "--json", "--no-report").json["results"][9]
    path = cli("sweep", case_file, "--point", 10).stdout.strip()
    (alone,) = romashka.run(path).results
    assert alone.service.margins[-1].speed_rpm == pytest.approx(12000 * 1.05 * 1.2)
    assert alone.peak_von_mises_mpa == pytest.approx(row["peak_von_mises_mpa"])
    (tmp_path / path).write_text("# edited")
    assert "holds another case" in cli("sweep", case_file, "--point", 10).stderr
    assert "points are 1 to 12" in cli("sweep", case_file, "--point", 13).stderr


@pytest.mark.slow
def test_a_misfit_is_a_row_and_the_rest_go_on(in_process):
    case = {"materials": "30ХН2МФА", "duty": DUTY, "mesh": {"refine": False, "scale": 2}}
    result = romashka.sweep(case | {"sweep": {"geometry.daisy.depth": ["300 mm", "30 mm"]}})
    assert [row["status"] for row in result.table()] == ["failed", "solved"]
    assert "depth" in result.results[0].reason
    assert result.to_dict()["results"][0]["peak_von_mises_mpa"] is None


def made_rows(places, law):
    return [
        SimpleNamespace(values={"a": a, "b": b}, variant="base", material="m", **dict.fromkeys(RANKED, law(a, b)))
        for a, b in places
    ]


def test_on_a_grid_the_shares_are_the_first_order_sobol_indices():
    """ln y = a + 2b + ab at a, b = ±1 has the variances 1, 4 and 1."""
    rows = made_rows([(a, b) for a in (-1, 1) for b in (-1, 1)], lambda a, b: math.exp(a + 2 * b + a * b))
    first, second = rank_influences(["a", "b"], rows)[:2]
    assert (first.key, first.share, second.share) == ("b", pytest.approx(4 / 6), pytest.approx(1 / 6))


def test_a_sample_gives_a_power_law_back_and_confounded_keys_get_no_ranking():
    places = np.random.default_rng(0).uniform(1, 2, (20, 2))
    first, second = rank_influences(["a", "b"], made_rows(places.tolist(), lambda a, b: a * b**2))[:2]
    spans = places.max(axis=0) / places.min(axis=0)
    assert (first.ratio, second.ratio) == pytest.approx((spans[1] ** 2, spans[0]))
    assert rank_influences(["a", "b"], made_rows([(a, 2 * a) for a in range(1, 9)], lambda a, b: a * b)) == ()


def test_a_sweep_of_one_number_finds_where_the_wheel_stops_holding(disc, in_process):
    """Stress goes with the density, so the straight line is exact."""
    densities = {"material.test steel.density": ["5000 kg/m^3", "10000 kg/m^3", "20000 kg/m^3"]}
    result = romashka.sweep(disc | {"sweep": densities, "service": {"required_safety_factor": 1.5}})
    (text,) = (block.text for block in result.summary() if "holds at" in getattr(block, "text", ""))
    assert "= 5000 kg/m^3, and not at 10000 kg/m^3" in text
    exact = 7850 * 600 / 1.5 / disc_stresses(50, 50, 150)[1]
    assert 0.97 * exact < float(text.split("at about ")[1].split()[0]) < 1.005 * exact
