"""The result depends on the wheel alone, and its edges come out as the contract says."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from blade_samples import FRAMES, METRES, SampleWheel, write_tables, write_turbogrid
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

WHEEL = SampleWheel(splitter_start=None)


@settings(max_examples=30, phases=[Phase.generate])
@given(
    edge=st.sampled_from(["cut", "round"]),
    start=st.integers(0, 97),
    directions=st.tuples(*[st.sampled_from([1, -1])] * 3),
    order=st.permutations(range(3)),
    unit=st.sampled_from(list(METRES)),
    axis=st.sampled_from(list(FRAMES)),
    write=st.sampled_from([write_tables, write_turbogrid]),
    is_closed=st.booleans(),
)
def test_the_way_of_writing_changes_nothing(
    tmp_path_factory, read, assert_same, edge, start, directions, order, unit, axis, write, is_closed
):
    def rewritten(section):
        points = np.roll(section[:-1] if edge == "round" else section, start, axis=0)[:: directions[0]]
        return np.vstack([points, points[:1]]) if is_closed else points

    sample = replace(
        WHEEL, trailing_edge=edge, wrap=0.05 if edge == "round" else 2.5, lean=0.05 if edge == "round" else 0.0
    ).points()
    hub, shroud = sample.hub[:: directions[1]], sample.shroud[:: directions[2]]
    blades = [[rewritten(sample.blades[0][index]) for index in order]]
    written = replace(sample, hub=hub, shroud=shroud, blades=blades, axis=axis)
    path = read(write(tmp_path_factory.mktemp("wheel"), written, unit))
    assert_same(path, sample)
    assert (path.notes, path.blades[0].has_round_trailing_edge) == ((), edge == "round")
    np.testing.assert_allclose(path.placement.rotation(), FRAMES[axis].T, atol=1e-12)


@pytest.mark.parametrize(
    "changes",
    [
        {"wrap": -1.2, "lean": -0.05},
        {"wrap": 0.0, "lean": 0.0},
        {"turn": 0.95},
        {"spans": (-0.1, 0.4, 1.15)},
        {"spans": (0.09, 0.92)},
        {"side_points": 30},
        {"side_points": 150},
    ],
    ids=str,
)
def test_other_wheels(tmp_path, read, assert_same, changes):
    sample = SampleWheel(**changes).points()
    assert_same(path := read(write_tables(tmp_path, sample)), sample)
    assert path.notes == ()


def test_between_flat_walls_the_shroud_marks_the_inlet(tmp_path, read, assert_same):
    plan = SampleWheel(hub_radius=0.11).section(0.0)
    hub, shroud = (np.array([[0.08, z], [0.25, z]]) for z in (0.0, 0.02))
    sections = [np.column_stack([plan[:, :2], np.full(len(plan), z)]) for z in (0.0, 0.02)]
    radii = np.hypot(*plan[:, :2].T)
    stretched = 0.11 + 0.09 * np.arccos(((0.2 - radii) / 0.09).clip(0, 1)) / (np.pi / 2)
    sections = [section * np.column_stack([stretched / radii] * 2 + [np.ones(len(plan))]) for section in sections]
    sample = replace(WHEEL.points(), hub=hub, shroud=shroud, blades=[sections])
    assert_same(read(write_tables(tmp_path, replace(sample, axis="-z"))), sample)


def with_base(section, count):
    """Closed across the trailing edge, along the rim."""
    angles = np.linspace(*np.arctan2(section[[-1, 0], 1], section[[-1, 0], 0]), count + 2)[1:]
    return np.vstack(
        [section, np.column_stack([0.2 * np.cos(angles), 0.2 * np.sin(angles), 0 * angles + section[0, 2]])]
    )


@pytest.mark.parametrize(("wrap", "count"), [(0.0, 1), (0.9, 5), (2.5, 50)])
def test_points_on_a_cut_base_are_left_out(tmp_path, read, assert_same, wrap, count):
    sample = replace(WHEEL, wrap=wrap).points()
    assert_same(read(write_tables(tmp_path, sample.with_sections(lambda one: with_base(one, count)))), sample)


def test_marks_fix_the_corners_of_a_very_slanted_base(tmp_path, read):
    sample = replace(WHEEL, wrap=5.5, thickness=0.003, side_points=120).points()
    keys = write_turbogrid(tmp_path, sample.with_sections(lambda one: with_base(one, 9)))
    lines = Path(keys["main"]).read_text().split("\n")
    for start in [index for index, line in enumerate(lines) if "Profile" in line]:
        lines[start + 239] += " te1"
        lines[start + 249] += " te2"
    Path(keys["main"]).write_text("\n".join(lines))
    for section, written in zip(read(keys).blades[0].sections, sample.blades[0], strict=True):
        np.testing.assert_allclose(section[[0, -1]], written[[0, -1]], atol=1e-9)


def test_dense_points_with_few_digits_keep_their_corners(tmp_path, read):
    sample = replace(WHEEL, side_points=250).points().with_sections(lambda one: one.round(6))
    path = read(write_tables(tmp_path, sample))
    assert path.notes == ()
    for section, written in zip(path.blades[0].sections, sample.blades[0], strict=True):
        np.testing.assert_allclose(section[[0, -1]], written[[0, -1]], atol=2e-5)


def test_both_sides_may_start_at_the_leading_edge(tmp_path, read, assert_same):
    written = WHEEL.points().with_sections(lambda one: np.vstack([one[49::-1], one[49:]]))
    assert_same(read(write_tables(tmp_path, written)), WHEEL.points())


def test_a_wedge_is_cut_where_it_is_a_thousandth_of_the_diameter_thick(tmp_path, read):
    path = read(write_tables(tmp_path, replace(WHEEL, trailing_edge="sharp").points()))
    assert not path.blades[0].has_round_trailing_edge
    assert "sharp trailing edge" in path.notes[0]
    for section in path.blades[0].sections:
        assert np.linalg.norm(section[0] - section[-1]) == pytest.approx(0.0004, rel=0.02)
        assert 0.197 < np.hypot(*section[0, :2]) < 0.2


def sharpest_turn(section):
    steps = np.diff(section, axis=0)
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    return np.degrees(np.arccos((steps[1:] * steps[:-1]).sum(axis=1).min()))


@pytest.mark.parametrize("edge", ["cut", "sharp"])
@pytest.mark.parametrize("wrap", [0.0, 0.9, -0.9])
def test_a_leading_edge_is_rounded_within_its_length(tmp_path, read, edge, wrap):
    sample = replace(WHEEL, leading_edge=edge, wrap=wrap).points()
    path = read(write_tables(tmp_path, sample))
    assert "leading edge is rounded" in path.notes[0]
    for section, written in zip(path.blades[0].sections, sample.blades[0], strict=True):
        assert sharpest_turn(section) < 35
        assert section[:, 2].max() == pytest.approx(WHEEL.length, abs=0.003 if edge == "sharp" else WHEEL.thickness / 4)
        np.testing.assert_allclose(section[[0, 30, -31, -1]], written[[0, 30, -31, -1]], atol=1e-9)


def test_all_sections_get_one_kind_of_trailing_edge(tmp_path, read):
    sections = [WHEEL.section(0.0), replace(WHEEL, trailing_edge="round").section(1.0)]
    path = read(write_tables(tmp_path, replace(WHEEL.points(), blades=[sections])))
    assert path.blades[0].has_round_trailing_edge
    assert "all are made round" in path.notes[0]
    assert all((section[0] == section[-1]).all() for section in path.blades[0].sections)


def test_swapped_keys_are_put_right(tmp_path, read, assert_same):
    keys = write_tables(tmp_path, sample := SampleWheel().points())
    swapped = {"hub": keys["shroud"], "shroud": keys["hub"], "main": keys["splitter"], "splitter": keys["main"]}
    assert_same(path := read(keys | swapped), sample)
    assert len(path.notes) == 2


def test_a_contour_that_ends_just_short_runs_on_to_the_edge(tmp_path, read):
    path = read(write_tables(tmp_path, replace(WHEEL.points(), hub=WHEEL.wall(0.0)[:-3])))
    assert "run straight on" in path.notes[0]
    assert path.hub[-1] == pytest.approx((0.2, 0.0), abs=5e-4)
