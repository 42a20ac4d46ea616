from math import cos, degrees, hypot, pi, radians, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from reference_wheel import sized

from romashka import RomashkaError
from romashka.geometry.sizing.camber import Camber
from romashka.geometry.sizing.duty import SizingRules


def test_the_reference_duty_gives_the_values_worked_from_the_formulas():
    sizing = sized()
    lengths = {
        "outer_diameter": 750,
        "inlet_diameter": 337.5,
        "hub_diameter": 225,
        "eye_diameter": 329.25,
        "inlet_width": 54,
        "outlet_width": 30,
        "blade_radius": 296.936,
        "blade_thickness": 8,
        "hub_bend_radius": 42,
        "shroud_bend_radius": 52.125,
    }
    assert {key: 1000 * getattr(sizing, key) for key in lengths} == approx(lengths, rel=1e-5)
    assert degrees(sizing.inlet_blade_angle) == approx(40.811, rel=1e-5)
    assert degrees(sizing.outlet_blade_angle) == approx(32.4166, rel=1e-5)
    assert (sizing.blade_count, sizing.warnings) == (12, ())


def test_both_triangles_carry_the_mass_flow():
    sizing = sized(inlet_density_ratio=0.97)
    inlet, outlet = sizing.inlet, sizing.outlet
    assert 0.97 * 39 * pi * sizing.inlet_diameter * sizing.inlet_width * inlet.meridional == approx(230)
    assert 1.44 * 39 * pi * sizing.outer_diameter * sizing.outlet_width * outlet.meridional == approx(230)
    assert outlet.relative == approx(hypot(outlet.meridional, 0.44 * 265.072))
    assert inlet.absolute == approx(inlet.blade_speed * tan(sizing.inlet_blade_angle))


@pytest.mark.parametrize("key", SizingRules.model_fields)
def test_every_coefficient_changes_the_wheel(key):
    value = "4 deg" if key in ("deviation", "incidence") else 1.1 * SizingRules.model_fields[key].default
    assert sized(**{key: value}) != sized()


def test_a_whole_millimetre_of_blade_is_not_rounded_up_again():
    assert sized({"speed": "500 rad/s", "tip_speed": "175 m/s", "mass_flow": "120 kg/s"}).blade_thickness == 0.007


@pytest.mark.parametrize(
    ("duty", "rules", "words"),
    [
        ({}, {"head_coefficient": 0.7}, "sizing.head_coefficient is 0.7, outside the usual 0.45 to 0.68"),
        ({}, {"deviation": "8 deg"}, "sizing.deviation is 8°"),
        ({"mass_flow": "400 kg/s"}, {}, "inlet blade angle"),
        ({"tip_speed": "350 m/s"}, {}, "duty.tip_speed"),
    ],
)
def test_an_unusual_value_is_warned_of(duty, rules, words):
    assert any(words in warning for warning in sized(duty, **rules).warnings)


@pytest.mark.parametrize(
    ("duty", "rules", "words"),
    [
        ({"mass_flow": "2 kg/s"}, {}, "inlet blade angle.*duty.mass_flow"),
        ({"mass_flow": "23000 kg/s"}, {}, "inlet blade angle.*duty.mass_flow"),
        ({"speed": "67 rpm"}, {}, "duty.speed give an outer diameter"),
        ({}, {"deviation": "-40 deg"}, "outlet blade angle.*sizing.deviation"),
        ({}, {"hub_diameter_ratio": 0.44}, "sizing.eye_diameter_ratio"),
    ],
)
def test_a_duty_that_gives_no_wheel_is_refused(duty, rules, words):
    with pytest.raises(RomashkaError, match=words):
        sized(duty, **rules)


@given(st.floats(0.2, 0.8), st.floats(10, 120), st.floats(10, 150))
def test_the_camber_meets_both_angles(inlet_radius, inlet, outlet):
    camber = Camber(inlet_radius, 1.0, radians(inlet), radians(outlet))
    for length, radius, angle in ((0.0, inlet_radius, inlet), (camber.length, 1.0, outlet)):
        before, here, after = camber.point(length + np.array([-1e-5, 0, 1e-5])) @ (1, 1j)
        assert abs(here) == approx(radius)
        assert 90 + np.angle((after - before) / here, deg=True) == approx(angle, abs=1e-3)


@given(st.floats(15, 80), st.floats(15, 120), st.floats(0, 1), st.floats(-0.02, 0.02))
def test_a_place_beside_the_camber_is_found_again(inlet, outlet, share, offset):
    camber = Camber(0.45, 1.0, radians(inlet), radians(outlet))
    assert camber.locate(camber.point(share * camber.length, offset)) == approx(
        (share * camber.length, offset), abs=1e-7
    )
    assert np.hypot(*camber.point(camber.length_at(1.0, offset), offset)) == approx(1.0)


def test_a_straight_blade_has_no_radius_and_a_reversed_one_a_negative():
    straight = Camber(0.5, 1.0, radians(30), np.arccos(0.5 * cos(radians(30))))
    assert (straight.radius, straight.centre_radius) == (None, None)
    assert straight.length == approx(np.sqrt(1 - 3 / 16) - 0.25)
    assert Camber(0.5, 1.0, radians(60), radians(90)).radius == approx(-1.5)
