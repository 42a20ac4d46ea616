import re
from pathlib import Path

import pytest
from ring_fields import write_ring_folder
from virtual_screen import on_linux, seen_on_screen

from romashka.core.errors import RomashkaError
from romashka.post.viewer import display


@on_linux
def test_no_display_is_a_clear_error(cli, tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    outcome = cli("view", write_ring_folder(tmp_path))
    assert outcome.status == 1
    assert "no display" in outcome.stderr
    assert "report.html" in outcome.stderr


def test_a_crash_of_opengl_stays_in_the_child(monkeypatch):
    monkeypatch.setenv("DISPLAY", "unused")
    monkeypatch.setattr(display, "PROBE", "import os; os._exit(134)")
    with pytest.raises(RomashkaError, match="OpenGL"):
        display.require_display()


def test_a_folder_without_results_is_bad_input(cli, tmp_path):
    outcome = cli("view", tmp_path)
    assert outcome.status == 2
    assert "results.json" in outcome.stderr


def readings(state, unit=""):
    return [float(found[1]) for text in state["texts"] if (found := re.fullmatch(rf" ([\d.]+){unit} ", text))]


@on_linux
@pytest.mark.slow
def test_the_window_answers_the_mouse(needs, tmp_path):
    driver = Path(__file__).parents[1] / "support" / "drive_stress_window.py"
    states = seen_on_screen(needs, driver, write_ring_folder(tmp_path))
    assert {"Von Mises stress, MPa", "● 30ХН2МФА", " Peak von Mises 500 MPa "} <= set(states["first"]["texts"])
    # The ring's stress is 500 MPa × 100 mm / r, its strength 750 MPa, and the light one has a quarter of the stress.
    assert readings(states["probed"], " MPa") == [pytest.approx(250, rel=0.01)]
    assert readings(states["compared"]) == pytest.approx([3, 12], rel=0.02)
    assert {" Least safety factor 1.5 ", " Least safety factor 6 "} <= set(states["compared"]["texts"])
    assert states["compared"]["apart"] == pytest.approx([0.34 * 1280, 0], abs=1.5)  # one camera, after a turn
    assert states["at the peak"]["off centre"] == pytest.approx([0, 0], abs=1.5)
    # The daisy variant has only the second material.
    assert {"Hoop stress, MPa", "● light", " Peak von Mises 100 MPa "} <= set(states["chosen"]["texts"])
    area = {name: state["wheel_pixels"] for name, state in states.items()}
    assert area["deformed"] > 1.15 * area["chosen"]
    assert 0.3 < area["cut"] / area["deformed"] < 0.75  # about half, and fitted to the window anew
    assert area["pushed again"] < 0.95 * area["pushed"] < 0.9 * area["cut"]
