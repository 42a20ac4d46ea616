import math
import subprocess
import sys

import pytest
import tomli_w
from reference_wheel import DUTY

from romashka.core.errors import RomashkaError
from romashka.studies.size.blade_drawing import blade_drawing
from romashka.studies.size.section_drawing import section_drawing
from romashka.studies.size.study import size

CASE = {"duty": DUTY}


def notes(figure):
    return " | ".join(text.get_text() for text in figure.axes[0].texts)


@pytest.fixture
def case_file(tmp_path):
    variants = {"<daisy>": {"geometry": {"daisy": {"depth": "30 mm"}}}, "fast": {"load": {"speed": "7000 rpm"}}}
    (tmp_path / "case.toml").write_text(tomli_w.dumps(CASE | {"variants": variants}))
    return tmp_path / "case.toml"


def test_the_command_gives_the_reference_wheel_and_its_report(cli, case_file, tmp_path):
    answer = cli("size", case_file, "--json", "--out", "out").json
    expected = {
        "outer_diameter_mm": 750,
        "blade_count": 12,
        "inlet_blade_angle_deg": 40.811,
        "outlet_blade_angle_deg": 32.4166,
        "blade_radius_mm": 296.936,
        "blade_thickness_mm": 8,
    }
    assert {key: answer["sizing"][key] for key in expected} == pytest.approx(expected, rel=1e-4)
    assert [(wheel["variant"], wheel["daisy_depth_mm"]) for wheel in answer["variants"]] == [("<daisy>", 30)]
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert page.count("<figure") == 5
    assert "<daisy>" not in page


def test_the_outlet_triangle_follows_from_continuity_and_the_head_coefficient():
    outlet = size(CASE).sizing.outlet
    meridional = 230 / (1.44 * 39 * math.pi * 0.75 * 0.03)
    assert outlet.meridional_m_per_s == pytest.approx(meridional, rel=1e-5)
    assert outlet.relative_m_per_s == pytest.approx(math.hypot(meridional, 0.44 * 265.072), rel=1e-5)


def test_an_override_is_reported_beside_the_sized_value():
    result = size(CASE, overrides={"geometry.blade_count": 13})
    assert (result.sizing.blade_count, result.sizing.replaced) == (13, {"blade_count": 12})
    assert "13 (sized: 12)" in str(result.summary())


def test_the_saved_inputs_give_the_same_wheel():
    first = size(CASE)
    assert size(first.inputs).sizing.blade_radius_mm == pytest.approx(first.sizing.blade_radius_mm)


def test_a_warning_names_its_variant():
    result = size(CASE | {"variants": {"steep": {"sizing": {"head_coefficient": 0.7}}}})
    assert any(warning.startswith("Variant 'steep': sizing.head_coefficient") for warning in result.warnings)


def test_the_drawings_carry_the_dimensions():
    wheel = size(CASE, overrides={"geometry.outlet_width": "28 mm", "geometry.daisy.depth": "25 mm"}).sizing.impeller
    for wanted in ("⌀750", "⌀337.5", "⌀225", "b₂  28", "b₁  ⌀54", "R42", "25 deep"):
        assert wanted in notes(section_drawing(wheel))
    for wanted in ("Rb 296.9", "40.8°", "32.4°", "12 blades, 8 thick", "25 deep"):
        assert wanted in notes(blade_drawing(wheel))


def test_a_straight_blade_has_no_radius():
    straight = math.degrees(math.acos(0.45 * math.cos(math.radians(40))))  # r cos β is the same along a line
    angles = {"geometry.inlet_blade_angle": "40 deg", "geometry.outlet_blade_angle": f"{straight} deg"}
    wheel = size(CASE, overrides=angles).sizing
    assert wheel.blade_radius_mm is None
    assert "straight blade" in notes(blade_drawing(wheel.impeller))


def test_a_wheel_from_a_file_is_refused():
    with pytest.raises(RomashkaError, match="nothing to size"):
        size({"geometry": {"file": "wheel.step"}})


def test_sizing_loads_nothing_heavy(case_file):
    script = (
        "import sys; from romashka.studies.size.study import size; size(sys.argv[1]).summary()\n"
        "print([name for name in ('gmsh', 'vtkmodules', 'numba', 'skfem', 'matplotlib') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-P", "-c", script, case_file], text=True).strip() == "[]"
