"""The cut that is chosen for a given damage, checked on densely sampled outlines."""

from math import tau

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.path import Path
from reference_wheel import wheel
from scipy.spatial import KDTree

from romashka.core.cylindrical import angles_of, rotate
from romashka.geometry.daisy.damage import RimDamage, smallest_cuts
from romashka.geometry.designs import design_rim

WHEEL = wheel()
OUTER, PITCH, MARGIN = WHEEL.outer_diameter / 2, WHEEL.pitch, 0.003
FIRST_EDGE = float(WHEEL.camber.polar_angle(OUTER))
RIM = design_rim(WHEEL, "both")


def damage(depth, width=0.0, place=None, rotation=1, lean=0.0):
    edges = tuple(sorted((FIRST_EDGE + PITCH * blade) % tau for blade in range(WHEEL.blade_count)))
    return RimDamage(depth, width, place, lean, MARGIN, edges, rotation)


def clearance(cut, depth, width, place):
    """From a grid over the damage to the cut's edge; negative if any of it is left in the wheel."""
    radii, arcs = np.meshgrid(np.linspace(OUTER - depth, OUTER, 40), np.linspace(-width / 2, width / 2, 40))
    points = (radii * np.exp(1j * (FIRST_EDGE + place * PITCH + arcs / radii))).reshape(-1, 1).view(float)
    edge = cut.edge(1.05 * OUTER, 4000)
    is_taken = Path(np.vstack([edge, 2 * edge[[-1, 0]]])).contains_points(points).all()
    return KDTree(edge).query(points)[0].min() * (1 if is_taken else -1)


@settings(max_examples=20)
@given(st.floats(0.004, 0.045), st.floats(0, 0.03), st.floats(0.45, 0.62))
def test_the_cut_clears_the_damage_and_the_fillets_and_a_shallower_one_does_not(depth, width, place):
    (cut,) = smallest_cuts(damage(depth, width, place), RIM)
    assert clearance(cut, depth, width, place) > MARGIN - 2e-5
    edge = cut.edge(OUTER, 400)
    to_camber = min(np.abs(WHEEL.camber.locate(rotate(edge, -turn))[1]).min() for turn in (0, PITCH))
    assert to_camber > WHEEL.blade_thickness / 2 + WHEEL.fillet_radius + 0.003
    shallower = cut.depth - 5e-4
    assert clearance(RIM.cuts(shallower, RIM.usual_root(shallower))[0], depth, width, place) < MARGIN + 1e-4


def test_damage_with_no_place_needs_just_its_depth_and_the_margin():
    (cut,) = smallest_cuts(damage(0.024), RIM)
    assert cut.depth == pytest.approx(0.027)
    assert smallest_cuts(damage(0.072), RIM)[0].depth == pytest.approx(0.075)


def test_the_place_is_counted_in_the_sense_of_rotation():
    forward, backward = (smallest_cuts(damage(0.03, 0, place, way), RIM) for place, way in ((0.65, 1), (0.35, -1)))
    assert forward == backward
    one_way, both_ways = (smallest_cuts(damage(0.02, 0, 0.6, way), RIM)[0].depth for way in (1, 0))
    assert both_ways == smallest_cuts(damage(0.02, 0, 0.4), RIM)[0].depth > one_way
    (outline,) = damage(0.03, 0, 0.65).outlines(forward[0])
    assert angles_of(outline) == pytest.approx(FIRST_EDGE + 0.65 * PITCH)


def test_a_deep_crack_that_follows_the_blades_can_be_cut_out_and_a_radial_one_crosses_them():
    assert smallest_cuts(damage(0.05, 0, 0.5), RIM) == "place"
    assert smallest_cuts(damage(0.05, 0, 0.5, lean=np.radians(55)), RIM)[0].depth < 0.075


@pytest.mark.parametrize(
    ("arguments", "obstacle"),
    [((0.08,), "depth"), ((0.074,), "margin"), ((0.02, 0, 0.05), "place"), ((0.02, 0.19), "place")],
)
def test_what_stands_in_the_way_is_named(arguments, obstacle):
    assert smallest_cuts(damage(*arguments), RIM) == obstacle


def test_crowded_blades_leave_less_than_a_tenth():
    rim = design_rim(wheel(blade_count=21, fillet_radius="7 mm", outlet_blade_angle="24 deg"), "both")
    assert rim.deepest < 0.06
    assert smallest_cuts(damage(0.06), rim) == "blades"
