"""Resonant stress and life, against a clamped annular plate and a free disc."""

import math

import numpy as np
import pytest
from bladed_discs import STEEL_TABLE, mesh_case
from scipy.special import iv, jv, kv, yv
from validation.meshes import sector, steps

import romashka

CURVE = [{"cycles": 1e3, "amplitude": "600 MPa"}, {"cycles": 1e6, "amplitude": "150 MPa"}]
WITH_FATIGUE = {"steel": STEEL_TABLE | {"fatigue": {"endurance_limit": "150 MPa", "curve": CURVE}}}


@pytest.fixture
def plate(tmp_path):
    """The plate of SDLS04, with a mode of three nodal diameters that meets order 3."""
    mesh = sector(steps(0.1, 0.2, 16), steps(0, 0.001, 1), 24, 5)[0].mesh
    modes = {"engine_orders": [3], "operating_range": ["1000 rpm", "4000 rpm"], "count": 1}
    modes["excitation"] = {"pressure": "100 Pa", "damping": "1 %"}
    return mesh_case(tmp_path, mesh.points, mesh.cells, {"sectors": 24}, modes=modes)


def plate_shape(hertz, diameters, radii):
    """Kirchhoff's plate: clamped at the first radius, with no bending moment at the last."""
    wavenumber = (7.8 * (math.tau * hertz) ** 2 / (200 / (12 * 0.91))) ** 0.25
    terms = np.array([function(diameters, wavenumber * radii) for function in (jv, yv, iv, kv)])
    slopes = np.gradient(terms, radii, axis=1, edge_order=2)
    curvatures = np.gradient(slopes, radii, axis=1, edge_order=2)
    moments = curvatures + 0.3 * (slopes / radii - diameters**2 * terms / radii**2)
    return np.linalg.svd(np.array([terms[:, 0], slopes[:, 0], moments[:, -3]]))[2][-1] @ terms


def test_the_resonant_amplitude_is_that_of_plate_theory(plate):
    crossing = romashka.modes(plate).results[0].crossings[0]
    assert (crossing.nodal_diameters, crossing.verdict) == (3, "resonance")
    radii = np.linspace(0.1, 0.2, 2001)
    shape = plate_shape(112.79, 3, radii)
    force, mass = 100 * (shape * radii)[radii >= 0.15].sum(), 7.8 * (shape**2 * radii).sum()
    tip = force * shape[-1] / mass / (2 * 0.01 * (math.tau * crossing.frequency_hz) ** 2)
    # The shape is that at rest, and spin changes it a little.
    assert crossing.stress.amplitude_mm == pytest.approx(1e3 * tip, rel=0.05)


def test_no_figure_is_invented_without_fatigue_data(plate):
    (wheel,) = romashka.modes(plate).results
    stress = wheel.crossings[0].stress
    assert (stress.goodman_safety_factor, stress.life_h, wheel.start_stop) == (None, None, None)
    assert "no fatigue data" in wheel.fatigue_note


def test_goodman_takes_the_mean_stress_at_the_same_place(plate):
    stress = romashka.modes(plate | {"material": WITH_FATIGUE}).results[0].crossings[0].stress
    assert stress.mean_mpa > 0
    assert stress.goodman_safety_factor == pytest.approx(1 / (stress.alternating_mpa / 150 + stress.mean_mpa / 800))


def test_the_endured_pressure_brings_the_wheel_to_goodmans_line(plate):
    plate["material"] = WITH_FATIGUE
    endured = romashka.modes(plate).results[0].crossings[0].stress.endured_pressure_kpa
    again = romashka.modes(plate, overrides={"modes.excitation.pressure": f"{1.2 * endured} kPa"})
    crossing = again.results[0].crossings[0]
    cycles = 1e6 * 1.2 ** (3 / math.log10(0.25))
    assert crossing.stress.life_h == pytest.approx(cycles / crossing.frequency_hz / 3600, rel=1e-3)
    assert crossing.stress.least_goodman_safety_factor < 1


def test_the_life_in_starts_of_a_free_disc(plate):
    plate |= {"material": WITH_FATIGUE, "support": {"kind": "free"}, "load": {"speed": "12000 rpm"}}
    life = romashka.modes(plate).results[0].start_stop
    half = 7800 * (400 * math.pi) ** 2 / 4 * (3.3 * 0.2**2 + 0.7 * 0.1**2) / 2e6
    assert (life.alternating_mpa, life.mean_mpa) == pytest.approx((half, half), rel=0.005)
    assert life.starts == pytest.approx(1e3 * (half / (1 - half / 800) / 600) ** (3 / math.log10(0.25)), rel=0.04)
