"""The plain scikit-fem solver: against closed forms, and against the tuned solver on what has none."""

from dataclasses import replace

import numpy as np
import pytest
from bladed_discs import ribbed_sector
from fem_models import STEEL, curved_block, orthotropic
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree
from validation.meshes import block, steps

from romashka.core import memory
from romashka.core.cylindrical import rotate
from romashka.core.errors import RomashkaError
from romashka.fem.load_case import LoadCase, Spin
from romashka.fem.model import Anisotropic, Isotropic, MaterialField, Mesh, RollerSupport, Supports
from romashka.fem.reference import ReferenceSystem
from romashka.fem.static import StaticSystem


def assert_solvers_agree(mesh, material, supports, case):
    tuned, plain = StaticSystem(mesh, material, supports), ReferenceSystem(mesh, material, supports)
    expected, displacement = tuned.solve(case, tolerance=1e-10), plain.displacement(case)
    strain, stress = plain.corner_fields(displacement, case.initial_strain)
    pairs = (displacement, expected.displacement), (strain, expected.corner_strain), (stress, expected.corner_stress)
    for ours, theirs in pairs:
        assert np.abs(ours - theirs).max() < 1e-6 * np.abs(theirs).max()
    for name in ("volumes", "mass", "centre", "polar_inertia"):
        assert getattr(plain.mass_properties(), name) == pytest.approx(getattr(expected.body, name))


def test_a_spinning_bar_stretches_as_the_closed_form_says():
    """With ν = 0, the tip of a thin bar that is clamped on the axis moves by ρω²L³/3E."""
    bar = block(steps(0, 0.5, 10), steps(-0.002, 0.002, 1), steps(-0.002, 0.002, 1))
    system = ReferenceSystem(bar.mesh, MaterialField(Isotropic(200e9, 0.0), 7800.0), Supports(fixed=bar.nodes(first=0)))
    tip = system.displacement(LoadCase(Spin(3000.0)))[bar.nodes(first=0.5), 0]
    assert tip.mean() == pytest.approx(7800 * 3000**2 * 0.5**3 / 3 / 200e9, rel=1e-4)


def test_a_sector_of_a_solid_disc_has_the_closed_form_stress_on_its_axis():
    """(3 + ν) ρω²R²/8, by Timoshenko and Goodier. It needs the ties, the nodes on the axis and the inertia relief."""

    def quarter_disc(x, y, z):
        return 0.1 * x * np.sqrt(1 - y**2 / 2), 0.1 * y * np.sqrt(1 - x**2 / 2), z

    body = block(steps(0, 1, 12), steps(0, 1, 12), steps(0, 0.001, 1), quarter_disc)
    first, second = body.nodes(second=0), body.nodes(first=0)
    twins = KDTree(body.mesh.points[second]).query(rotate(body.mesh.points[first], np.pi / 2))[1]
    supports = Supports(sectors=4, ties=np.column_stack([first, second[twins]]))
    system = ReferenceSystem(body.mesh, STEEL, supports)
    stress = system.averaging.average(system.corner_fields(system.displacement(LoadCase(Spin(1000.0))), None)[1])
    on_axis = supports.ties[supports.ties[:, 0] == supports.ties[:, 1], 0]
    assert stress[on_axis, :2] == pytest.approx(3.3 / 8 * 7850 * 1000**2 * 0.1**2, rel=0.005)


@settings(max_examples=8)
@given(st.integers(2, 9), st.booleans(), st.integers(0, 99))
def test_sectors_under_any_load(sectors, is_fixed, seed):
    body, supports = ribbed_sector(sectors, around=4)
    random, count = np.random.default_rng(seed), len(body.mesh.cells)
    material = MaterialField(Isotropic(random.uniform(7e10, 2e11, count), 0.3), random.uniform(2e3, 8e3, count))
    forces, strain = 1e3 * random.standard_normal(body.mesh.points.shape), 1e-4 * random.standard_normal((count, 4, 6))
    supports = replace(supports, fixed=body.nodes(first=0.04)) if is_fixed else supports
    assert_solvers_agree(body.mesh, material, supports, LoadCase(Spin(900.0), forces=forces, initial_strain=strain))


@pytest.mark.parametrize("shape", ["one", "by element", "by Gauss point"])
def test_a_free_anisotropic_body_out_of_balance(shape):
    mesh, random = curved_block().mesh, np.random.default_rng(1)
    leading = {"one": (), "by element": (len(mesh.cells),), "by Gauss point": (len(mesh.cells), 4)}[shape]
    material = MaterialField(Anisotropic(random.uniform(1, 2, (*leading, 1, 1)) * orthotropic()), 1800.0)
    case = LoadCase(Spin(500.0, (1, 2, 3), (0.1, 0, 0)), initial_strain=1e-4 * random.random((len(mesh.cells), 4, 6)))
    assert_solvers_agree(mesh, material, Supports(), case)


def test_what_it_cannot_do_is_refused_by_name(monkeypatch):
    cube = curved_block()
    with pytest.raises(RomashkaError, match="scikit-fem solver has no roller"):
        ReferenceSystem(cube.mesh, STEEL, Supports(held=(RollerSupport(cube.nodes(first=0), np.ones(3)),)))
    with pytest.raises(RomashkaError, match="inverted"):
        ReferenceSystem(Mesh(cube.mesh.points * [1, 1, -1], cube.mesh.cells), STEEL, Supports())
    monkeypatch.setattr(memory, "memory_available", lambda: 2000 * cube.mesh.points.size)
    StaticSystem(cube.mesh, STEEL, Supports())
    with pytest.raises(RomashkaError, match=r'scikit-fem solver, on 525 unknowns, needs about .* "tuned"'):
        ReferenceSystem(cube.mesh, STEEL, Supports())


def test_a_loose_piece_is_refused():
    cube = curved_block()
    points, cells = cube.mesh.points, cube.mesh.cells
    two = Mesh(np.vstack([points, points + 3]), np.vstack([cells, cells + len(points)]))
    with pytest.raises(RomashkaError, match="nothing holds"):
        ReferenceSystem(two, STEEL, Supports(fixed=cube.nodes(first=0))).displacement(LoadCase(Spin(100.0)))
