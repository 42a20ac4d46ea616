"""Wheels with twisted blades, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from blade_samples import SampleWheel, write_geomturbo, write_tables, write_turbogrid
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from romashka import Load, RomashkaError, Support, Wheel, solve
from romashka.core.cylindrical import angles_of, meridional, radii_of, rotate
from romashka.geometry.designs import removed_piece, surface_frames, wall_depths
from romashka.geometry.jacobians import cell_volumes
from romashka.geometry.refining.marking import ErrorGoal
from romashka.geometry.solid import RefinementSphere
from romashka.geometry.solid_mesh import Part, Region
from romashka.geometry.twisted import wheel_faces
from romashka.geometry.twisted.blades.fillet import HUB, SHROUD

SIZES = {"outer_diameter": 0.4, "eye_diameter": 0.24, "hub_diameter": 0.1, "outlet_width": 0.02, "axial_length": 0.12}
# Flat blades in planes through the axis, on a hub with a flat back and a straight nose.
RADIAL = SIZES | {
    "kind": "open",
    "blade_count": 8,
    "hub": {"blade_angle": "90 deg", "thickness": "4 mm"},
    "tip": {"blade_angle": "90 deg", "thickness": "4 mm"},
    "bore_diameter": 0.04,
    "hub_disc_thickness": 0.01,
    "hub_disc_rim_thickness": 0.01,
    "nose_length": 0.015,
}
# Between two quarters of ellipses, less what the round nose leaves.
RADIAL_BLADE = 0.004 * np.pi / 4 * (0.15 * 0.12 - 0.08 * 0.1) - (1 - np.pi / 4) * 0.004**2 / 2 * 0.07
# A cylinder, less the quarter of an ellipse by Pappus's rule, less the bore, and the nose.
RADIAL_HUB = np.pi * (0.2**2 - 0.02**2) * 0.13 - np.pi / 4 * 0.15 * 0.12 * 2 * np.pi * (0.2 - 4 * 0.15 / (3 * np.pi))
RADIAL_HUB += np.pi * (0.05**2 - 0.02**2) * 0.015


def design(**keys):
    return Wheel.from_dimensions(**SIZES | {"kind": "open"} | keys).design


def volume(mesh, part=None):
    return mesh.sectors * cell_volumes(mesh.points, mesh.cells)[(mesh.cell_parts == part) | (part is None)].sum()


@pytest.fixture(scope="module")
def radial():
    return Wheel.from_dimensions(**RADIAL, fillet_radius=0.004)


def test_a_wheel_with_sharp_roots_has_the_volume_of_its_hub_and_blades():
    wheel = Wheel.from_dimensions(**RADIAL, fillet_radius=0)
    assert wheel.design.blade_volume == approx(8 * RADIAL_BLADE, rel=1e-3)
    assert volume(wheel.mesh()) == approx(RADIAL_HUB + 8 * RADIAL_BLADE, rel=3e-4)
    assert "sharp" in wheel.warnings[0]


def test_fillets_add_their_section_along_the_roots(radial):
    """Across a blade the hub is a circle whose radius is the length of its normal to the axis."""
    turn, ball, half = (np.arange(500) + 0.5) * np.pi / 1000, 0.004, 0.002
    rates = np.hypot(0.15 * np.sin(turn), 0.12 * np.cos(turn))
    circle = (0.2 - 0.15 * np.cos(turn)) * rates / (0.12 * np.cos(turn))
    root, centre = np.arcsin(half / circle), np.arcsin((half + ball) / (circle + ball))
    low, high = circle * np.cos(root), (circle + ball) * np.cos(centre)
    # The figure from the circle's centre by the root and the ball's contact to its centre, less both sectors.
    areas = (ball * high - half * (high - low) - circle**2 * (centre - root) - ball**2 * (np.pi / 2 - centre)) / 2
    added = volume(radial.mesh()) - volume(Wheel.from_dimensions(**RADIAL, fillet_radius=0).mesh())
    assert added == approx(8 * 2 * areas @ rates * np.pi / 1000, rel=0.03)


def test_a_fillet_is_a_ball_s_track_that_touches_the_blade_and_both_walls():
    wheel = design(kind="closed", lean="20 deg", fillet_radius=0.005, blade_count=9)
    for side, wall, name in ((HUB, wheel.hub.wall, "hub_fillet"), (SHROUD, wheel.tip, "shroud_fillet")):
        for strip in wheel.blades[0].strips[::3]:
            toes = getattr(strip, name)[20:45, -1]
            lengths, gaps = wall.locate(meridional(toes))
            assert gaps == approx(0, abs=1e-6)
            radius, height = (wall.at(lengths) + side * 0.005 * wall.normal(lengths)).T
            centres = np.column_stack([toes[:, :2] * (radius / radii_of(toes))[:, None], height])
            u, v = np.meshgrid(np.linspace(-1, 1, 1500), np.linspace(-0.1, 1.1, 300))
            nearest = np.linalg.norm(wheel.blades[0].surface.at(u, v).reshape(-1, 3) - centres[::6, None], axis=2)
            assert nearest.min(axis=1) == approx(0.005, rel=5e-3)


def test_constant_angles_on_a_flat_disc_give_a_logarithmic_spiral():
    tables = {
        name: {"contour": [[z, 0.1], [z, 0.2]], "blade_angle": "30 deg", "thickness": [0.006, 0.004]}
        for name, z in (("hub", 0.0), ("tip", 0.02))
    }
    wheel = Wheel.from_dimensions(kind="open", blade_count=7, **tables).design
    behind, ahead = wheel.bare_blades[0].sides(200, 2)
    curves = wheel.bare_blades[0].curves(0)
    for side, sign in ((behind[20:, 0], -1), (ahead[20:, 0], 1)):
        offset = angles_of(side) + np.log(radii_of(side) / 0.1) / np.tan(np.radians(30))
        thickness = np.interp(radii_of(side), [0.1, 0.2], [0.006, 0.004])
        assert sign * offset * radii_of(side) * np.sin(np.radians(30)) == approx(thickness / 2, rel=0.04)
    assert np.degrees(curves.angles[curves.is_flank]) == approx(30, abs=0.1)


@settings(max_examples=4, deadline=None, derandomize=True, phases=[Phase.generate])
@given(st.floats(22, 45), st.floats(35, 90), st.floats(-20, 30), st.sampled_from(["cut", "round"]))
def test_a_few_numbers_give_their_angles_and_a_radial_leading_edge(inlet, outlet, lean, edge):
    angles = {"inlet_blade_angle": np.radians(inlet), "outlet_blade_angle": np.radians(outlet)}
    wheel = design(**angles, lean=np.radians(lean), trailing_edge=edge, blade_thickness=0.002, blade_count=9)
    grid = wheel.bare_blades[0].grid
    hub, tip = (wheel.bare_blades[0].curves(index) for index in (0, -1))

    def at(curves, share):
        near = curves.is_flank & (np.abs(curves.shares - share) < 0.15)
        return np.degrees(np.polynomial.Polynomial.fit(curves.shares[near], curves.angles[near], 2)(share))

    assert (at(tip, 0), at(tip, 1), at(hub, 1)) == approx((inlet, outlet, outlet), abs=0.5)
    assert np.tan(np.radians(at(hub, 0))) * 0.05 == approx(np.tan(np.radians(inlet)) * 0.12, rel=0.03)
    assert angles_of(grid[len(grid) // 2]) == approx(0, abs=2e-3)
    ends = angles_of(grid[0] + grid[-1])
    # The rim cuts a round edge above its centre, which lies further back along the thicker hub section.
    setback = (0.002 - 0.0009) / 2 / np.tan(np.radians(outlet)) * (edge == "round")
    assert np.degrees(np.arctan((0.2 * (ends[-1] - ends[0]) + setback) / 0.02)) == approx(lean, abs=0.5)
    assert radii_of(grid[[0, -1]]) == approx(0.2)


def test_daisy_cuts_take_their_own_volume_from_a_closed_wheel_with_splitters_and_no_bore():
    keys = SIZES | {"splitters": True, "blade_count": 5, "bore_diameter": 0, "fillet_radius": 0}
    whole, cut = Wheel.from_dimensions(**keys), Wheel.from_dimensions(**keys, daisy={"depth": 0.02})
    lost = sum(removed_piece(cut.design, disc)[0] for disc in ("hub", "shroud"))
    assert volume(whole.mesh()) - volume(cut.mesh()) == approx(10 * lost, rel=0.01)
    mesh = cut.mesh()
    assert radii_of(mesh.points[mesh.faces[mesh.face_regions == Region.DAISY_ROOT]]).min() == approx(0.18, abs=1e-4)
    assert mesh.points[mesh.ties[:, 1]] == approx(rotate(mesh.points[mesh.ties[:, 0]], 2 * np.pi / 5), abs=1e-9)
    assert not cut.has_bore
    assert set(mesh.cell_parts) == set(Part)


def test_splitting_the_long_elements_of_a_thin_blade_does_not_stiffen_it(monkeypatch):
    """A finer mesh holds the coarser one's displacements, so a blade that bends can only come out softer."""
    monkeypatch.setattr(wheel_faces, "SLENDERNESS", 100)  # as on a user's CAD, whose thickness the mesher does not know
    sizes = {"outer_diameter": 0.72, "eye_diameter": 0.375, "outlet_width": 0.06, "blade_thickness": 0.005}
    mesh = Wheel.from_dimensions(kind="open", blade_count=18, **sizes).mesh()
    loading = "Ti-6Al-4V", Load(speed="11000 rpm"), Support.free()
    before = solve(mesh, *loading).displacement
    tip = np.linalg.norm(before, axis=1).argmax()
    sphere, no_goal = (
        RefinementSphere(tuple(mesh.points[tip]), 0.1, 0.012),
        ErrorGoal(np.zeros((1, len(mesh.cells))), 1, 1e9),
    )
    finer, _ = mesh.subdivided([sphere], no_goal, before)
    assert len(finer.cells) > len(mesh.cells)
    assert np.linalg.norm(solve(finer, *loading).displacement[tip]) >= np.linalg.norm(before[tip])


def test_the_back_face_is_deepened_by_a_cubic():
    wheel = design(hub_disc_thickness=0.01, back_face_depth=0.04, back_face_diameter=0.3, boss_diameter=0.1)
    radii = np.array([0.05, 0.1, 0.15, 0.2])
    cone = np.interp(radii, [0.05, 0.2], [-0.01, -0.004])
    assert wheel.hub.back.heights(radii) == approx(cone - [0.04, 0.005, 0, 0], abs=3e-5)


def test_plies_follow_the_blade_and_the_wall(radial):
    points = rotate(np.array([[0.18, 0.001, 0.012], [0.2, 0.05, -0.0025]]), np.pi)
    points[1, :2] *= 0.199 / radii_of(points[1])
    parts = np.array([Part.BLADES, Part.HUB])
    frames = surface_frames(radial.design, points, parts)
    assert frames[0, 2] == approx([0, 1, 0], abs=1e-3)
    assert frames[1, 2] == approx([0, 0, 1], abs=0.01)
    assert wall_depths(radial.design, points, parts) == approx([-0.5, 0.5], abs=0.02)


@pytest.mark.parametrize(
    ("point", "region", "words"),
    [
        ((0.052, 0, 0.119), Region.HUB_FILLET, "leading edge, hub fillet"),
        ((0.199, 0.002, 0.01), Region.BLADE, "trailing edge, blade at"),
        ((0.02, 0, -0.01), Region.BORE, "bore, back end"),
        ((0.1, 0, -0.01), Region.HUB_DISC, "hub disc, back face at radius 100 mm"),
    ],
)
def test_a_place_is_named(radial, point, region, words):
    assert radial.place(np.array(point), region).startswith(words)


def sample_volume(sample):
    """The passage's share that the blades block: their width round the axis, over the meridional area."""
    u, span = np.meshgrid(np.linspace(0, 1, 801), np.linspace(0, 1, 41), indexing="ij")
    r, z = np.moveaxis(sample.meridian(u, span), -1, 0)
    (r_u, r_span), (z_u, z_span) = np.gradient(r, u[:, 0], span[0]), np.gradient(z, u[:, 0], span[0])
    nose = np.sqrt(1 - (1 - np.minimum(u / 0.04, 1)) ** 2)
    width = sample.thickness * nose * np.hypot(1, r * sample.wrap * (1.4 - 0.8 * u) / np.hypot(r_u, z_u))
    return np.trapezoid(np.trapezoid(width * np.abs(r_u * z_span - r_span * z_u), span[0]), u[:, 0])


@pytest.mark.parametrize(
    ("write", "changes"),
    [
        (write_geomturbo, {"spans": (0.05, 0.5, 0.95)}),
        (write_turbogrid, {"spans": (-0.05, 0.3, 0.7, 1.05), "wrap": -0.9}),
        (write_tables, {"turn": 1.1}),
    ],
)
def test_blade_files_give_their_blades_from_wall_to_wall(tmp_path, write, changes):
    sample = SampleWheel(splitter_start=None, **changes)
    wheel = Wheel.from_dimensions(kind="closed", blade_count=9, blading=write(tmp_path, sample.points())).design
    assert wheel.blade_volume == approx(9 * sample_volume(sample), rel=0.01)
    assert wheel.outer_diameter == approx(2 * sample.meridian(1, 1)[0], rel=1e-3)
    assert wheel.turns_anticlockwise == (sample.wrap < 0)


def test_an_open_wheel_keeps_the_clearance_that_its_last_section_leaves(tmp_path):
    blading = write_geomturbo(tmp_path, SampleWheel(spans=(0, 0.5, 0.95), trailing_edge="round").points())
    wheel = Wheel.from_dimensions(kind="open", blading=blading)
    assert "0.8 mm at the outlet" in wheel.warnings[0]
    assert (wheel.design.blade_count, wheel.design.splitter_count) == (9, 9)
    assert wheel.design.blade_outline()[:, 1].min() == approx(0, abs=1e-5)
    assert wheel.design.bare_blades[0].grid[0, -1, 2] == approx(0.95 * 0.016, abs=2e-5)
    with pytest.raises(RomashkaError, match="places its splitters among 9"):
        Wheel.from_dimensions(kind="open", blade_count=10, blading=blading)


@pytest.mark.parametrize(("points", "digits"), [(20, 9), (400, 5)])
def test_the_ripples_of_coarse_or_rounded_points_leave_the_usual_fillet(tmp_path, points, digits):
    exact = SampleWheel(side_points=points, thickness=0.002, splitter_start=None).points()
    sample = replace(exact, blades=[[section.round(digits) for section in exact.blades[0]]])
    wheel = Wheel.from_dimensions(kind="open", blade_count=9, blading=write_turbogrid(tmp_path, sample))
    assert wheel.design.fillet_radius == 0.004
    assert not any("trailing edge" in warning for warning in wheel.warnings)


def test_trimming_a_wheel_leaves_its_default_disc_and_fillets_as_they_are(tmp_path):
    blading = write_geomturbo(tmp_path, SampleWheel(splitter_start=None).points())
    whole, trimmed = (Wheel.from_dimensions(blading=blading, outer_diameter=size).design for size in (None, 0.35))
    assert radii_of(trimmed.blades[0].grid).max() == approx(0.175)
    assert np.array(trimmed.hub.corners) == approx(np.array(whole.hub.corners), abs=1e-4)
    assert (trimmed.fillet_radius, trimmed.dimensions.shroud_thickness) == (0.004, 0.0056)


def test_a_fillet_that_is_too_large_is_refused_with_one_that_fits():
    with pytest.raises(RomashkaError, match=r"neighbouring blades would meet\. The limit is ([\d.]+ mm)") as refusal:
        design(blade_count=24, fillet_radius=0.008)
    assert design(blade_count=24, fillet_radius=str(refusal.value).split("limit is ")[1].rstrip(".")).fillet_radius


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"inlet_width": 0.03}, "geometry.inlet_width would have no effect"),
        ({"shroud_thickness": 0.01}, "an open wheel has no shroud"),
        ({"blade_shape": "arc"}, "needs twisted blades"),
        ({"hub": {"contour": [[0, 0.05], [0.1, 0.2]]}}, "Give both"),
        ({"hub": {"stations": [0, 0.5, 1], "thickness": [0.004, 0.003]}}, "2 values for 3 stations"),
        ({"hub": {"thickness": [0.004, 0.0001]}}, "geometry.hub.thickness falls to 0.1 mm"),
        ({"hub": {"blade_angle": "30 deg"}, "tip": {"blade_angle": "80 deg"}}, "leading edge leans"),
        ({"eye_diameter": 0.1}, "geometry.eye_diameter is 100 mm"),
        ({"bore_diameter": 0.11}, "inside the hub's nose"),
        ({"nose_length": 0.002}, "clears the blades' fillets"),
        ({"blade_count": 40, "blade_thickness": 0.01}, "run into each other"),
        ({"daisy": {"depth": 0.01, "discs": "shroud"}}, "an open wheel has none"),
        ({"daisy": {"depth": 0.05}}, "too deep"),
    ],
)
def test_what_makes_no_wheel_is_refused_by_its_key(keys, words):
    with pytest.raises(RomashkaError, match=words):
        design(**keys)
