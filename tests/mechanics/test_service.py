"""Margins, allowed and burst speeds, shares and the fit of a flat disc, against closed forms."""

import numpy as np
import pytest
from loaded_discs import (
    DISC,
    EXPANSION,
    FIT,
    INNER,
    MODULUS,
    RPM,
    SPIN_HOOP,
    STEEL,
    STEEL_TABLE,
    STRENGTH,
    THICKNESS,
    assessed,
    bore_stress,
    fit_pressure,
)
from scipy.optimize import brentq
from validation.discs import GRAPHITE_EPOXY, disc_wheel, material, solved

from romashka.post.report.blocks import Text
from romashka.studies.service.ranking import Candidate, ranking_chapter
from romashka.studies.service.report import service_chapters

HOT_RIM = {"speed": "14000 rpm", "inlet_temperature": "20 °C", "outlet_temperature": "120 °C"}


def test_under_spin_alone_the_margins_go_with_the_square_of_the_speed():
    record = assessed(solved(DISC, STEEL, {"speed": "14000 rpm"}, kind="free"), required_safety_factor=1.5)
    assert [margin.speed_rpm for margin in record.margins] == pytest.approx([14000, 14700, 16905])
    factors = [600 / 219.81 / ratio for ratio in (1, 1.1025, 1.458)]
    assert [margin.safety_factor for margin in record.margins] == pytest.approx(factors, rel=0.002)
    assert record.allowed_speed_rpm == pytest.approx(14000 * np.sqrt(400 / 219.81), rel=0.002)
    assert record.warnings == ()


def test_a_thermal_stress_does_not_grow_with_speed():
    record = assessed(solved(DISC, STEEL, HOT_RIM, kind="free"))
    thermal, spin = MODULUS * EXPANSION * 50, SPIN_HOOP * (14000 * RPM) ** 2
    assert record.margins[2].peak_von_mises_mpa == pytest.approx((thermal + 1.458 * spin) / 1e6, rel=0.003)
    assert record.allowed_speed_rpm == pytest.approx(np.sqrt((STRENGTH - thermal) / SPIN_HOOP) / RPM, rel=0.003)
    shares = [(share.load, share.share, share.safety_factor_without) for share in record.load_shares]
    assert shares == [
        (load, pytest.approx(own / (spin + thermal), rel=0.005), pytest.approx(STRENGTH / other, rel=0.005))
        for load, own, other in (("spin", spin, thermal), ("temperature", thermal, spin))
    ]
    verdict = service_chapters([("steel", record)])[1].blocks[0]
    assert isinstance(verdict, Text) and "36." in verdict.text and "does not hold" in verdict.text


@pytest.mark.parametrize(
    ("strengths", "stress", "basis"),
    [
        ({"ultimate_strength": "800 MPa"}, 111.97 / (0.85 * 800), "ultimate"),
        ({}, 111.97 / (0.85 * 600), "yield"),
        ({"yield_strength": None, "ultimate_strength": "800 MPa"}, 219.81 / 800, "first failure"),
    ],
)
def test_burst_is_by_the_mean_hoop_stress_only_if_the_disc_can_yield(strengths, stress, basis):
    burst = assessed(solved(DISC, material(**STEEL_TABLE | strengths), {"speed": "14000 rpm"}, kind="free")).burst
    assert burst.speed_rpm == pytest.approx(14000 / np.sqrt(stress), rel=0.002) and basis in burst.basis


def test_the_fit_loosens_and_lifts_off_before_the_overspeed_test():
    record = assessed(solved(DISC, STEEL, {"speed": "10000 rpm"}, **FIT))
    for margin in record.margins:
        speed = margin.speed_rpm * RPM
        assert margin.peak_von_mises_mpa == pytest.approx(bore_stress(speed, fit_pressure(speed)) / 1e6, rel=0.003)
    assert record.lift_off_speed_rpm == pytest.approx(11626, rel=0.001)
    assert (record.allowed_speed_rpm, record.allowed_speed_limit) == (record.lift_off_speed_rpm, "lift-off")
    assert record.fit.loose_speed_rpm == pytest.approx(11626, rel=0.001)
    assert record.fit.contacts[3].pressures_mpa == (0, 0, 0)
    assert len(record.warnings) == 1 and "(overspeed) the wheel is free" in record.warnings[0]


def test_the_fit_slips_where_the_torque_outgrows_its_capacity():
    record = assessed(solved(DISC, STEEL, {"speed": "8000 rpm", "torque": "50 N*m"}, **FIT))

    def capacity(speed):
        return 0.12 * fit_pressure(speed) * 2 * np.pi * INNER**2 * THICKNESS

    assert record.fit.contacts[1].torque_capacity_n_m == pytest.approx(capacity(8000 * RPM), rel=0.002)
    slip = brentq(lambda speed: capacity(speed) - 50 * (speed / (8000 * RPM)) ** 2, 0, 2000) / RPM
    assert (record.allowed_speed_rpm, record.allowed_speed_limit) == (pytest.approx(slip, rel=0.002), "slip")
    assert "slips at 8000 rpm" in record.warnings[0]


def test_a_fit_that_overstresses_the_wheel_at_rest_allows_no_speed():
    heavy = FIT | {"diametral_interference": "0.8 mm", "shaft_inner_diameter": "40 mm"}
    record = assessed(solved(DISC, STEEL, {"speed": "1000 rpm"}, **heavy))
    assert record.allowed_speed_rpm == 0 and "crushes the shaft" in record.warnings[-1]


def test_a_hoop_wound_disc_splits_between_its_fibres():
    ply = GRAPHITE_EPOXY | {"youngs_modulus_1": "320 GPa", "youngs_modulus_2": "20 GPa", "poisson_ratio_12": 0.3}
    wound = material(density="2000 kg/m^3", ply=ply, layup="90", axes="polar")
    record = assessed(solved(disc_wheel(0.05, 0.15, 0.002, rings=40), wound, {"speed": "2000 rad/s"}, kind="free"))
    (margin,) = record.plies
    assert (margin.angle_deg, margin.failure_mode) == (90, "matrix tension")
    assert margin.maximum_stress_safety_factor == pytest.approx(40 / 12.389, rel=0.005)
    lower = min(margin.maximum_stress_safety_factor, margin.tsai_wu_safety_factor)
    assert record.margins[0].safety_factor == pytest.approx(lower)


def test_materials_are_ranked_by_each_measure_and_ties_share_a_place():
    candidates = [
        Candidate("steel", 1.2, 120, 0.3, 7400),
        Candidate("forging", 0.8, 120, 0.3, 6000),
        Candidate("titanium", 2.2, 68, 0.32, None),
    ]
    assert ranking_chapter(candidates).blocks[1].rows == [
        ["titanium", "2.2 (1)", "68 (1)", "0.32 (3)", "– (1)"],
        ["steel", "1.2 (2)", "120 (2)", "0.3 (1)", "7400 (2)"],
        ["forging", "0.8 (3)", "120 (2)", "0.3 (1)", "6000 (3)"],
    ]
