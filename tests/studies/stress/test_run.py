import pytest
import tomli_w
from reference_wheel import DUTY

import romashka

CASE = {
    "materials": ["30ХН2МФА", "carbon-magnesium"],
    "duty": DUTY,
    "mesh": {"refine": False, "scale": 1.3},
    "variants": {"<b>daisy</b>/..": {"geometry": {"daisy": {"depth": "30 mm"}}}},
}


@pytest.fixture(scope="module")
def study():
    return romashka.run(CASE)


def test_stress_goes_with_density_and_displacement_against_modulus(study):
    steel, composite = study.results[:2]
    assert steel.peak_von_mises_mpa / composite.peak_von_mises_mpa == pytest.approx(7850 / 1800)
    assert steel.max_displacement_mm / composite.max_displacement_mm == pytest.approx(7850 / 1800 * 142 / 216)
    assert (steel.strength_name, steel.strength_mpa) == ("yield", pytest.approx(785))
    assert (composite.strength_name, composite.strength_mpa) == ("ultimate", pytest.approx(532))
    assert steel.safety_factor * steel.peak_von_mises_mpa == pytest.approx(785)


def test_one_quick_mesh_is_never_called_converged(study):
    assert {row.peak_status for row in study.results} == {"quick"}
    assert "good" not in [getattr(block, "tone", None) for block in study.summary()]


def test_regions_and_singular_edges_of_the_reference_wheel(study):
    plain, daisy = study.results[0], study.results[2]
    everywhere = {"bore", "hub disc", "shroud", "blade", "hub fillet", "shroud fillet", "rim"}
    assert {peak.region for peak in plain.regions} == everywhere
    assert {peak.region for peak in daisy.regions} == everywhere | {"daisy root"}
    assert [edges.kind for edges in plain.singularities] == ["edge of the fixed bore"]


def test_the_folder_holds_the_report_and_the_fields(study, tmp_path):
    study.save(tmp_path / "out")
    assert "<b>daisy" not in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert len(list((tmp_path / "out").glob("*.vtu"))) == 4
    saved = romashka.read_wheel(tmp_path / "out", material="carbon-magnesium")
    assert saved["total_displacement_mm"].max() == pytest.approx(study.results[1].max_displacement_mm, rel=1e-5)
    assert saved.n_points == study.wheel(material="carbon-magnesium").n_points


def test_the_saved_inputs_are_a_case_that_sizes_the_same_wheel(study):
    assert romashka.size(study.inputs).sizing.outer_diameter_mm == pytest.approx(750, rel=1e-4)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("duty.tip_sped=250 m/s", ["tip_sped", "tip_speed"]),
        ("duty.speed=6750", ["duty.speed", "rpm"]),
        ("geometry.daisy.depth=90 mm", ["depth"]),
        ("materials=['stel']", ["materials", "stel"]),
        ("materials=[]", ["materials is missing"]),
        ("materials=['30ХН2МФА', '30KhN2MFA']", ["twice"]),
        ("mesh.tolerance=2", ["mesh.tolerance"]),
        ("geometry.file=absent.step", ["absent.step"]),
    ],
)
def test_bad_input_is_refused_by_name(cli, tmp_path, setting, words):
    case = {key: value for key, value in CASE.items() if key != "variants"}
    (tmp_path / "case.toml").write_text(tomli_w.dumps(case), encoding="utf-8")
    outcome = cli("run", "case.toml", "--set", setting)
    assert outcome.status == 2
    assert all(word in outcome.stderr for word in ["case.toml", *words])
    assert not (tmp_path / "results").exists()
