import math

import numpy as np
import pytest
from stress_cases import POISSON, disc_stresses, sector_case

import romashka
from romashka.mechanics.adaptive.error_indicators import sample_with_errors
from romashka.mechanics.adaptive.sampling import sample_points
from romashka.studies.impeller.case import read_variants
from romashka.studies.impeller.wheel import prepare_wheel

DISC = [(28, 0), (125, 0), (125, 2), (28, 2)]
STEPPED = [(28, -6), (60, -6), (60, -1), (125, -1), (125, 1), (60, 1), (60, 6), (28, 6)]


@pytest.fixture(scope="module")
def disc(tmp_path_factory):
    return sector_case(tmp_path_factory.mktemp("disc"), DISC)


@pytest.fixture(scope="module")
def stepped(tmp_path_factory):
    return sector_case(tmp_path_factory.mktemp("stepped"), STEPPED, sectors=120)


def test_a_free_discs_peak_lies_within_its_bar(disc):
    row = romashka.run(disc).results[0]
    assert row.peak_status == "converged"
    assert abs(row.peak_von_mises_mpa - disc_stresses(28, 28, 125)[1]) <= row.peak_uncertainty_mpa
    assert row.peak_uncertainty_mpa <= 0.02 * row.peak_von_mises_mpa
    assert row.max_radial_stress_mpa == pytest.approx(disc_stresses(math.sqrt(28 * 125), 28, 125)[0], rel=0.01)
    assert row.tip_growth_mm == pytest.approx(125 * disc_stresses(125, 28, 125)[1] / 210e3, rel=0.002)
    assert row.polar_inertia_kg_m2 == pytest.approx(row.mass_kg * (0.028**2 + 0.125**2) / 2, rel=1e-4)
    assert row.allowed_speed_rpm == pytest.approx(14000 * math.sqrt(row.safety_factor))
    assert row.peak_place.startswith("bore")
    assert not row.singularities


def test_a_small_hole_that_overtakes_the_bore_is_found(tmp_path):
    """Kirsch: a small hole's edge carries 3 × hoop - radial. The hole is a 30th of its distance from the bore."""
    radial, hoop = disc_stresses(88, 28, 125)
    row = romashka.run(sector_case(tmp_path, DISC, [(88, 15, 1.0)], sectors=12)).results[0]
    assert row.peak_status == "converged"
    assert math.hypot(*row.peak_position_mm[:2]) == pytest.approx(88, abs=1.1)
    # Kirsch's plate is thin beside its hole. One as thick as the hole is wide carries up to 4 % more.
    assert 1.0 - 0.02 < row.peak_von_mises_mpa / (3 * hoop - radial) < 1.04 + 0.02


def test_the_edge_of_a_fixed_bore_is_named_and_kept_out(disc):
    case = disc | {"support": {"kind": "fixed"}}
    result = romashka.run(case, overrides={"mesh.set_distance": "4 mm"})
    row = result.results[0]
    assert row.peak_status == "singular"
    assert [(edges.kind, edges.governs) for edges in row.singularities] == [("edge of the fixed bore", True)]
    assert "shrink-fit" in " ".join(result.warnings)
    assert row.peak_von_mises_mpa == pytest.approx(_clamped_disc(32), rel=0.02)


def _clamped_disc(radius):
    """Von Mises stress in the free disc plus Lamé's stress that pulls its bore back to where it was."""
    pull = disc_stresses(28, 28, 125)[1] / ((125**2 + 28**2) / (125**2 - 28**2) + POISSON) * 28**2 / (125**2 - 28**2)
    radial, hoop = disc_stresses(radius, 28, 125)
    radial, hoop = radial + pull * ((125 / radius) ** 2 - 1), hoop - pull * ((125 / radius) ** 2 + 1)
    return math.sqrt(radial**2 + hoop**2 - radial * hoop)


def test_a_sharp_corner_is_singular_and_its_measure_ignores_the_mesh(stepped):
    results = [romashka.run(stepped, overrides={"mesh.scale": scale, "support.kind": "fixed"}) for scale in (1, 0.5)]
    coarse, fine = (result.results[0] for result in results)
    assert coarse.peak_status == fine.peak_status == "singular"
    corner = next(edges for edges in fine.singularities if edges.kind == "sharp corner")
    assert corner.governs
    assert corner.set_distances_mm == (1.0,)  # half of the 2 mm web
    assert abs(coarse.peak_von_mises_mpa - fine.peak_von_mises_mpa) <= coarse.peak_uncertainty_mpa
    assert "fillet" in " ".join(results[0].warnings)


@pytest.mark.slow
def test_the_tip_of_a_conical_pit_is_singular_though_it_is_no_edge(tmp_path):
    case = sector_case(tmp_path, [(0, 0), (40, 0), (40, 10), (12, 10), (0, 5)], sectors=12)
    result = romashka.run(case, overrides={"mesh.set_distance": "2 mm"})
    row = result.results[0]
    assert row.peak_status == "singular"
    assert [(edges.kind, edges.governs) for edges in row.singularities] == [("point of growing stress", True)]
    assert math.dist(row.peak_position_mm, (0, 0, 5)) == pytest.approx(2, abs=0.1)
    assert max(step.peak_von_mises_mpa for step in row.history) > 1.5 * row.peak_von_mises_mpa
    assert "a tip" in " ".join(result.warnings)


@pytest.mark.parametrize(("key", "value"), [("mesh.max_unknowns", 1000), ("mesh.max_time", "0.001 s")])
def test_a_budget_that_ends_first_is_reported(disc, key, value):
    result = romashka.run(disc, overrides={key: value})
    assert result.results[0].peak_status == "not-converged"
    assert any(key in warning for warning in result.warnings)


def test_a_wheel_at_rest_has_no_safety_factor(disc, tmp_path):
    result = romashka.run(disc, overrides={"load.speed": "0 rpm"})
    result.save(tmp_path)
    assert (result.results[0].peak_von_mises_mpa, result.results[0].safety_factor) == (0, None)


def test_a_feather_edge_is_doubted_where_an_ordinary_edge_is_not(tmp_path):
    """The outline ends in a wedge of 5.7°; the same field is then less certain than on a square rim."""
    errors = []
    for name, outline in {"wedge": [(28, 0), (125, 0), (105, 2), (28, 2)], "square": DISC}.items():
        (tmp_path / name).mkdir()
        mesh = prepare_wheel(read_variants(sector_case(tmp_path / name, outline))[0]).mesh()
        radii = np.hypot(*mesh.points[:, :2].T)
        estimate = sample_with_errors(sample_points(mesh, []), radii, np.zeros_like(radii))
        errors.append(estimate.errors[estimate.governing])
    assert errors[0] > 5 * errors[1]
