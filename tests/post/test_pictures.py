from dataclasses import replace
from functools import partial
from io import BytesIO

import numpy as np
import pytest
from bladed_discs import mesh_case
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from ring_fields import INNER, OUTER, THICKNESS, ring_fields, ring_mesh
from stress_cases import sector_case

import romashka
from romashka.geometry.sectors import whole_wheel
from romashka.mechanics.fields import DISPLACEMENT, SAFETY_FACTOR, VON_MISES
from romashka.post.pictures import wheel as pictures
from romashka.post.pictures.cutting import Cut, cut_away, cut_face, without_loose_hub
from romashka.post.pictures.galleries import Galleries
from romashka.post.pictures.scene import camera_on, render
from romashka.post.pictures.skin import wheel_skin
from romashka.post.pictures.style import MAX_BANDS, OFF_SCALE, colour_scale, safety_scale
from romashka.studies.impeller.case import read_variants
from romashka.studies.impeller.wheel import prepare_wheel

MESH = ring_mesh()
RADII = np.hypot(MESH.points[:, 0], MESH.points[:, 1])
SLANT = np.array([0, -0.6, 0.8])


def pixels(png):
    return np.asarray(Image.open(BytesIO(png))).astype(float)


def nearest_hue(colour, palette):
    """Lighting changes a colour's brightness, not its hue."""
    return np.argmax(palette @ colour / np.linalg.norm(palette, axis=1))


def facets(skin):
    first, second, third = skin.points[skin.triangles].swapaxes(0, 1)
    return np.cross(second - first, third - first) / 2


@given(st.floats(-1e3, 1e3), st.floats(1e-2, 1e4), st.integers(-9, 6))
def test_a_scale_holds_its_values_with_no_band_to_spare(low, span, power):
    low, high = low * 10.0**power, (low + span) * 10.0**power
    scale = colour_scale(low, high)
    assert not scale.misses(np.array([low, high]))
    assert scale.levels[1] > low
    assert scale.levels[-2] < high
    assert MAX_BANDS / 2 < len(scale.colours) <= MAX_BANDS + 1


def test_normals_are_those_of_the_curved_surface():
    skin = wheel_skin(MESH, RADII)
    on_rim = np.isclose(skin.values, OUTER) & (np.abs(skin.normals[:, 2]) < 0.5)
    assert on_rim.sum() == 6 * 11 * 5
    assert np.allclose(skin.normals[on_rim], skin.points[on_rim] * [1, 1, 0] / OUTER, atol=2e-3)
    assert np.allclose(facets(skin).sum(axis=0), 0)  # a closed surface


@pytest.mark.parametrize(
    ("normal", "area"),
    [((0, 0, -1), np.pi * (OUTER**2 - INNER**2)), ((0.6, 0.8, 0), 2 * (OUTER - INNER) * THICKNESS), ((0, 1, 0), 0.024)],
)
def test_a_cut_face_has_the_area_of_the_section(normal, area):
    face = cut_face(MESH, MESH.points[:, 2], Cut(np.array([0, 0, 0.02]), np.array(normal, float)))
    assert facets(face).sum(axis=0) == pytest.approx(area * np.array(normal), rel=3e-3, abs=1e-12)  # 60 chords
    assert np.allclose(face.values, face.points[:, 2])


def test_each_place_shows_the_band_of_its_own_value_and_hidden_places_do_not_show():
    skin, scale = wheel_skin(MESH, np.where(MESH.points[:, 2] > 0, RADII, 9.0)), colour_scale(INNER, OUTER)
    camera = camera_on(skin.points, SLANT, (600, 500))
    image = np.asarray(render(skin, camera, scale)).astype(float)
    for band in range(1, len(scale.colours) - 1):
        radius = scale.levels[band : band + 2].mean()
        x, y, _ = camera.project(np.array([radius * np.cos(band), radius * np.sin(band), THICKNESS])).astype(int)
        assert nearest_hue(image[y, x], np.vstack([scale.colours, OFF_SCALE])) == band


def test_the_picture_is_not_a_mirror_image():
    camera = camera_on(MESH.points, SLANT, (100, 100))
    origin, along_x, along_y, along_z = camera.project(np.vstack([np.zeros(3), np.eye(3)]))
    assert along_x[0] > origin[0]
    assert along_y[1] < origin[1]
    assert along_z[2] > origin[2]


def test_a_cut_bares_the_inside():
    skin, scale = wheel_skin(MESH, MESH.points[:, 2]), colour_scale(0, THICKNESS)
    cut = Cut(np.array([0, 0, scale.levels[3:5].mean()]), np.array([0.0, 0, 1]))
    camera = camera_on(skin.points, SLANT, (300, 300))
    image = np.asarray(render(skin, camera, scale, (cut, cut_face(MESH, MESH.points[:, 2], cut)))).astype(float)
    x, y, _ = camera.project(np.array([0.2, 0, cut.point[2]])).astype(int)
    assert nearest_hue(image[y, x], scale.colours) == 3


def test_a_sector_and_the_whole_wheel_look_the_same():
    sector, whole = (pixels(pictures.both_sides_picture(ring_fields(mesh))) for mesh in (MESH, whole_wheel(MESH)))
    assert np.abs(sector - whole).mean() < 0.05


def test_a_singular_edge_neither_stretches_the_scale_nor_passes_unmarked():
    fields = ring_fields()
    edge = np.isclose(RADII, INNER) & (MESH.points[:, 2] == THICKNESS)
    plain = pixels(pictures.both_sides_picture(fields))
    singular = pixels(
        pictures.both_sides_picture(replace(fields, stress=fields.stress * np.where(edge, 5, 1)[:, None]))
    )
    changed = np.abs(plain - singular).max(axis=2) > 0
    assert 0 < changed.mean() < 0.02
    assert nearest_hue(np.median(singular[changed], axis=0), np.vstack([OFF_SCALE, colour_scale(0, 1).colours])) == 0


def test_the_wheels_of_a_gallery_share_one_scale():
    fields = ring_fields()
    lower = replace(fields, stress=fields.stress / 2, peak_value=fields.peak_value / 2)
    both, alone = (Galleries().outside(VON_MISES, shown, "") for shown in ([fields, lower], [fields]))
    assert both.legend == alone.legend
    assert both.panels[0].png == alone.panels[0].png != both.panels[1].png
    assert [panel.note.split(";")[0] for panel in both.panels[:2]] == ["peak 500 MPa", "peak 250 MPa"]


@given(st.floats(0.01, 2000))
def test_a_safety_factor_has_one_colour_on_every_scale(least):
    scale, full = safety_scale(least), safety_scale(0)
    factors = least * np.array([1.0001, 1.37, 3.1, 50])
    assert not scale.misses(factors)
    bands = [
        (own.shares(factors) * len(own.colours)).astype(int).clip(max=len(own.colours) - 1) for own in (scale, full)
    ]
    assert np.array_equal(scale.colours[bands[0]], full.colours[bands[1]])


def test_the_map_of_safety_factor_rings_the_least():
    fields = replace(ring_fields(), safety_factor=16 * RADII)
    shown = Galleries().cut_open(SAFETY_FACTOR, [fields], "")
    assert (shown.legend.labels[0], shown.legend.labels[-1], shown.panels[1].title) == ("1.5", "≥15", "Least 1.6")
    assert shown.panels[1].ring == pytest.approx((0.5, 0.5))


def test_the_cut_goes_across_the_axis_only_if_that_shows_the_peak():
    assert cut_away(MESH, np.array([0.2, 0, 0.031])).cut.normal @ [0, 0, 1] == 0  # buried
    assert cut_away(MESH, np.array([INNER, 0, 0.04])).cut.normal @ [0, 0, 1] == 0  # in the bore
    outside = replace(ring_fields(), peak_point=(0.2, 0, THICKNESS))
    assert cut_away(MESH, np.array(outside.peak_point)).description == "The whole wheel, seen from +z"
    assert pictures.hot_spot_picture(outside) != pictures.hot_spot_picture(ring_fields())
    on_rim = cut_away(MESH, np.array([OUTER, 0, 0.045]))
    assert on_rim.cut.normal @ [0, 0, 1] == -1
    assert on_rim.towards_eye[0] > 0.5


@pytest.mark.parametrize(
    ("to_file", "axis", "side"),
    [
        ([[0, 0, 1], [1, 0, 0], [0, 1, 0]], "y", "+y"),
        ([[0, 0, 1], [1, 0, 0], [0, 1, 0]], "-y", "+y"),
        ([[0, 0, 1], [0, 1, 0], [-1, 0, 0]], "x", "−x"),
        ([[0.8, 0, -0.6], [0, 1, 0], [0.6, 0, 0.8]], [0.6, 0, 0.8], "[0.6, 0, 0.8]"),
    ],
)
def test_a_caption_names_the_side_as_the_file_has_it(tmp_path, to_file, axis, side):
    geometry = mesh_case(tmp_path, MESH.points @ to_file, MESH.cells, {"axis": axis})["geometry"]
    mesh = romashka.Wheel.from_file(geometry.pop("file"), **geometry).mesh()
    on_the_top_face = np.array([0.2, 0, THICKNESS]) @ to_file
    node = np.linalg.norm(mesh.wheel.to_file_coordinates(mesh.points) - on_the_top_face, axis=1).argmin()
    assert cut_away(mesh, mesh.points[node]).description == f"The whole wheel, seen from {side}"


def test_a_hub_that_the_cut_leaves_floating_is_not_drawn(tmp_path):
    """A hub and a rim stand on one web. Without the web they are two rings."""
    outline = [(20, 0), (100, 0), (100, 30), (90, 30), (90, 5), (30, 5), (30, 30), (20, 30)]
    mesh = prepare_wheel(read_variants(sector_case(tmp_path, outline))[0]).mesh(2)
    cut = Cut(np.array([0, 0, 0.02]), np.array([0, 0, -1.0]))
    for spot, inner_ring in (([0.09, 0, 0.025], 0), ([0.03, 0, 0.025], 30**2 - 20**2)):
        face = cut_face(without_loose_hub(mesh, cut, np.array(spot)), mesh.points[:, 0], cut)
        area = np.linalg.norm(facets(face), axis=1).sum()
        assert area == pytest.approx(1e-6 * np.pi * (100**2 - 90**2 + inner_ring), rel=0.01)


def test_a_wheel_at_rest_is_drawn():
    fields = ring_fields()
    at_rest = replace(fields, stress=0 * fields.stress, displacement=0 * fields.displacement, peak_value=0.0)
    moved = partial(pictures.both_sides_picture, name=DISPLACEMENT)
    for draw in (pictures.both_sides_picture, moved, pictures.hot_spot_picture):
        assert (pixels(draw(at_rest)) < 255).any(axis=2).mean() > 0.2


def test_sectors_may_differ_as_in_a_mode_shape():
    angles = np.arctan2(MESH.points[:, 1], MESH.points[:, 0]) + np.arange(6)[:, None] * np.pi / 3
    lift = 0.02 * np.cos(2 * angles)
    skin = wheel_skin(MESH, lift, lift[..., None] * [0, 0, 1])
    assert np.allclose(skin.values, 0.02 * np.cos(2 * np.arctan2(skin.points[:, 1], skin.points[:, 0])))
    assert skin.points[:, 2].max() == pytest.approx(THICKNESS + 0.02)
    moved = pictures.scalar_picture(MESH, lift, "Lift", displacement=lift[..., None] * [0, 0, 1])
    assert moved != pictures.scalar_picture(MESH, lift, "Lift")
