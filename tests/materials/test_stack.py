"""The stack as a solid, against classical lamination theory."""

import numpy as np
import pytest
from classical_laminate import abd_matrix, thermal_resultants
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation
from validation.discs import GRAPHITE_EPOXY

from romashka.fem.tensors import rotate_stress
from romashka.materials.elasticity import IN_PLANE, strain_rotation, stress_rotation
from romashka.materials.laminates.failure import failure_modes, maximum_stress, tsai_wu
from romashka.materials.laminates.layup import parse_layup
from romashka.materials.laminates.stack import Stack
from romashka.materials.ply_table import PlyTable

EXPANSIONS = {"thermal_expansion_1": "0.02e-6 1/K", "thermal_expansion_2": "22.5e-6 1/K"}
PLY = PlyTable.model_validate(GRAPHITE_EPOXY | EXPANSIONS).as_ply()
DEPTHS, WEIGHTS = np.polynomial.legendre.leggauss(4)


def plane_stress(stack):
    return np.linalg.inv(np.linalg.inv(stack.stiffness(DEPTHS))[:, IN_PLANE[:, None], IN_PLANE])


def test_the_reference_theory_gives_kaws_matrices():
    abd = abd_matrix((0, 30, -45), 0.015)
    assert [abd[0, 0], abd[0, 3], abd[3, 3]] == pytest.approx([1.739e9, -3.129e6, 3.343e4], rel=5e-4)


@pytest.mark.parametrize("code", ["(0/30/-45)4", "(0/90)2s", "10/90/(0/90)3/(90/0)4"])
def test_the_solid_has_the_stacks_a_b_and_d_and_its_thermal_loads(code):
    stack = Stack(PLY, parse_layup(code))
    stiffness = plane_stress(stack)
    a, b, d = (np.tensordot(WEIGHTS * DEPTHS**power, stiffness, axes=1) for power in range(3))
    assert np.block([[a, b], [b, d]]) == pytest.approx(abd_matrix(stack.layup, 2.0), abs=1e3)
    stress = np.einsum("nij,nj->ni", stiffness, stack.expansion(DEPTHS)[:, IN_PLANE])
    resultants = np.concatenate([WEIGHTS @ stress, (WEIGHTS * DEPTHS) @ stress])
    assert resultants == pytest.approx(thermal_resultants(stack.layup, 2.0, (0.02e-6, 22.5e-6)), abs=1e-3)


@given(st.lists(st.sampled_from([0.0, 90.0, 45.0, -45.0, 35.0]), min_size=1, max_size=8))
def test_any_stack_is_symmetric_and_positive_definite_at_every_depth(layup):
    stiffness = Stack(PLY, tuple(layup)).stiffness(np.linspace(-1.2, 1.2, 49))
    assert np.abs(stiffness - stiffness.swapaxes(1, 2)).max() < 1
    assert np.linalg.eigvalsh(stiffness).min() > 1e8


def test_one_free_ply_expands_without_stress():
    stack = Stack(PLY, (30.0,))
    strain = 100 * stack.expansion(np.zeros(1))
    assert strain[0, 2] == pytest.approx(22.5e-4)
    assert stack.ply_stress(30.0, strain, np.zeros((1, 6)), 100.0) == pytest.approx(0, abs=1e-3)


def test_cooling_a_free_cross_ply_pulls_the_matrix_and_pushes_the_fibres():
    stack = Stack(PLY, parse_layup("(0/90)50s"))
    stress = stack.ply_stress(0.0, -100 * stack.expansion(np.array([3**-0.5])), np.zeros((1, 6)), -100.0)[0]
    # Both directions shrink alike, and each ply's two stresses balance.
    expected = 100 * (22.5e-6 - 0.02e-6) / (1 / 10.3e9 + 1.56 / 181e9)
    assert stress[:2] == pytest.approx([-expected, expected])


def test_changes_of_axes_agree_with_the_tensor_rule():
    axes, stress = Rotation.random(random_state=1).as_matrix(), np.arange(1.0, 7)
    assert stress_rotation(axes) @ stress == pytest.approx(rotate_stress(stress, axes))
    assert strain_rotation(axes).T @ stress_rotation(axes) == pytest.approx(np.eye(6))


@pytest.mark.parametrize(
    ("component", "megapascals", "mode"),
    [
        (0, 1500, "fibre tension"),
        (0, -1500, "fibre compression"),
        (1, 40, "matrix tension"),
        (1, -246, "matrix compression"),
        (2, 40, "tension across the plies"),
        (3, -68, "in-plane shear"),
        (5, 68, "shear between the plies"),
    ],
)
def test_each_strength_alone_is_just_failure(component, megapascals, mode):
    stress = np.eye(6)[component] * megapascals * 1e6
    assert [tsai_wu(PLY, stress), maximum_stress(PLY, stress), failure_modes(PLY, stress)[mode]] == pytest.approx(
        [1] * 3
    )
