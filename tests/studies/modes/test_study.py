"""`modes` on small given meshes."""

import json
import math

import numpy as np
import pytest
from bladed_discs import STEEL_TABLE, mesh_case, ribbed_sector
from calculix_decks import frequencies, solve_deck

import romashka
from romashka import RomashkaError
from romashka.geometry.sectors import whole_wheel
from romashka.mechanics.vibration.harmonics import aliased_diameters
from romashka.post.files.mode_shapes import read_shapes
from romashka.studies.impeller.case import read_variants
from romashka.studies.impeller.wheel import prepare_wheel
from romashka.studies.modes.solving import case_separation


@pytest.fixture
def case(tmp_path):
    mesh = ribbed_sector(7, radial=4, around=3)[0].mesh
    return mesh_case(tmp_path, mesh.points, mesh.cells, {"sectors": 7})


@pytest.fixture
def fine_case(tmp_path):
    """For comparisons with four-point integration, which differs from ours on coarse curved elements."""
    mesh = ribbed_sector(7, radial=12, around=8)[0].mesh
    return mesh_case(tmp_path, mesh.points, mesh.cells, {"sectors": 7})


def listed(result):
    return [row.frequencies_hz for row in result.modes]


def test_rows_run_by_speed_and_then_by_nodal_diameters(case):
    result = romashka.modes(case | {"modes": {"count": 2, "speeds": ["0 rpm", "100 Hz"]}})
    assert [(row.speed_rpm, row.nodal_diameters) for row in result.modes] == [
        (s, d) for s in (0, 6000) for d in range(4)
    ]
    assert all(len(row) == 2 and row[0] < row[1] for row in listed(result))
    assert any("Coriolis" in text for text in result.assumptions)


@pytest.mark.slow
def test_calculix_finds_the_same_frequencies_on_our_deck(fine_case, tmp_path, needs):
    case = fine_case | {"load": {"speed": "15000 rpm"}}
    romashka.export(case, tmp_path / "deck.inp", modes=3)
    solve_deck(needs("ccx"), tmp_path / "deck.inp")
    theirs = frequencies(tmp_path / "deck.inp")
    for row in romashka.modes(case | {"modes": {"count": 3}}).modes:
        assert row.frequencies_hz == pytest.approx(theirs[row.nodal_diameters], rel=0.005)


@pytest.mark.parametrize("support", ["fixed", "free"])
def test_a_whole_wheel_lists_what_its_sector_does(case, tmp_path, support):
    case |= {"modes": {"count": 2}, "support": {"kind": support}}
    sector = romashka.modes(case)
    mesh = whole_wheel(sector.shapes[0].mesh)
    geometry = mesh_case(tmp_path, mesh.points, mesh.cells, {"full_wheel": True})["geometry"]
    whole = romashka.modes(case | {"geometry": geometry})
    assert (whole.results[0].sectors, whole.results[0].blade_count) == (1, 7)
    assert np.array(listed(whole)) == pytest.approx(np.array(listed(sector)), rel=2e-4)


def test_a_whole_wheel_has_the_resonant_stress_of_its_sector(case, tmp_path):
    excitation = {"pressure": "1 kPa", "damping": "0.5 %"}
    case["modes"] = {"engine_orders": [5], "operating_range": ["2000 rpm", "9000 rpm"], "excitation": excitation}
    sector = romashka.modes(case)
    mesh = whole_wheel(sector.shapes[0].mesh)
    geometry = mesh_case(tmp_path, mesh.points, mesh.cells, {"full_wheel": True})["geometry"]
    ours, whole = sector.results[0].crossings[0], romashka.modes(case | {"geometry": geometry}).results[0].crossings[0]
    assert (ours.verdict, ours.nodal_diameters, whole.nodal_diameters) == ("resonance", 2, 2)
    assert whole.stress.alternating_mpa == pytest.approx(ours.stress.alternating_mpa, rel=0.01)
    assert whole.stress.amplitude_mm == pytest.approx(ours.stress.amplitude_mm, rel=0.01)


def test_orders_drive_the_diameters_of_the_textbook_rule():
    assert [int(aliased_diameters(order, 13)) for order in (1, 6, 7, 13, 16, 19, 38)] == [1, 6, 6, 0, 3, 6, 1]


def test_a_crossing_counts_only_when_the_shape_matches(case):
    case["modes"] = {"engine_orders": [9], "operating_range": ["500 rpm", "9000 rpm"]}
    (wheel,) = romashka.modes(case).results
    assert wheel.verdict == "resonance"
    assert {one.nodal_diameters for one in wheel.crossings} == {2}
    assert any(one.nodal_diameters != 2 and 100 < one.frequency_hz < 1300 for one in wheel.curves)
    speed = wheel.crossings[0].crossing_speed_rpm
    there = romashka.modes(case, overrides={"modes.speeds": [f"{speed} rpm"]}).modes[2]
    assert there.frequencies_hz[0] == pytest.approx(9 * speed / 60, rel=1e-3)


def test_the_separation_is_least_at_the_end_of_the_range(case):
    case["modes"] = {"engine_orders": [2], "speeds": ["6300 rpm"]}
    result = romashka.modes(case)
    expected = result.modes[2].frequencies_hz[0] / (2 * 6300 / 60) - 1
    assert result.results[0].least_separation_percent == pytest.approx(100 * expected, rel=1e-6)
    (variant,) = read_variants(case)
    found = case_separation(variant, prepare_wheel(variant), variant.case.found_materials()[0])
    error = result.results[0].crossings[0].mesh_error_percent / 100
    assert found == pytest.approx((1 + expected) / (1 + error) - 1, rel=1e-3)


def test_a_margin_within_the_mesh_error_is_doubtful(case):
    case["modes"] = {"engine_orders": [2], "operating_range": ["9000 rpm", "14000 rpm"]}
    first = romashka.modes(case).results[0].crossings[0]
    result = romashka.modes(case, overrides={"modes.separation": (first.separation_percent - 0.1) / 100})
    assert result.results[0].verdict == "doubtful"
    assert any("use a finer mesh" in text for text in result.warnings)


def test_the_default_count_passes_the_highest_order_and_a_short_one_warns(case):
    result = romashka.modes(case | {"modes": {"vanes": 45}})
    assert all(row[-1] > 1.1 * 90 * 6300 / 60 for row in listed(result))
    assert not any("reach" in text for text in result.warnings)
    short = romashka.modes(case | {"modes": {"vanes": 45, "count": 1}})
    assert short.results[0].verdict == "incomplete"
    assert any("do not reach past order" in text for text in short.warnings)


def test_a_shrink_fit_is_fixed_until_it_lifts_off_and_then_free(case):
    case["modes"] = {"count": 2, "speeds": ["0 rpm", "20000 rpm"]}
    fit = romashka.modes(case | {"support": {"kind": "shrink-fit", "diametral_interference": "0.01 mm"}})
    fixed, free = (listed(romashka.modes(case | {"support": {"kind": kind}})) for kind in ("fixed", "free"))
    assert np.array(listed(fit)[:4]) == pytest.approx(np.array(fixed[:4]), rel=0.03)  # the fit's own stress remains
    assert np.array(listed(fit)[4:]) == pytest.approx(np.array(free[4:]), rel=1e-3)
    assert any("lifted off" in text for text in fit.warnings)


def test_a_buckled_wheel_is_called_unstable(case):
    case["material"] = {"steel": STEEL_TABLE | {"thermal_expansion": "1e-4 1/K"}}
    case["load"] |= {"inlet_temperature": "20 °C", "outlet_temperature": "400 °C"}
    result = romashka.modes(case)
    assert result.results[0].verdict == "unstable"
    assert min(row[0] for row in listed(result)) == 0
    assert any("loses all its stiffness" in text for text in result.warnings)


def test_a_ply_that_is_the_same_every_way_rings_as_the_metal_does(fine_case):
    constants = dict.fromkeys(("youngs_modulus_1", "youngs_modulus_2"), "200 GPa")
    constants |= {"shear_modulus_12": f"{200 / 2.6} GPa", "poisson_ratio_12": 0.3, "poisson_ratio_23": 0.3}
    constants |= {f"{way}_strength_{axis}": "500 MPa" for way in ("tensile", "compressive") for axis in (1, 2)}
    ply = {"density": "7800 kg/m^3", "axes": "polar", "ply": constants | {"shear_strength_12": "300 MPa"}}
    both = {"materials": ["steel", "ply"], "material": {"steel": STEEL_TABLE, "ply": ply}, "modes": {"count": 1}}
    result = romashka.modes(fine_case | both)
    assert np.array(listed(result)[4:]) == pytest.approx(np.array(listed(result)[:4]), rel=0.005)
    assert "laminate" in result.results[1].fatigue_note


def test_a_wheel_at_rest_is_not_excited(case, tmp_path):
    result = romashka.modes(case, overrides={"load.speed": "0 rpm"})
    assert (result.results[0].verdict, result.results[0].balance) == ("not excited", None)
    assert "Interference" in (result.save(tmp_path / "out") / "report.html").read_text(encoding="utf-8")


def test_the_balance_follows_the_grade(case):
    balance = {"grade": "6.3 mm/s", "rotor_mass": "500 kg", "lost_mass": "100 g"}
    check = romashka.modes(case | {"modes": {"balance": balance}}).results[0].balance
    assert check.permissible_unbalance_g_mm == pytest.approx(9549.3 * 6.3 * 500 / 6300, rel=1e-4)
    assert check.events[0].force_n == pytest.approx(0.1 * 0.2 * (6300 * math.tau / 60) ** 2)


def test_saved_shapes_come_back_and_a_damaged_file_is_refused(case, tmp_path):
    result = romashka.modes(case)
    folder = result.save(tmp_path / "out", report=False)
    path = folder / json.loads((folder / "results.json").read_text())["results"][0]["shapes_file"]
    shapes = read_shapes(path)
    assert [mode.hertz for mode in shapes.modes] == [curve.frequency_hz for curve in result.results[0].curves]
    mode = next(mode for mode in shapes.modes if mode.diameters == 2)
    axial, (first, second) = shapes.standing_wave(mode)[1][..., 2], shapes.mesh.ties.T
    assert axial[:, second] == pytest.approx(np.roll(axial, -1, axis=0)[:, first], abs=1e-7)
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(RomashkaError, match="damaged"):
        read_shapes(path)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"count": 0}, "modes.count"),
        ({"count": 1000}, "modes.count"),
        ({"speeds": [6000]}, r"modes.speeds\[1\]"),
        ({"vanes": [2.5]}, "modes.vanes"),
        ({"vane": 3}, "modes: the key 'vane'"),
        ({"operating_range": ["7000 rpm", "5000 rpm"]}, "modes.operating_range"),
        ({"excitation": {"pressure": "1 kPa"}}, "modes.excitation.damping is missing"),
        ({"balance": {"lost_radius": "100 mm"}}, "modes.balance"),
        ({"balance": {"lost_mass": "1 g", "lost_radius": "1 m"}}, "modes.balance.lost_radius"),
    ],
)
def test_a_bad_table_is_refused_by_file_and_key(case, table, words):
    with pytest.raises(RomashkaError, match=f"^the case: {words}"):
        romashka.modes(case | {"modes": table})
