"""Wheels from a drawing, from tables and from blade files, through the commands."""

import numpy as np
import pytest
from blade_samples import SampleWheel, write_geomturbo
from pytest import approx

import romashka
from romashka.core.cylindrical import angles_of, at_angles, meridional, radii_of
from romashka.geometry.solid_mesh import Part
from romashka.inputs.case.document import read_document
from romashka.mechanics.clearance import tip_movements
from romashka.mechanics.deformation import blade_angle_changes
from romashka.mechanics.vibration.classification import ModeClassifier
from romashka.studies.sweep.points import Point
from romashka.studies.sweep.running.plan import Planner

DUTY = {
    "speed": "6750 rpm",
    "tip_speed": "265.072 m/s",
    "mass_flow": "230 kg/s",
    "inlet_density": "39 kg/m^3",
    "compression_ratio": 1.44,
}
OPEN = {"kind": "open", "outer_diameter": "400 mm", "blade_count": 6, "splitters": True, "outlet_blade_angle": "80 deg"}
SPUN = {"materials": ["Ti-6Al-4V"], "load": {"speed": "15000 rpm"}, "support": {"kind": "free"}}


@pytest.fixture(scope="module")
def mesh():
    return romashka.Wheel.from_dimensions(**OPEN).mesh(1.5)


def test_a_drawing_s_missing_dimensions_follow_the_method_s_rules_and_are_marked():
    drawing = {"outer_diameter": "600 mm", "outlet_width": "30 mm", "eye_diameter": "270 mm", "blade_count": 11}
    result = romashka.size({"geometry": drawing})
    wheel = result.sizing
    assert (wheel.hub_bend_radius_mm, wheel.shroud_bend_radius_mm) == approx((1.4 * 30, (270 - 0.3 * 600) / 2))
    assert (wheel.inlet_diameter_mm, wheel.blade_thickness_mm, wheel.blade_count) == (0.45 * 600, 6, 11)
    assert "hub_diameter" in wheel.assumed
    assert not set(drawing) & set(wheel.assumed)
    assert any("hub_diameter = 180 mm" in warning for warning in result.warnings)
    assert ["Hub diameter Dh, mm", "180 (assumed)"] in result.summary()[1].rows


def test_a_case_with_neither_a_duty_nor_a_diameter_is_refused():
    with pytest.raises(romashka.RomashkaError, match=r"geometry\.outer_diameter"):
        romashka.size({"geometry": {"blade_count": 11}})


def test_a_duty_s_inducer_has_the_eye_of_least_relative_velocity(tmp_path):
    result = romashka.size({"duty": DUTY, "geometry": {"kind": "open"}})
    wheel, eyes = result.sizing, np.linspace(0.25, 0.6, 3501)
    axial, blade_speeds = 230 / 39 / (np.pi / 4 * (eyes**2 - 0.225**2)), 6750 * np.pi / 60 * eyes
    best = np.hypot(axial, blade_speeds).argmin()
    assert wheel.eye_diameter_mm == approx(1e3 * eyes[best], abs=0.1)
    assert wheel.inlet_blade_angle_deg == approx(np.degrees(np.arctan(axial[best] / blade_speeds[best])), abs=0.05)
    assert "Meridional section" in (result.save(tmp_path / "out") / "report.html").read_text(encoding="utf-8")


def test_the_arc_blades_volume_is_that_of_their_elements():
    wheel = romashka.Wheel.from_duty(**DUTY, fillet_radius=0)
    mesh = wheel.mesh()
    grid = mesh.to_pyvista(whole_wheel=False).tessellate()
    outlines = wheel.design.hub_outline(), wheel.design.shroud_outline()
    discs = sum(
        abs(np.pi / 3 * (r[:-1] ** 2 + r[:-1] * r[1:] + r[1:] ** 2) @ np.diff(z))
        for r, z in map(np.transpose, outlines)
    )
    assert wheel.design.blade_volume == approx(mesh.sectors * grid.volume * 1e-9 - discs, rel=0.02)


def test_tips_move_towards_the_casing_by_the_growth_square_to_it(mesh):
    wheel = mesh.wheel.design
    swelling = 1e-3 * mesh.points + [0, 0, 0.005]  # a shift along the axis is the shaft's to set
    full, splitter = tip_movements(mesh, wheel, swelling)
    assert full.towards_casing[0] == approx(1e-3 * 0.12, rel=0.02)
    assert full.towards_casing[-1] == approx(1e-3 * (0.024 + 0.016), rel=0.02)
    assert (splitter.is_splitter, splitter.shares[0]) == (True, approx(0.3, abs=0.01))


@pytest.mark.parametrize("wrap", [0.9, -0.9])
def test_a_blade_that_unwinds_turns_away_from_the_tangent_whichever_way_it_is_wound(tmp_path, wrap):
    """Shrinking every polar angle by a share e changes cot β by that share, and so β by e sin β cos β."""
    sample = SampleWheel(wrap=wrap, lean=0, splitter_start=None, thickness=0.006)
    wheel = romashka.Wheel.from_dimensions(
        kind="open", fillet_radius=0, blading=write_geomturbo(tmp_path, sample.points())
    )
    mesh = wheel.mesh(1.5)
    unwound = at_angles(meridional(mesh.points), (1 - 1e-4) * angles_of(mesh.points))
    outlet = np.arctan2(0.112 * np.pi / 2, 0.195 * 0.9 * 0.65)
    changes = blade_angle_changes(mesh, wheel.design, unwound - mesh.points)
    assert changes[1] == approx(1e-4 * np.sin(outlet) * np.cos(outlet), rel=0.1)


def test_the_inputs_of_a_result_give_the_same_wheel_with_nothing_assumed():
    first = romashka.size({"geometry": OPEN | {"kind": "closed", "leading_edge": "elliptic"}})
    again = romashka.size(first.inputs)
    assert again.sizing.impeller.blade_volume == approx(first.sizing.impeller.blade_volume)
    assert again.sizing.impeller.shroud.outline() == approx(first.sizing.impeller.shroud.outline())
    assert "belongs to twisted blades" in first.warnings[0]
    assert again.warnings == ()


def test_an_open_wheel_s_mode_is_named_by_where_it_strains(mesh):
    classifier, along_axis = ModeClassifier(mesh), np.array([0, 0, 1.0])
    heights = mesh.wheel.design.hub.wall.locate(np.column_stack([radii_of(mesh.points), mesh.points[:, 2]]))[1]
    assert classifier.kind(heights.clip(0)[:, None] ** 2 * np.cross(along_axis, mesh.points), 0) == "blade"
    assert classifier.kind(radii_of(mesh.points)[:, None] * along_axis, 0) == "disc bending"
    assert (mesh.cell_parts == Part.BLADES).any()


def test_an_entry_of_a_table_is_set_by_its_number():
    case = {"geometry": OPEN | {"hub": {"thickness": ["4 mm", "5 mm", "3 mm"]}}}
    changed = read_document(case, {"geometry.hub.thickness.2": "6 mm"})
    assert changed.table["geometry"]["hub"]["thickness"] == ["4 mm", "6 mm", "3 mm"]
    with pytest.raises(romashka.RomashkaError, match="has 3 entries"):
        read_document(case, {"geometry.hub.thickness.4": "6 mm"})


def test_a_sweep_s_point_is_named_by_what_its_blade_files_hold(tmp_path):
    def key(folder, thickness):
        (tmp_path / folder).mkdir()
        blading = write_geomturbo(tmp_path / folder, SampleWheel(thickness=thickness).points())
        return Planner().task(Point("base", read_document(SPUN | {"geometry": {"blading": blading}}), {})).key

    assert key("one", 0.004) == key("moved", 0.004) != key("thicker", 0.005)


def test_a_run_reports_the_wheel_and_its_tips(tmp_path):
    result = romashka.run(SPUN | {"geometry": OPEN, "mesh": {"refine": False, "scale": 1.5}})
    wheel, row = result.to_dict()["wheels"][0], result.results[0]
    assert (wheel["outer_diameter_mm"], wheel["blade_count"], wheel["splitter_count"]) == (400, 6, 6)
    assert (wheel["assumed"]["eye_diameter"], wheel["facts"]["Eye diameter"]) == ("240 mm", "240 mm (assumed)")
    assert [tip.blade for tip in row.blade_tips] == ["full blade", "splitter"]
    assert 0 < row.tip_towards_casing_mm < row.max_displacement_mm * 2
    page = (result.save(tmp_path / "out") / "report.html").read_text(encoding="utf-8")
    assert "Tip clearance" in page
    assert "Meridional section" in page


@pytest.mark.slow
def test_an_exported_twisted_wheel_reads_back_with_its_mass_and_peak(tmp_path):
    case = SPUN | {"geometry": OPEN | {"blade_count": 3, "splitters": False, "trailing_edge": "round"}}
    romashka.export(case, tmp_path / "wheel.step")
    built, read = (
        romashka.run(one).results[0] for one in (case, SPUN | {"geometry": {"file": str(tmp_path / "wheel.step")}})
    )
    assert read.mass_kg == approx(built.mass_kg, rel=1e-3)
    bars = read.peak_uncertainty_mpa + built.peak_uncertainty_mpa
    assert read.peak_von_mises_mpa == approx(built.peak_von_mises_mpa, abs=bars)
