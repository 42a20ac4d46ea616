"""Every method of the solver gives the direct answer, or says that it cannot."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from fem_models import STEEL
from validation.meshes import block, sector, steps

from romashka.core.errors import RomashkaError
from romashka.fem.assembly import ordering, vertex_space
from romashka.fem.elements.quadrature import EDGES
from romashka.fem.linear import solver
from romashka.fem.load_case import LoadCase, Pressure, Spin
from romashka.fem.model import Isotropic, Mesh, RollerSupport, Supports
from romashka.fem.static import solve_static


def solve_disc(thickness=0.04, poisson=0.3, layers=2, bore="fixed"):
    """Spun and bent."""
    body, cyclic = sector(steps(0.05, 0.3, 14), steps(0, thickness, layers), 9, 8)
    inner = body.nodes(first=0.05)
    supports = {
        "fixed": replace(cyclic, fixed=inner),
        "free": cyclic,
        "held": replace(cyclic, held=(RollerSupport(inner, body.mesh.points[inner] * [1, 1, 0]),)),
    }[bore]
    top = body.faces(body.nodes(third=thickness))
    case = LoadCase(Spin(500.0), (Pressure(top, 1e9 * thickness**2 * body.parameters[top, 0]),))
    return solve_static(body.mesh, replace(STEEL, elasticity=Isotropic(210e9, poisson)), supports, [case])[0]


def assert_equals_direct(solution, monkeypatch, **disc):
    monkeypatch.setattr(solver, "MAX_UNKNOWNS_FOR_DIRECT_FIRST", 10**9)
    direct = solve_disc(**disc)
    assert direct.statistics.method == "direct"
    assert np.abs(solution.displacement - direct.displacement).max() < 1e-5 * np.abs(direct.displacement).max()
    assert np.abs(solution.stress - direct.stress).max() < 1e-4 * direct.von_mises.max()


@pytest.mark.parametrize("bore", ["fixed", "free", "held"])
@pytest.mark.parametrize("method", ["two-level", "three-level"])
def test_multigrid_converges_without_falling_back(method, bore, monkeypatch):
    monkeypatch.setattr(solver, "MAX_VERTICES_FOR_TWO_LEVEL_FIRST", 0 if method == "three-level" else 10**9)
    monkeypatch.setattr(ordering, "MIN_NODES_TO_SPLIT", 0)
    monkeypatch.setattr(solver, "fits_factor", lambda _: False)
    solution = solve_disc(bore=bore)
    assert solution.statistics.method == method
    assert solution.statistics.iterations < 80
    assert_equals_direct(solution, monkeypatch, bore=bore)


@pytest.mark.parametrize(
    "disc",
    [{"thickness": 0.001, "layers": 1}, {"thickness": 0.001, "bore": "free"}, {"poisson": 0.49}, {"poisson": 0.4999}],
    ids=str,
)
def test_hard_cases_converge_or_fall_back(disc, monkeypatch):
    monkeypatch.setattr(solver, "MAX_VERTICES_FOR_TWO_LEVEL_FIRST", 0)
    assert_equals_direct(solve_disc(**disc), monkeypatch, **disc)


def test_no_convergence_is_an_error(monkeypatch):
    monkeypatch.setattr(solver, "fits_factor", lambda _: False)
    monkeypatch.setattr(solver, "MAX_ITERATIONS", 5)
    with pytest.raises(RomashkaError, match="did not converge in 5 iterations"):
        solve_disc()


@pytest.mark.parametrize("parts", [2, 4])
def test_answer_does_not_depend_on_threads(parts, monkeypatch):
    unsplit = solve_disc()
    monkeypatch.setattr(ordering, "MIN_NODES_TO_SPLIT", 0)
    monkeypatch.setattr(ordering, "MIN_NODES_FOR_FOUR_PARTS", 0 if parts == 4 else 10**9)
    monkeypatch.setenv("ROMASHKA_THREADS", "1")
    alone = solve_disc()
    assert alone.von_mises == pytest.approx(unsplit.von_mises, rel=1e-4)
    monkeypatch.setenv("ROMASHKA_THREADS", "3")
    with ThreadPoolExecutor(3) as pool:
        for together in pool.map(lambda _: solve_disc(), range(3)):
            assert np.array_equal(together.stress, alone.stress)


def test_a_few_slivers_cost_few_iterations(monkeypatch):
    monkeypatch.setattr(solver, "fits_factor", lambda _: False)

    def solve(gap):
        body = block(*(steps(0, 1, 7),) * 3)
        points, cells = body.mesh.points.copy(), body.mesh.cells
        for place in [(2, 2, 2), (5, 2, 4), (2, 5, 5), (4, 4, 1), (5, 5, 5)]:  # each nearly lands on its neighbour
            points[body.nodes(*np.array(place) / 7)] += (1 - gap) / 7 * np.array([1.0, 0.0, 0.0])
        points[cells[:, 4:]] = points[cells[:, EDGES]].mean(axis=2)
        return solve_static(Mesh(points, cells), STEEL, Supports(body.nodes(first=0)), [LoadCase(Spin(9.0))])[0]

    regular, patched = solve(1.0), solve(1e-4)
    monkeypatch.setattr(vertex_space, "SLIVER_FLATNESS", np.inf)
    plain = solve(1e-4)
    assert patched.statistics.iterations <= regular.statistics.iterations + 3 < plain.statistics.iterations / 2
    assert np.abs(patched.displacement - plain.displacement).max() < 1e-5 * plain.displacement.max()
