"""An impeller case and results of `run` and `modes` in format 1. Every release must open them as they are."""

from pathlib import Path

import numpy as np
import pytest
from stress_cases import disc_stresses

import romashka
from romashka.post.files.folder import read_results
from romashka.post.files.mode_folder import open_mode_folder
from romashka.post.files.mode_shapes import read_shapes
from romashka.studies.impeller.case import read_variants

SAVED = Path(__file__).parent / "saved" / "format-1"


def test_a_case_keeps_its_wheel_materials_loads_and_variant():
    assert romashka.size(SAVED / "wheel.toml").sizing.outer_diameter_mm == pytest.approx(750, rel=1e-4)
    base, daisy = (variant.case for variant in read_variants(SAVED / "wheel.toml"))
    assert [material.strength for material in base.found_materials()] == pytest.approx([785e6, 700e6])
    assert base.rated_load.pressure_rise == pytest.approx(1.6e6)
    assert base.support.diametral_interference == pytest.approx(0.4e-3)
    assert (base.service.required_safety_factor, base.mesh.tolerance) == pytest.approx((1.2, 0.03))
    assert daisy.geometry.daisy.depth == pytest.approx(0.03)


def test_a_saved_sector_opens_as_the_whole_disc():
    """A free steel disc, 56 by 250 by 4 mm, at 14000 rpm on a very coarse mesh."""
    wheel = romashka.read_wheel(SAVED / "run-result", "base", "test steel")
    assert wheel.bounds == pytest.approx((-125, 125, -125, 125, 0, 4), abs=0.01)
    assert wheel["von_mises_mpa"].max() == pytest.approx(disc_stresses(28, 28, 125)[1], rel=0.02)
    at_rim = np.hypot(*wheel.points[:, :2].T) > 124.99
    growth = 125 * disc_stresses(125, 28, 125)[1] / 210e3
    assert np.asarray(wheel["total_displacement_mm"])[at_rim] == pytest.approx(growth, rel=0.01)


def test_saved_mode_shapes_open_with_their_frequencies():
    """A ribbed disc of six sectors, with one mode for each nodal diameter."""
    (path,) = open_mode_folder(SAVED / "modes-result").files.values()
    shapes, listed = read_shapes(path), read_results(SAVED / "modes-result", "modes")["modes"]
    assert shapes.mesh.sectors == 6
    assert {mode.diameters: mode.hertz for mode in shapes.modes} == pytest.approx(
        {row["nodal_diameters"]: row["frequencies_hz"][0] for row in listed}
    )
