import shutil
from pathlib import Path

import pytest
from stress_cases import sector_case

import romashka
from romashka.studies.sweep.running import plan
from romashka.studies.sweep.running.store import STORE_FILE, Store

TABLE = {"load.speed": ["7000 rpm", "10000 rpm", "14000 rpm"]}


@pytest.fixture
def case(disc, tmp_path):
    shutil.copy(disc["geometry"]["file"], tmp_path / "wheel.brep")
    geometry = disc["geometry"] | {"file": str(tmp_path / "wheel.brep")}
    return disc | {"geometry": geometry, "mesh": {"refine": False}, "sweep": TABLE}


def test_a_torn_line_costs_one_point_and_the_table_stays_the_same(case, tmp_path, in_process):
    first = romashka.sweep(case, folder=tmp_path)
    store = tmp_path / STORE_FILE
    store.write_bytes(store.read_bytes()[:-200])
    second, third = (romashka.sweep(case, folder=tmp_path) for _ in range(2))
    assert [(one.reused_count, one.solve_count) for one in (first, second, third)] == [(0, 1), (2, 1), (3, 0)]
    assert first.to_dict()["results"] == second.to_dict()["results"] == third.to_dict()["results"]


def test_only_what_decides_a_result_makes_a_point_stale(case, tmp_path, in_process, monkeypatch):
    def reused(overrides=None):
        return romashka.sweep(case, folder=tmp_path, overrides=overrides).reused_count

    assert reused() == 0
    assert reused({"title": "Another", "mesh.scale": 1, "mesh.max_time": "1 s", "load.speed": "1 rpm"}) == 3
    assert reused({"sweep.load.speed": ["7000 rpm", "8000 rpm"]}) == 1
    assert reused({"material.test steel.yield_strength": "601 MPa"}) == 0
    assert reused({"service.overspeed": 1.2}) == 0
    assert reused({"support.kind": "fixed"}) == 0
    sector_case(tmp_path, [(50, 0), (151, 0), (151, 10), (50, 10)])
    assert (reused(), reused()) == (0, 3)
    monkeypatch.setattr(plan, "VERSION", "later")
    assert reused() == 0


def test_the_budget_of_time_does_not_shape_a_row(disc, in_process):
    result = romashka.sweep(disc | {"sweep": TABLE, "mesh": {"max_time": "1e-6 s"}})
    assert {row.peak_status for row in result.results} == {"converged"}
    assert any("mesh.max_time is not used" in warning for warning in result.warnings)


def test_a_store_of_format_1_opens(tmp_path):
    shutil.copy(Path(__file__).with_name("points-format-1.jsonl"), tmp_path / STORE_FILE)
    assert Store(tmp_path).find("disc").rows[0].speed_rpm == 7000


def test_a_key_that_changes_nothing_is_pointed_out(case, in_process):
    result = romashka.sweep(case | {"sweep": {"material.test stel.density": ["1000 kg/m^3", "2000 kg/m^3"]}})
    assert "the same case, though material.test stel.density differs" in result.warnings[0]
