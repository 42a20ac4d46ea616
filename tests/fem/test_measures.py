import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from romashka.core.cylindrical import radial_component
from romashka.fem.tensors import hoop_stress, principal_stresses, radial_stress, von_mises

components = st.lists(st.integers(-1000, 1000), min_size=6, max_size=6).map(lambda row: 1e6 * np.array([row]))


def matrix(row):
    xx, yy, zz, xy, yz, xz = row[0]
    return np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])


@given(components)
def test_principal_and_von_mises_stress_match_an_eigensolver(stress):
    expected = np.linalg.eigvalsh(matrix(stress))[::-1]
    assert principal_stresses(stress)[0] == pytest.approx(expected, abs=100)  # 1e-7 of the components' range
    assert von_mises(stress)[0] == pytest.approx(np.sqrt(np.sum((expected - np.roll(expected, 1)) ** 2) / 2), abs=1)


@given(components, st.floats(-3.1, 3.1))
def test_cylindrical_components_are_projections(stress, angle):
    outward, along = np.array([np.cos(angle), np.sin(angle), 0]), np.array([-np.sin(angle), np.cos(angle), 0])
    point = (0.2 * outward + [0, 0, 0.3])[None]
    assert radial_stress(stress, point)[0] == pytest.approx(outward @ matrix(stress) @ outward, abs=1)
    assert hoop_stress(stress, point)[0] == pytest.approx(along @ matrix(stress) @ along, abs=1)
    assert radial_component((2 * outward + 5 * along)[None], point)[0] == pytest.approx(2)


def test_a_node_on_the_axis_has_finite_stresses():
    stress, point = np.array([[7.0, 7.0, 1.0, 0, 0, 0]]), np.zeros((1, 3))
    assert hoop_stress(stress, point) == radial_stress(stress, point) == 7
