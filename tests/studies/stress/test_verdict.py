"""The verdict on a thin free or fitted disc, whose bore carries 219.81 MPa at 14000 rpm against a yield of 600."""

import math

import pytest
from reference_wheel import DUTY
from stress_cases import RPM, disc_stresses, sector_case

import romashka

DISC = [(28, 0), (125, 0), (125, 2), (28, 2)]
QUICK = {"mesh.refine": False, "mesh.scale": 2}
YIELD_RPM = RPM * math.sqrt(600 / disc_stresses(28, 28, 125)[1])
LIFT_OFF_RPM = 11626  # by Lamé's rings, for this fit
FIT = {"support.kind": "shrink-fit", "support.diametral_interference": "0.04 mm"}
OVERSPEED = 1.05 * 1.15
LIMIT_RPM = RPM * math.sqrt(600 / 111.97)  # where the mean hoop stress reaches yield
BRITTLE = {"material.test steel.yield_strength": None, "material.test steel.ultimate_strength": "600 MPa"}
HARDENING = {"material.test steel.ultimate_strength": "1200 MPa"}
ON_ULTIMATE = HARDENING | {"service.strength_basis": "ultimate"}


@pytest.fixture(scope="module")
def disc(tmp_path_factory):
    return sector_case(tmp_path_factory.mktemp("disc"), DISC)


def verdict(case, overrides):
    block = romashka.run(case, overrides=overrides).summary()[0]
    return block.tone, block.text


@pytest.mark.parametrize(
    ("rpm", "keys", "tone", "words"),
    [
        (0.9 * YIELD_RPM / OVERSPEED, {}, "good", "and in the overspeed test"),
        (0.9 * YIELD_RPM, {}, "caution", "it yields locally and right through a wall at overspeed"),
        (0.9 * YIELD_RPM, QUICK, "caution", "it yields locally"),
        (0.9 * YIELD_RPM, BRITTLE, "caution", "fails the overspeed test"),
        (1.1 * YIELD_RPM, QUICK, "bad", "Overstressed (it yields locally"),
        (1.02 * LIMIT_RPM, QUICK | HARDENING, "bad", "Overstressed (it yields over its whole section)"),
        (1.02 * LIMIT_RPM / OVERSPEED, QUICK | ON_ULTIMATE, "bad", "but yields over its whole section at overspeed"),
        (1.02 * LIMIT_RPM, QUICK, "bad", "Overstressed (it bursts)"),
        (0.98 * YIELD_RPM, {}, "bad", "Overstressed at the maximum continuous speed"),
        (0.9 * LIFT_OFF_RPM, FIT, "caution", "its fit"),
        (0.98 * LIFT_OFF_RPM, FIT | QUICK, "bad", "maximum continuous speed (lift-off)"),
        (1.02 * LIFT_OFF_RPM, FIT | QUICK, "bad", "The fit does not hold (lift-off)"),
    ],
)
def test_the_verdict_covers_every_speed_of_service(disc, rpm, keys, tone, words):
    found, text = verdict(disc, keys | {"load.speed": f"{rpm:.0f} об/мин"})
    assert (found, words in text) == (tone, True), text


def test_a_pass_by_less_than_the_bar_is_too_close_to_call(disc):
    """The speed follows the coarse mesh's own peak, which may lie on either side of the true one."""
    coarse = {"mesh.tolerance": 0.2, "mesh.scale": 3}
    allowed = romashka.run(disc, overrides=coarse).results[0].allowed_speed_rpm
    assert allowed == pytest.approx(YIELD_RPM, rel=0.005)
    tone, text = verdict(disc, coarse | {"load.speed": f"{0.9995 * allowed / OVERSPEED:.0f} rpm"})
    assert (tone, "may just yield" in text) == ("caution", True), text


def test_a_fit_that_yields_at_rest_fails_though_spin_relieves_it(disc):
    """On a rigid shaft the bore's von Mises stress is 1.298 E δ/d at rest, and falls to E δ/d at lift-off."""
    rigid = {"based_on": "test steel", "youngs_modulus": "100000 GPa"}
    keys = {"material.rigid": rigid, "support.shaft_material": "rigid", "load.speed": "19000 rpm"}
    keys |= {"support.diametral_interference": f"{56 * 500 / 210e3} mm"}
    assert verdict(disc, FIT | QUICK | keys)[1].startswith("Overstressed at rest")


def test_a_wheel_past_its_temperature_limit_is_not_called_good(disc):
    steel = {"thermal_expansion": "12e-6 1/K", "temperature_limit": "40 °C"}
    tone, text = verdict(disc, {"material.test steel": steel, "load.temperature": "45 °C"})
    assert (tone, "temperature limit" in text) == ("caution", True)


def test_materials_are_ranked_in_the_results(disc):
    light = {"based_on": "test steel", "density": "3925 kg/m^3", "youngs_modulus": "70 GPa"}
    result = romashka.run(disc, overrides=QUICK | {"material.light": light, "materials": ["test steel", "light"]})
    places = {"by_safety_factor": 1, "by_mass": 1, "by_tip_growth": 2, "by_allowed_speed": 1}
    assert result.to_dict()["ranking"][1] == {"variant": "base", "material": "light", **places}


@pytest.mark.slow
def test_a_sharp_root_is_not_shown_as_a_gain_over_a_fillet():
    case = {"materials": ["30ХН2МФА"], "duty": DUTY, "variants": {"sharp": {"geometry": {"fillet_radius": "0 mm"}}}}
    result = romashka.run(case, overrides=QUICK)
    assert result.results[1].peak_status == "singular"
    assert any("peak stress not comparable" in getattr(block, "text", "") for block in result.summary())
    assert any(warning.startswith("Variant 'sharp': The blades' roots are sharp") for warning in result.warnings)


def test_a_verdict_that_is_cut_short_still_names_the_weakest(tmp_path):
    case = sector_case(tmp_path, [(50, 0), (150, 0), (150, 10), (50, 10)])
    strengths = {f"steel {number}": 1000 - 50 * number for number in range(7)}
    materials = {
        name: case["material"]["test steel"] | {"yield_strength": f"{own} MPa"} for name, own in strengths.items()
    }
    result = romashka.run(case | {"materials": list(materials), "material": materials})
    assert result.summary()[0].text.split(": ")[1].startswith("base, steel 6")
