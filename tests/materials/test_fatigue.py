"""Goodman and Basquin against values worked by hand."""

import math

import pytest

from romashka.materials.fatigue import FatigueCurve, goodman_amplitude, goodman_safety_factor

CURVE = FatigueCurve(ultimate=1000e6, endurance_limit=300e6, endurance_cycles=1e6, exponent=6)


def test_goodman_line():
    assert goodman_amplitude(200e6, 500e6, 1000e6) == pytest.approx(400e6)
    assert goodman_amplitude(200e6, -500e6, 1000e6) == 200e6
    assert goodman_amplitude(1e6, 1000e6, 1000e6) == math.inf
    assert goodman_safety_factor(100e6, 250e6, 400e6, 1000e6) == pytest.approx(2)


def test_cycles_follow_the_curve_between_its_two_ends():
    assert CURVE.cycles(600e6) == pytest.approx(1e6 / 2**6)
    assert CURVE.cycles(300e6) == math.inf
    assert CURVE.cycles(100e6, 900e6) == 0


def test_a_start_is_a_cycle_from_zero_to_the_peak():
    # 375 / (1 - 0.375) = 600 MPa fully reversed.
    assert CURVE.starts(750e6) == pytest.approx(15_625)
    assert CURVE.peak_for_starts(15_625) == pytest.approx(750e6)
    assert CURVE.peak_for_starts(1e9) == pytest.approx(2 / (1 / 300e6 + 1 / 1000e6))
    assert CURVE.peak_for_starts(1) == 1000e6


def test_estimated_curve_passes_through_nine_tenths_of_the_strength_at_a_thousand_cycles():
    assert FatigueCurve.through_knee(1000e6, 450e6, 1e6).cycles(900e6) == pytest.approx(1000)
