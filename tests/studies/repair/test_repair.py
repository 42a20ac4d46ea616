import math

import ezdxf
import ezdxf.path
import numpy as np
import pytest
import tomli_w
from cad_samples import COVER, RADIUS, Sample
from reference_wheel import DUTY
from stress_cases import DENSITY, POISSON, RPM, disc_stresses

import romashka
from romashka.geometry.daisy.scallop import all_round, daisy_keys
from romashka.geometry.kernel.calls import in_gmsh
from romashka.geometry.kernel.gmsh_api import dump_brep, gmsh
from romashka.geometry.solid_mesh import Region
from romashka.mechanics.strength.rim import rim_stress
from romashka.studies.impeller.case import ImpellerCase
from romashka.studies.impeller.solving import FirstSolve
from romashka.studies.repair.case import Damage
from romashka.studies.repair.layout import lay_out
from romashka.studies.repair.shop import shop_view
from romashka.studies.repair.study import _decided
from romashka.studies.stress.judgement import holds

STEEL = {"density": f"{DENSITY} kg/m^3", "youngs_modulus": "210 GPa", "poisson_ratio": POISSON}
QUICK = {"mesh": {"refine": False, "scale": 2}, "modes": {"count": 1}}


def case_of(geometry, strength="600 MPa"):
    return {
        "materials": ["steel"],
        "material": {"steel": STEEL | {"yield_strength": strength}},
        "geometry": geometry,
        "load": {"speed": f"{RPM} rpm"},
        "support": {"kind": "free"},
    }


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    path = Sample(closed=True, turn=(math.pi, 0, 0)).write(tmp_path_factory.mktemp("cracked") / "wheel.step")
    return case_of({"file": str(path)}) | QUICK | {"damage": {"depth": "8 mm", "disc": "shroud", "place": "45 %"}}


@pytest.fixture(scope="module")
def repaired(case, tmp_path_factory):
    result = romashka.repair(case | {"title": "<b>$x$", "materials": ["steel", "13Cr4Ni"]})
    return result, result.save(tmp_path_factory.mktemp("repair"))


def test_the_mass_the_dxf_and_the_step_file_agree(repaired):
    result, folder = repaired
    drawing = ezdxf.readfile(folder / "cut.dxf")
    assert drawing.units == ezdxf.units.MM
    assert not drawing.audit().has_errors
    (outline,) = drawing.modelspace().query("LWPOLYLINE[layer=='OUTLINE']")
    x, y, _ = np.array(list(ezdxf.path.make_path(outline).flattening(0.001))).T
    taken = (math.pi * RADIUS**2 - (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2) * COVER * 1e-9
    assert np.hypot(x, y).min() == pytest.approx(RADIUS - result.cut_depth_mm, abs=0.02)
    assert result.before.mass_kg - result.after.mass_kg == pytest.approx(DENSITY * taken, rel=0.03)
    read_back = romashka.Wheel.from_file(folder / "repaired.step").findings.volume
    assert Sample(closed=True).volume - read_back == pytest.approx(taken, rel=0.005)
    assert (folder / "cut.pdf").read_bytes().startswith(b"%PDF")


def test_the_summary_states_the_drawback_the_scope_and_what_was_not_used(repaired):
    result, folder = repaired
    page = (folder / "report.html").read_text()
    assert (result.repairable, result.holds, result.cut.count, result.cut.discs) == (True, True, 5, "shroud")
    assert result.cut.clearance_mm >= 2 - 0.01
    assert "The drawback: the stress at the rim rises" in page
    assert "does not judge the head" in page
    assert "<b>$x$" not in page
    assert any("without 13Cr4Ni" in warning for warning in result.warnings)
    assert romashka.read_wheel(folder, "after")["safety_factor"].min() <= result.after.safety_factor * (1 + 1e-6)


def test_the_cut_as_keys_gives_run_the_same_wheel(case, repaired):
    cut = repaired[0].cut
    daisy = {"depth": f"{cut.depth_mm} mm", "root_radius": f"{cut.root_radius_mm} mm", "discs": cut.discs}
    again = romashka.run(case, overrides={"geometry.daisy": daisy})
    assert again.results[0].peak_von_mises_mpa == pytest.approx(repaired[0].after.peak_von_mises_mpa, rel=1e-3)
    assert any("only `romashka repair` reads [damage]" in warning for warning in again.warnings)


def test_a_repaired_wheel_from_its_step_file_can_be_repaired_again(repaired):
    result, folder = repaired
    wheel = romashka.Wheel.from_file(folder / "repaired.step")
    again = lay_out(wheel, Damage.model_validate({"depth": "15 mm", "disc": "shroud"}))
    assert (len(again.plan.blades), again.obstacle, again.cuts[0].depth) == (5, None, pytest.approx(0.017))
    assert again.plan.cut_depth == pytest.approx(1e-3 * result.cut_depth_mm, abs=3e-4)
    assert wheel.with_daisy(daisy_keys(again.cuts[0])).findings.volume < wheel.findings.volume


def test_the_drawing_is_seen_from_the_inlet_whichever_way_the_file_lies(tmp_path):
    views = []
    for turn in (0, math.pi):
        wheel = romashka.Wheel.from_file(Sample(turn=(turn, 0, 0)).write(tmp_path / f"{turn}.step"))
        views.append(shop_view(lay_out(wheel, Damage.model_validate({"depth": "8 mm", "place": "40 %"}))))
    assert views[0].notes() == views[1].notes()
    assert views[0].damage[0] == pytest.approx(views[1].damage[0], abs=0.05)
    # It turns clockwise, so 40 % of the pitch in that sense is 60 % anticlockwise from the datum.
    x, y = views[0].damage[0][0]
    assert math.atan2(y, x) - views[0].scallops[0].datum == pytest.approx(0.6 * math.tau / 5)


def test_damage_that_is_too_deep_is_a_result(cli, case, tmp_path):
    (tmp_path / "case.toml").write_text(tomli_w.dumps(case))
    outcome = cli("repair", "case.toml", "--set", "damage.depth=21 mm", "--out", "out")
    assert outcome.status == 0
    assert "Replace the wheel. The damage is 21 mm deep, and a daisy cut may go to 20 mm" in outcome.stdout
    assert {path.name for path in (tmp_path / "out").glob("[!.]*")} == {"before.vtu", "report.html", "results.json"}


@pytest.mark.parametrize(
    ("damage", "geometry", "words"),
    [
        (None, {}, r"Add a table \[damage\]"),
        ({"depth": 20}, {}, "damage.depth"),
        ({"depth": "20 mm", "place": 35}, {}, '"35 %"'),
        ({"depth": "20 mm", "lean": "0 deg"}, {}, "lean needs place"),
        ({"depth": "20 mm", "dept": "2 mm"}, {}, "depth"),
        ({"depth": "20 mm", "place": "50 %"}, {"daisy": {"depth": "30 mm"}}, "already has a cut of 30 mm"),
    ],
)
def test_bad_damage_is_refused(damage, geometry, words):
    case = {"materials": ["30ХН2МФА"], "duty": DUTY, "geometry": geometry} | ({"damage": damage} if damage else {})
    with pytest.raises(romashka.RomashkaError, match=words):
        romashka.repair(case)


def _ribbed_disc(bore, ribs):
    """1 mm thick, with ribs on both sides that are too light to matter."""
    occ = gmsh.model.occ
    parts = occ.cut([(3, occ.addCylinder(0, 0, 0, 0, 0, 1, RADIUS))], [(3, occ.addCylinder(0, 0, 0, 0, 0, 1, bore))])[0]
    for index in range(ribs):
        parts.append((3, occ.addBox(70, -0.5, -0.5, 25, 1, 2)))
        occ.rotate(parts[-1:], 0, 0, 0, 0, 0, 1, math.tau * index / ribs)
    occ.fuse(parts[:1], parts[1:])
    return dump_brep()


@pytest.mark.slow
def test_a_small_half_round_cut_triples_the_hoop_stress(tmp_path):
    """Ling's factor for a semicircular notch in the edge of a plate in tension is 3.065."""
    path, size = tmp_path / "disc.brep", 1.6
    path.write_bytes(in_gmsh(_ribbed_disc, 30.0, 8))
    case = ImpellerCase.model_validate(case_of({"file": str(path)}))
    plain = romashka.Wheel.from_file(path)
    cut = romashka.Wheel.from_file(path, daisy={"depth": f"{size} mm", "root_radius": f"{size} mm"})
    (before,), (after,) = FirstSolve(case, plain).solutions(), FirstSolve(case, cut).finished(0.02, Region.DAISY_ROOT)
    rim = rim_stress(after.convergence, before.state, all_round([cut.daisy], 8))
    radial, hoop = disc_stresses(RADIUS - size, 30, RADIUS)
    assert rim.uncut / 1e6 == pytest.approx(math.sqrt(hoop**2 - hoop * radial + radial**2), rel=0.02)
    # The notch feels the mean of a hoop stress that rises by 2 % over its depth.
    assert rim.peak / 1e6 == pytest.approx(3.065 * disc_stresses(RADIUS - size / 2, 30, RADIUS)[1], rel=0.04)
    assert rim.error < 0.025 * rim.peak
    assert rim.along.max() == pytest.approx(rim.peak, rel=0.02)


def test_a_cut_that_the_wheel_cannot_carry_is_no_repair(case, repaired):
    """The sample's peak is at the bore and falls with the cut, so a stand-in for `after` has it rise."""
    weak = romashka.run(case, overrides={"material.steel.yield_strength": "20 MPa"}).results[0]
    tried = repaired[0].model_copy(update={"after": weak, "repairable": False, "cut_depth_mm": None, "shop_files": ()})
    result = _decided(tried, None)
    assert (result.repairable, result.obstacle, result.holds, result.cut_depth_mm) == (False, "strength", False, None)
    assert result.summary()[0].text.startswith("Replace the wheel, or run it slower")
    assert set(result.files()) == {"before.vtu", weak.fields_file}


def test_a_margin_within_the_error_bar_is_not_said_to_hold(case, repaired):
    just_enough = f"{1.12 * repaired[0].after.peak_von_mises_mpa:.1f} MPa"  # at 105 % of the speed it needs 1.1025
    row = romashka.run(case, overrides={"material.steel.yield_strength": just_enough}).results[0]
    assert holds(row) is None
    doubtful = repaired[0].model_copy(update={"after": row, "holds": None})
    assert "but the wheel may not hold" in doubtful.summary()[0].text
