"""Answers that the elements must give to rounding, on any mesh."""

from dataclasses import replace

import numpy as np
import pytest
from fem_models import STEEL, boundary, curved_block, orthotropic, skfem_stiffness
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.linalg import spsolve
from validation.meshes import block, steps

from romashka.fem.elements.mapping import gauss_points
from romashka.fem.elements.surface import surface_quadrature
from romashka.fem.load_case import LoadCase, Pressure, Spin, SurfaceMass, Traction
from romashka.fem.model import Anisotropic, Isotropic, MaterialField, RollerSupport, Supports
from romashka.fem.static import StaticSystem, solve_static
from romashka.fem.tensors import COMPONENT

X, Y, Z = np.eye(3)


@settings(max_examples=12)
@given(st.integers(0, 10_000), st.booleans())
def test_patch_of_curved_elements_carries_any_uniform_stress(seed, is_isotropic):
    random = np.random.default_rng(seed)
    body = curved_block(seed=seed)
    stress = 1e8 * random.uniform(-1, 1, 6)
    rule = surface_quadrature(body.mesh.points, boundary(body))
    material = STEEL if is_isotropic else MaterialField(Anisotropic(orthotropic(seed)), 2000.0)
    load = LoadCase(forces=rule.nodal_forces(rule.normals @ stress[COMPONENT]))
    (solution,) = solve_static(body.mesh, material, Supports(), [load])
    assert solution.free_motions == 6
    assert np.abs(solution.corner_stress - stress).max() < 1
    assert np.abs(solution.stress - stress).max() < 1
    assert solution.stress_jump.max() < 1


def test_pressure_all_round_is_hydrostatic():
    body = curved_block()
    (solution,) = solve_static(body.mesh, STEEL, Supports(), [LoadCase(surface=(Pressure(boundary(body), 5e6),))])
    assert np.abs(solution.stress - [-5e6, -5e6, -5e6, 0, 0, 0]).max() < 0.1
    assert solution.corner_strain[..., :3] == pytest.approx(-5e6 * (1 - 2 * 0.3) / 210e9)


@pytest.mark.parametrize("is_isotropic", [True, False])
def test_stiffness_equals_scikit_fems_plain_form(is_isotropic):
    body = curved_block()
    elasticity = STEEL.elasticity if is_isotropic else Anisotropic(orthotropic())
    system = StaticSystem(body.mesh, MaterialField(elasticity, 1.0), Supports())
    assert 0 < system.mesh.curved.sum() < len(body.mesh.cells)
    order = (3 * system.unknowns.rows[:, None] + np.arange(3)).ravel()
    ours, plain = system.matrix.to_sparse().toarray()[order][:, order], skfem_stiffness(body.mesh, elasticity)
    assert np.abs(ours - plain).max() < 1e-12 * plain.max()


@pytest.mark.slow
def test_tuned_solve_equals_plain_assembly_and_a_direct_solve():
    body = curved_block((10, 4, 3))
    fixed = body.nodes(first=0)
    forces = np.random.default_rng(1).standard_normal(body.mesh.points.shape)
    (solution,) = solve_static(body.mesh, STEEL, Supports(fixed=fixed), [LoadCase(forces=forces)])
    free = np.repeat(~np.isin(np.arange(len(forces)), fixed), 3)
    plain = spsolve(skfem_stiffness(body.mesh, STEEL.elasticity)[free][:, free], forces.ravel()[free])
    assert solution.statistics.method == "two-level"
    assert np.abs(solution.displacement.ravel()[free] - plain).max() < 1e-6 * np.abs(plain).max()


def test_mass_properties_of_a_box():
    body = block(steps(1, 3, 2), steps(0, 1, 1), steps(0, 0.5, 1))
    (solution,) = solve_static(body.mesh, STEEL, Supports(), [LoadCase()])
    assert solution.body.volumes.sum() == pytest.approx(1)
    assert solution.body.mass == pytest.approx(7850)
    assert solution.body.centre == pytest.approx([2, 0.5, 0.25])
    assert solution.body.polar_inertia == pytest.approx(7850 * (13 / 3 + 1 / 3))
    assert not solution.displacement.any()


def test_reactions_balance_every_kind_of_load():
    body = block(steps(1, 3, 4), steps(0, 1, 2), steps(0, 0.5, 2))
    top, end = body.faces(body.nodes(third=0.5)), body.faces(body.nodes(first=3))
    x = body.mesh.points[:, 0]
    surface = (Pressure(top, 1e3 * x[top]), Traction(end, 500 * Y), SurfaceMass(end, 20.0))
    case = LoadCase(Spin(10.0, origin=(0, 0.5, 0)), surface, heating=1e-3 * x**2)
    supports = Supports(fixed=body.nodes(first=1))
    (solution,) = solve_static(body.mesh, replace(STEEL, expansion=1e-5), supports, [case])
    pull = 100 * (7850 * 2 + 20 * 0.5 * 3)
    assert solution.reactions.sum(axis=0) == pytest.approx([-pull, -250, 4e3], rel=1e-6)
    moment = np.cross(body.mesh.points - [0, 0.5, 0.25], solution.reactions).sum(axis=0)
    assert moment == pytest.approx([0, -1e3 * 26 / 3, -750], abs=1e-2)
    assert not solution.reactions[x > 1].any()


def test_stress_is_in_proportion_to_density_and_speed_squared():
    body = curved_block()
    supports = Supports(fixed=body.nodes(first=0))
    slow, fast = solve_static(body.mesh, STEEL, supports, [LoadCase(Spin(100.0)), LoadCase(Spin(300.0))])
    (light,) = solve_static(body.mesh, MaterialField(Isotropic(70e9, 0.3), 785.0), supports, [LoadCase(Spin(100.0))])
    assert fast.von_mises == pytest.approx(9 * slow.von_mises)
    assert light.von_mises == pytest.approx(slow.von_mises / 10)


def test_free_body_accelerates_with_zero_mean_motion():
    """Pulled at one end, a bar's stress falls evenly to nothing at the other."""
    body = block(steps(0, 2, 3), steps(0, 1, 1), steps(0, 1, 1))
    case = LoadCase(surface=(Traction(body.faces(body.nodes(first=2)), 1e6 * X),))
    (solution,) = solve_static(body.mesh, MaterialField(Isotropic(1e9, 0.0), 1000.0), Supports(), [case])
    x = body.mesh.points[:, 0]
    assert solution.stress[:, 0] == pytest.approx(5e5 * x, abs=1e-2)
    assert solution.displacement == pytest.approx(np.outer(2.5e-4 * (x**2 - 4 / 3), X), abs=1e-12)
    assert solution.relief == pytest.approx([-1e6, 0, 0, 0, -5e5, 5e5], abs=1e-3)


def test_free_fall_causes_no_stress():
    body = curved_block((10, 4, 3))
    system = StaticSystem(body.mesh, STEEL, Supports())
    solution = system.solve(LoadCase(forces=np.outer(system.inertia.nodal_masses, -9.81 * Z)))
    assert solution.von_mises.max() < 1e-6
    assert solution.relief[2] == pytest.approx(9.81 * solution.body.mass)


def test_slanted_rollers_leave_three_motions_and_push_only_along_their_normal():
    turn = np.linalg.qr(np.random.default_rng(3).standard_normal((3, 3)))[0]
    side = steps(0, 1, 2)
    body = block(side, side, side, lambda *local: tuple(turn @ local))
    base = body.nodes(third=0)
    supports = Supports(held=(RollerSupport(base, 7 * turn[:, 2]), RollerSupport(base[:3], -turn[:, 2])))
    case = LoadCase(surface=(Pressure(body.faces(body.nodes(third=1)), 1e6),))
    (solution,) = solve_static(body.mesh, STEEL, supports, [case])
    assert solution.free_motions == 3
    assert solution.von_mises == pytest.approx(1e6)
    assert solution.reactions.sum(axis=0) == pytest.approx(1e6 * turn[:, 2])


@pytest.mark.parametrize("as_initial_strain", [False, True])
def test_linear_temperature_leaves_a_free_body_unstressed(as_initial_strain):
    body = block(steps(0, 1, 2), steps(0, 1, 2), steps(0, 1, 1))
    slope = np.array([100.0, -40.0, 20.0])
    strain = 1e-5 * (gauss_points(body.mesh) @ slope)[..., None] * [1, 1, 1, 0, 0, 0]
    case = LoadCase(initial_strain=strain) if as_initial_strain else LoadCase(heating=body.mesh.points @ slope)
    (solution,) = solve_static(body.mesh, replace(STEEL, expansion=1e-5), Supports(), [case])
    assert np.abs(solution.stress).max() < 1
    assert np.abs(solution.displacement).max() > 1e-4


def test_clamped_anisotropic_body_resists_its_expansion():
    body, stiffness = curved_block(), orthotropic()
    count, expansion = len(body.mesh.cells), 1e-6 * np.array([1.0, 20, 30, 5, 0, -2])
    material = MaterialField(Anisotropic(stiffness), 2000.0, np.tile(expansion, (count, 1)))
    case = LoadCase(heating=np.full(len(body.mesh.points), 50.0))
    (solution,) = solve_static(body.mesh, material, Supports(fixed=np.unique(boundary(body))), [case])
    assert np.abs(solution.stress + 50 * stiffness @ expansion).max() < 1


@pytest.mark.parametrize("given_by", ["constants", "element", "gauss point"])
def test_two_materials_side_by_side_keep_their_own_stress(given_by):
    body = block(steps(0, 1, 2), steps(0, 1, 2), steps(0, 1, 1))
    is_stiff = gauss_points(body.mesh)[:, 0, 1] > 0.5
    young = np.where(is_stiff, 200e9, 50e9)
    matrices = young[:, None, None] * np.diag([1, 1, 1, 0.5, 0.5, 0.5])
    elasticity = {
        "constants": Isotropic(young, 0.0),
        "element": Anisotropic(matrices),
        "gauss point": Anisotropic(np.repeat(matrices[:, None], 4, axis=1)),
    }[given_by]
    material = MaterialField(elasticity, 1000.0, np.full(len(young), 1e-5), groups=np.where(is_stiff, 7, 3))
    ends = RollerSupport(np.concatenate([body.nodes(first=0), body.nodes(first=1)]), X)
    case = LoadCase(heating=np.full(len(body.mesh.points), -10.0))
    system = StaticSystem(body.mesh, material, Supports(held=(ends,)))
    solution, sides = system.solve(case), system.averaging.sides
    assert len(sides.nodes) == len(body.mesh.points) + len(body.nodes(second=0.5))
    assert system.averaging.average(solution.corner_stress)[:, 0] == pytest.approx(
        np.where(sides.groups == 7, 20e6, 5e6)
    )
    assert solution.von_mises == pytest.approx(np.where(body.mesh.points[:, 1] >= 0.5, 20e6, 5e6))
    assert solution.stress_jump.max() < 1

    (mixed,) = solve_static(body.mesh, replace(material, groups=None), Supports(held=(ends,)), [case])
    assert mixed.stress_jump[body.nodes(second=0.5)] == pytest.approx(15e6)
