"""The two published wheels. The expected values are read off their files."""

import numpy as np
import pytest

from romashka.core.cylindrical import angles_of, radii_of

INCH = 0.0254


def assert_starts_on_the_side_of_smaller_angle(section):
    radius = radii_of(section[0]) * 0.9
    halves = section[: len(section) // 2][::-1], section[len(section) // 2 :]
    first, second = (np.interp(radius, radii_of(half), np.unwrap(angles_of(half))) for half in halves)
    assert 0 < second - first < 0.05


def test_hecc(shared, read):
    folder = shared / "data/blades/hecc"
    keys = {wall: str(folder / f"flowpathCoordinates_{wall}.txt") for wall in ("hub", "shroud")}
    keys |= {blade: str(folder / f"impeller_{blade}_blade_section_*.txt") for blade in ("main", "splitter")}
    path = read(keys, unit="in", columns=("z", "r*theta", "r"))
    assert path.notes == ()
    assert [(len(blade.sections), blade.has_round_trailing_edge) for blade in path.blades] == [(11, True)] * 2
    assert path.hub[0] / INCH == pytest.approx((2.48, 5.0))
    angle = 8.3691072 / 8.4915237  # the first point of the first file is the tip of its trailing edge
    tip = path.placement.to_file(path.blades[0].sections[0][0]) / INCH
    assert tip == pytest.approx((8.4915237 * np.cos(angle), 8.4915237 * np.sin(angle), 5.2658401))
    for section in (section for blade in path.blades for section in blade.sections):
        assert len(section) == 202
        assert_starts_on_the_side_of_smaller_angle(section)
    np.testing.assert_array_equal(read(keys, unit="in").blades[1].sections, path.blades[1].sections)


def test_geomturbo(shared, read):
    path = read({"file": str(shared / "data/blades/compressor.geomTurbo")})
    assert (path.notes, path.blade_count) == ((), 12)
    assert [(len(blade.sections), blade.has_round_trailing_edge) for blade in path.blades] == [(2, False)] * 2
    assert path.shroud[[0, -1]] == pytest.approx(np.array([[0.113246, 0.1], [0.39, -0.112462]]))
    nose = path.placement.to_file(path.blades[0].sections[0][109])
    assert nose == pytest.approx((0.0477154361762677, 0, 2.99804384506011e-06))
    for section in (section for blade in path.blades for section in blade.sections):
        assert len(section) == 219
        assert_starts_on_the_side_of_smaller_angle(section)
