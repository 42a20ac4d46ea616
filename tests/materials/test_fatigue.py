"""Goodman's line and the S-N curve against values worked by hand."""

import math

import numpy as np
import pytest

from romashka.materials.fatigue import Fatigue, goodman_amplitude, goodman_safety_factor

ULTIMATE = 1000e6
# N = 1e6 (300 MPa / amplitude)^6
CURVE = ((15_625.0, 600e6), (1e6, 300e6))


def test_goodman_line():
    assert goodman_amplitude(200e6, 500e6, 1000e6) == pytest.approx(400e6)
    assert goodman_amplitude(200e6, -500e6, 1000e6) == 200e6
    assert goodman_amplitude(1e6, 1000e6, 1000e6) == math.inf
    assert goodman_safety_factor(100e6, 250e6, 400e6, 1000e6) == pytest.approx(2)


def test_cycles_follow_the_curve_between_its_two_ends():
    steel = Fatigue(300e6, CURVE)
    assert steel.cycles(450e6, 0, ULTIMATE) == pytest.approx(1e6 / 1.5**6)
    assert steel.cycles(300e6, 0, ULTIMATE) == math.inf
    assert steel.cycles(100e6, 900e6, ULTIMATE) == 0


def test_without_a_limit_the_last_slope_goes_on_and_without_a_curve_no_life_is_made_up():
    assert Fatigue(None, CURVE).cycles(150e6, 0, ULTIMATE) == pytest.approx(64e6)
    assert Fatigue(300e6).cycles(400e6, 0, ULTIMATE) is None


def test_a_start_is_a_cycle_from_zero_to_the_peak():
    steel = Fatigue(300e6, CURVE)
    # 375 / (1 - 0.375) = 600 MPa fully reversed.
    assert steel.starts(750e6, ULTIMATE) == pytest.approx(15_625)
    peaks = steel.peak_for_starts(np.array([0, 15_625, 1e9]), ULTIMATE)
    assert peaks == pytest.approx([ULTIMATE, 750e6, 2 / (1 / 300e6 + 1 / 1000e6)])
