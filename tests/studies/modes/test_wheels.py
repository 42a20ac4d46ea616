"""`modes` on wheels from CAD, its report and its window."""

import math
from pathlib import Path

import pytest
from bladed_discs import mesh_case, ribbed_sector
from stress_cases import sector_case
from virtual_screen import on_linux, seen_on_screen

import romashka

ROOT = Path(__file__).parents[3]


@pytest.mark.slow
def test_the_daisy_cut_clears_the_shipped_resonance(tmp_path):
    result = romashka.modes(ROOT / "cases" / "resonance.toml")
    plain, daisy = result.results
    assert (plain.verdict, daisy.verdict) == ("resonance", "clear")
    assert plain.crossings[0].kind.startswith("rim panel")
    assert [(one.order, one.change) for one in daisy.crossing_changes] == [(32, "goes")]
    panels = [one.change_percent for one in daisy.shifts if one.kind.startswith("rim panel")]
    assert min(panels) > max(one.change_percent for one in daisy.shifts if one.number == 1)
    assert plain.crossings[0].stress.goodman_safety_factor < 1 < daisy.crossings[0].stress.least_goodman_safety_factor
    (cut,) = daisy.balance.events
    lighter = plain.balance.rotor_mass_kg - daisy.balance.rotor_mass_kg
    assert cut.mass_kg * daisy.blade_count == pytest.approx(lighter, rel=0.03)
    assert cut.force_n == pytest.approx(cut.mass_kg * cut.radius_mm / 1e3 * (6600 * math.tau / 60) ** 2)
    page = (result.save(tmp_path / "out") / "report.html").read_text(encoding="utf-8")
    assert all(word in page for word in ("Campbell", "SAFE", "Goodman diagram", "Coriolis", "one panel alone"))


@pytest.mark.slow
def test_a_body_of_revolution_gets_its_true_nodal_diameters(tmp_path):
    """The plate of SDLS04 as a whole solid. It is solved as a thin sector, whose waves each hold many diameters."""
    case = sector_case(tmp_path, [(100, 0), (200, 0), (200, 1), (100, 1)], sectors=1, support="fixed")
    del case["geometry"]["sectors"]
    settings = {"count": 1, "speeds": ["0 rpm"], "engine_orders": [14]}
    result = romashka.modes(case | {"modes": settings}, overrides={"load.speed": "1000 rpm"})
    assert [row.nodal_diameters for row in result.modes] == [*range(7), 14]
    stiffer = math.sqrt(210 / 7850 / (200 / 7800))
    expected = [stiffer * hertz for hertz in (79.26, 81.09, 89.63, 112.79)]
    assert [row.frequencies_hz[0] for row in result.modes[:4]] == pytest.approx(expected, rel=0.02)
    assert result.modes[-1].frequencies_hz[0] > 4 * result.modes[6].frequencies_hz[0]
    assert {one.nodal_diameters for one in result.results[0].crossings} == {14}


@on_linux
@pytest.mark.slow
def test_the_window_moves_the_chosen_mode(needs, tmp_path):
    mesh = ribbed_sector(7, radial=4, around=3)[0].mesh
    folder = romashka.modes(mesh_case(tmp_path, mesh.points, mesh.cells, {"sectors": 7})).save(
        tmp_path / "out", report=False
    )
    seen = seen_on_screen(needs, ROOT / "tests" / "support" / "drive_mode_window.py", folder)
    assert seen["moving"] > 3
    assert seen["still"] == 1
    assert any(text.startswith("2 ND, mode 1") for text in seen["texts"])
