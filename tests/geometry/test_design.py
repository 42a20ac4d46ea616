import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from reference_wheel import sized, wheel

from romashka import RomashkaError
from romashka.core.cylindrical import rotate
from romashka.geometry.designs import parts_at, removed_piece
from romashka.geometry.generated.blade import blade_strips
from romashka.geometry.generated.design import design_impeller
from romashka.geometry.generated.dimensions import Dimensions
from romashka.geometry.generated.places import place_in_words, surface_frames, wall_depths
from romashka.geometry.solid_mesh import Part, Region

LENGTHS = [key for key, value in wheel().as_dimensions().as_table().items() if str(value).endswith(" mm")]


def stated_limit(**dimensions):
    with pytest.raises(RomashkaError) as refusal:
        wheel(**dimensions)
    return str(refusal.value), float(re.findall(r"([\d.]+) mm", str(refusal.value))[-1])


@pytest.mark.parametrize(
    "dimensions",
    [{}, {"outlet_width": "45 mm"}, {"hub_bend_radius": "70 mm"}, {"inlet_diameter": "470 mm"}],
    ids=["on the shroud's bend", "widening", "on the hub's bend", "on the cone"],
)
def test_the_circle_inscribed_at_the_inlet_has_the_inlet_width(dimensions):
    impeller = wheel(**dimensions)
    hub, shroud = (
        wall.at(np.linspace(-0.03, 0.25, 3000))[0] @ (1, 1j) for wall in (impeller.passage.hub, impeller.passage.shroud)
    )
    centres = impeller.inlet_diameter / 2 + 1j * np.linspace(0, 0.06, 1200)[:, None]
    widest = np.minimum(np.abs(centres - hub).min(axis=1), np.abs(centres - shroud).min(axis=1)).max()
    assert 2 * widest == approx(0.054, abs=1e-4)
    assert impeller.passage.shroud.height(impeller.outer_diameter / 2) == approx(impeller.outlet_width)


def test_the_filled_in_dimensions_give_the_same_wheel():
    first = wheel(daisy={"depth": "30 mm", "discs": "shroud"})
    again = wheel(**first.as_dimensions().as_table())
    assert again.shroud_outline() == approx(first.shroud_outline())
    assert again.daisy_outline() == approx(first.daisy_outline(), abs=1e-5)
    assert hash(first) == hash(replace(first))


def test_a_fillet_too_large_is_refused_with_a_limit_that_works():
    message, limit = stated_limit(fillet_radius="20 mm")
    assert "geometry.fillet_radius" in message
    assert 10 < limit < 15  # two fillets share a passage 30 mm wide
    assert len(blade_strips(wheel(fillet_radius=f"{limit} mm"))) == 3


def test_the_default_fillet_shrinks_to_fit_and_says_so():
    narrow = wheel(outlet_width="15 mm")
    assert 0.003 < narrow.fillet_radius < 0.0075
    assert "fillet radius" in narrow.warnings[0]


def test_sharp_roots_are_warned_of():
    assert "no limit" in wheel(fillet_radius="0 mm").warnings[0]


def test_a_daisy_goes_a_tenth_of_the_diameter_deep_at_most():
    message, limit = stated_limit(daisy={"depth": "90 mm"})
    assert ("geometry.daisy.depth" in message, limit) == (True, 75)


def test_crowded_flat_blades_limit_the_daisy_to_a_depth_that_works():
    crowded = {
        "inlet_blade_angle": "20 deg",
        "outlet_blade_angle": "18 deg",
        "blade_count": 15,
        "fillet_radius": "5 mm",
    }
    _, limit = stated_limit(daisy={"depth": "74 mm"}, **crowded)
    assert wheel(daisy={"depth": f"{limit} mm"}, **crowded).daisy.depth == approx(limit / 1000)


def test_a_daisy_root_too_wide_is_refused_with_a_limit_that_works():
    _, limit = stated_limit(daisy={"depth": "40 mm", "root_radius": "100 mm"})
    assert wheel(daisy={"depth": "40 mm", "root_radius": f"{limit} mm"}).daisy.root_radius == approx(limit / 1000)


@pytest.mark.parametrize("depth", [1, 10, 30, 55, 75])
def test_a_daisy_has_its_depth_and_stays_clear_of_the_fillets(depth):
    impeller = wheel(daisy={"depth": f"{depth} mm"})
    edge = impeller.daisy.edge(impeller.outer_diameter / 2, 801)
    assert np.hypot(*edge.T).min() == approx(0.375 - depth / 1000, abs=1e-5)
    toes = np.vstack(
        [grid[:, -1, :2] for strip in blade_strips(impeller) for grid in (strip.hub_fillet, strip.shroud_fillet)]
    )
    both = np.vstack([toes, rotate(toes, impeller.pitch)])
    assert np.linalg.norm(edge[:, None] - both, axis=2).min() > 0.003


def test_the_removed_piece_of_an_even_disc_is_the_lens_between_two_circles():
    even = {"hub_disc_thickness": "8 mm", "hub_disc_rim_thickness": "8 mm"}
    impeller = wheel(daisy={"depth": "10 mm", "root_radius": "60 mm", "discs": "hub"}, **even)
    outer, root = impeller.outer_diameter / 2, 0.06
    apart = outer - 0.01 + root
    angles = [np.arccos((apart**2 + a**2 - b**2) / (2 * apart * a)) for a, b in ((outer, root), (root, outer))]
    areas = [radius**2 * (angle - np.sin(2 * angle) / 2) for radius, angle in zip((outer, root), angles, strict=True)]
    volume, centroid = removed_piece(impeller, "hub")
    assert volume == approx(0.008 * sum(areas))
    # The two segments' moments about their own circles' centres cancel, since they share a chord.
    assert (np.hypot(*centroid[:2]), centroid[2]) == approx((apart * areas[1] / sum(areas), -0.004))


@pytest.mark.parametrize(
    ("dimensions", "key"),
    [
        ({"bore_diameter": "240 mm"}, "bore_diameter"),
        ({"bore_diameter": "0 mm"}, "bore_diameter"),
        ({"hub_diameter": "320 mm"}, "hub_diameter"),
        ({"eye_diameter": "500 mm"}, "eye_diameter"),
        ({"outer_diameter": "750 m"}, "outer_diameter"),
        ({"blade_thickness": "40 mm", "blade_count": 30}, "blade_thickness"),
        ({"shroud_thickness": "5 mm", "shroud_rim_thickness": "9 mm"}, "shroud_rim_thickness"),
        ({"outlet_blade_angle": "2 deg"}, "outlet_blade_angle"),
        ({"fillet_radius": "0.01 mm"}, "fillet_radius"),
    ],
)
def test_a_dimension_that_does_not_fit_is_named(dimensions, key):
    with pytest.raises(RomashkaError, match=f"geometry.{key}"):
        wheel(**dimensions)


@given(st.dictionaries(st.sampled_from(LENGTHS), st.floats(0.3, 3), max_size=4))
def test_any_dimensions_give_a_wheel_or_a_refusal(factors):
    usual = wheel()
    changed = Dimensions.model_construct(**{key: factor * getattr(usual, key) for key, factor in factors.items()})
    try:
        impeller = design_impeller(sized(), changed)
    except RomashkaError as refusal:
        assert "geometry." in str(refusal)
    else:
        outlines = impeller.hub_outline(), impeller.shroud_outline(), impeller.blade_outline(), impeller.blade_section()
        assert np.isfinite(np.vstack(outlines)).all()


def test_parts_frames_and_depths_at_known_points():
    impeller = wheel(hub_disc_thickness="10 mm", hub_disc_rim_thickness="10 mm")
    tip = rotate(impeller.camber.point(impeller.camber.length), 3 * impeller.pitch)
    points = np.array([[0, 0.3, -0.0025], [*tip, 0.015], [0.375, 0, 0.03 + impeller.shroud_rim_thickness]])
    parts = parts_at(impeller, points)
    assert parts.tolist() == [Part.HUB, Part.BLADES, Part.SHROUD]
    frames = surface_frames(impeller, points, parts)
    assert frames[0] == approx(np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 1]]), abs=1e-12)
    assert frames[1, 0, :2] @ tip / 0.375 == approx(np.sin(impeller.outlet_blade_angle), rel=1e-5)
    assert np.linalg.det(frames) == approx(1)
    assert wall_depths(impeller, points, parts) == approx([0.5, 0, 1], abs=1e-3)


def test_places_in_words():
    impeller = wheel()
    pressure, nose, suction = blade_strips(impeller)
    places = [
        (rotate(nose.shroud_fillet[12, 5], 5 * impeller.pitch), Region.SHROUD_FILLET, "leading edge, shroud fillet"),
        (pressure.hub_fillet[-1, 5], Region.HUB_FILLET, "trailing edge, hub fillet"),
        (suction.blade[40, 5], Region.BLADE, "suction side at 4"),
        ((0.2, 0, impeller.back_height(0.2)), Region.HUB_DISC, "hub disc, back face"),
        ((0.17, 0, impeller.eye_height), Region.SHROUD, "shroud, eye ring"),
    ]
    for point, region, words in places:
        assert place_in_words(impeller, point, region).startswith(words)
    # The pressure side pushes the gas, so on a wheel that turns anticlockwise it is the side ahead.
    assert np.cross(suction.blade[-1, 5], pressure.blade[-1, 5])[2] > 0
