"""The modal solver against dense solves of the whole body, built by scikit-fem's plain forms."""

from dataclasses import replace

import numpy as np
import pytest
from bladed_discs import STEEL, ribbed_sector
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import eigh
from scipy.spatial import KDTree
from skfem import Basis, BilinearForm, ElementTetP2, ElementVector, MeshTet1
from skfem.helpers import dot, grad, mul
from skfem.models.elasticity import lame_parameters, linear_elasticity
from validation.groups.vibration import spinning_system
from validation.meshes import block, sector, steps

from romashka.core.cylindrical import rotation_matrix
from romashka.core.errors import RomashkaError
from romashka.fem.elements.quadrature import EDGES
from romashka.fem.load_case import SurfaceMass
from romashka.fem.modal.operators import Prestress
from romashka.fem.modal.spectrum import HarmonicSolver
from romashka.fem.modal.system import ModalSystem
from romashka.fem.model import Mesh, Supports
from romashka.fem.tensors import COMPONENT

STRESS = np.array([3e7, 3e7, -1e7, 0, 0, 0])  # even, and the same in every sector's axes
SPEED = 900.0


def straightened(mesh):
    points = mesh.points.copy()
    points[mesh.cells[:, 4:]] = points[mesh.cells[:, EDGES]].mean(axis=2)
    return Mesh(points, mesh.cells)


def dense_squares(mesh, sectors, bore, speed):
    """Every eigenvalue of the sector copied round, with the radius `bore` fixed."""
    corners = np.concatenate(
        [mesh.points[mesh.cells[:, :4]] @ rotation_matrix(2 * np.pi * k / sectors).T for k in range(sectors)]
    )
    corners = corners.reshape(-1, 3)
    kept, numbers = np.unique(
        [min(near) for near in KDTree(corners).query_ball_point(corners, 1e-9)], return_inverse=True
    )
    basis = Basis(
        MeshTet1(corners[kept].T.copy(), numbers.reshape(-1, 4).T.copy()), ElementVector(ElementTetP2()), intorder=5
    )
    stress = STRESS[COMPONENT][:, :, None, None] * bool(speed)

    @BilinearForm
    def running(u, v, _):
        stiffening = sum(dot(grad(u)[i], mul(stress + 0 * grad(u), grad(v)[i])) for i in range(3))
        return stiffening - 7800 * speed**2 * (u[0] * v[0] + u[1] * v[1])

    stiffness = linear_elasticity(*lame_parameters(200e9, 0.3)).assemble(basis) + running.assemble(basis)
    mass = BilinearForm(lambda u, v, _: 7800 * dot(u, v)).assemble(basis)
    free = np.flatnonzero(np.hypot(*basis.doflocs[:2]) > bore + 1e-9)
    return eigh(*(matrix[free][:, free].toarray() for matrix in (stiffness, mass)), eigvals_only=True)


def all_waves(system, count):
    """The whole body's squares from a sector's, with double modes twice, as far as every wave covers them."""
    sectors = system.supports.sectors
    found = [HarmonicSolver(system, min(wave, sectors - wave)).spectrum(count).squares[:, 0] for wave in range(sectors)]
    squares = np.sort(np.concatenate(found))
    return squares[squares < 0.999 * min(own[-1] for own in found)]


@pytest.mark.parametrize(("sectors", "is_fixed"), [(5, True), (6, False)])
def test_no_mode_is_missed_or_doubled(sectors, is_fixed):
    body, supports = ribbed_sector(sectors, radial=2)
    mesh, speed = straightened(body.mesh), SPEED * is_fixed
    if is_fixed:
        supports = replace(supports, fixed=body.nodes(first=0.04))
    running = Prestress(np.array([speed]), np.tile(STRESS, (1, len(mesh.points), 1)), np.array([[float(is_fixed)]]))
    found = all_waves(ModalSystem(mesh, STEEL, supports, running), 8)
    expected = dense_squares(mesh, sectors, 0.04 if is_fixed else -1, speed)[0 if is_fixed else 6 :]
    assert len(found) > 25
    assert found == pytest.approx(expected[: len(found)], rel=1e-4)


def test_nodes_on_the_axis_move_as_in_the_whole_body():
    """Four right-angled prisms make a square plate."""
    corners = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 0.2], [1, 0, 0.2], [0, 1, 0.2]], float)
    cells = np.array([[0, 1, 2, 3], [1, 2, 3, 5], [1, 5, 3, 4]])
    coarse = MeshTet1(corners.T.copy(), cells.T.copy())
    nodes = Basis(coarse, ElementTetP2())
    points, cells = nodes.doflocs.T, nodes.element_dofs.T.copy()
    mirrored = np.linalg.det(points[cells[:, 1:4]] - points[cells[:, :1]]) < 0
    cells[mirrored] = cells[mirrored][:, [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]]
    first = np.flatnonzero(points[:, 1] == 0)
    ties = np.column_stack([first, KDTree(points).query(points[first] @ rotation_matrix(np.pi / 2).T)[1]])
    mesh = Mesh(points, cells)
    found = all_waves(ModalSystem(mesh, STEEL, Supports(sectors=4, ties=ties), Prestress.at_rest()), 6)
    assert found == pytest.approx(dense_squares(mesh, 4, -1, 0.0)[6 : 6 + len(found)], rel=1e-4)


@settings(max_examples=4, deadline=None, derandomize=True)
@given(st.integers(1, 3), st.floats(0.02, 0.1), st.integers(1, 20))
def test_a_free_bar_of_square_section_keeps_its_double_modes(length, width, count):
    mesh = block(steps(0, 0.1 * length, 2 * length), steps(0, width, 1), steps(0, width, 1)).mesh
    found = HarmonicSolver(ModalSystem(mesh, STEEL, Supports(), Prestress.at_rest())).spectrum(count).squares[:, 0]
    assert found == pytest.approx(dense_squares(mesh, 1, -1, 0.0)[6 : 6 + count], rel=1e-4)


@pytest.mark.parametrize("is_fixed", [True, False])
def test_one_basis_gives_every_speed_as_its_own_solve_does(is_fixed):
    body, supports = ribbed_sector(8, radial=6, around=3, thickness=0.004)
    supports = replace(supports, fixed=body.nodes(first=0.04)) if is_fixed else supports
    speeds = np.linspace(0, 2500, 10)
    together = HarmonicSolver(spinning_system(body.mesh, STEEL, supports, speeds), 1).spectrum(5).squares
    assert together[0, -1] > 1.5 * together[0, 0]
    for state in (2, 7):
        alone = HarmonicSolver(spinning_system(body.mesh, STEEL, supports, speeds[[state]]), 1).spectrum(5).squares
        assert np.sort(together[:, state]) == pytest.approx(alone[:, 0], rel=1e-4)


def test_spin_softening_makes_a_mode_unstable():
    """A short post on the axis has next to no stress, so its sway obeys ω² = ω0² - Ω²."""
    body = block(steps(-0.005, 0.005, 1), steps(-0.005, 0.005, 1), steps(0, 0.2, 10))
    system = spinning_system(body.mesh, STEEL, Supports(fixed=body.nodes(third=0)), np.array([0, 1000, 2000.0]))
    found = HarmonicSolver(system).spectrum(2)
    assert found.squares[0, 1:] == pytest.approx(found.squares[0, 0] - np.array([1e6, 4e6]), rel=0.01)
    assert found.hertz[0, 2] == 0


def test_the_count_grows_to_pass_a_frequency():
    body, supports = ribbed_sector(8)
    system = ModalSystem(body.mesh, STEEL, supports, Prestress.at_rest())
    many = HarmonicSolver(system, 2).spectrum(12).squares[:, 0]
    found = HarmonicSolver(system, 2).spectrum(1, reach=np.sqrt(many[7]), most=40).squares[:, 0]
    assert len(found) >= 9
    assert found[:9] == pytest.approx(many[:9], rel=1e-4)


def test_a_coating_as_heavy_as_a_thin_plate_halves_its_squares():
    body, supports = sector(steps(0.1, 0.2, 4), steps(0, 0.001, 1), 12, 2)
    supports = replace(supports, fixed=body.nodes(first=0.1))
    coating = SurfaceMass(body.faces(body.nodes(third=0)), 7.8)
    bare, coated = (
        HarmonicSolver(ModalSystem(body.mesh, STEEL, supports, Prestress.at_rest(), layer), 2).spectrum(1).squares[0, 0]
        for layer in (None, coating)
    )
    assert coated == pytest.approx(bare / 2, rel=1e-3)


def test_the_estimated_error_is_near_the_true_one():
    """SDLS04 with three nodal diameters, on elements far too long for its thickness."""
    body, supports = sector(steps(0.1, 0.2, 6), steps(0, 0.001, 1), 24, 2)
    supports = replace(supports, fixed=body.nodes(first=0.1))
    found = HarmonicSolver(ModalSystem(body.mesh, STEEL, supports, Prestress.at_rest()), 3).spectrum(1)
    true = found.hertz[0, 0] / 112.79 - 1
    assert 0.5 * true < found.errors[0] < 2 * true


def test_more_modes_than_a_mesh_holds_are_refused():
    mesh = block(steps(0, 1, 1), steps(0, 1, 1), steps(0, 1, 1)).mesh
    with pytest.raises(RomashkaError, match="too coarse"):
        HarmonicSolver(ModalSystem(mesh, STEEL, Supports(), Prestress.at_rest())).spectrum(80)
