"""A model that would give a wrong answer is refused, with the cause."""

from dataclasses import replace

import numpy as np
import pytest
from fem_models import STEEL, orthotropic
from validation.meshes import MIRRORED, block, sector, steps

from romashka.core import memory
from romashka.core.errors import RomashkaError
from romashka.fem import limits
from romashka.fem.load_case import LoadCase, Spin
from romashka.fem.model import Anisotropic, Isotropic, MaterialField, Mesh, RollerSupport, Supports
from romashka.fem.static import solve_static

CUBE = block(steps(0, 1, 2), steps(0, 1, 2), steps(0, 1, 2))
CLAMPED = Supports(fixed=CUBE.nodes(first=0))
SPIN = LoadCase(Spin(100.0))


def refusal(mesh=CUBE.mesh, material=STEEL, supports=CLAMPED, case=SPIN):
    with pytest.raises(RomashkaError) as caught:
        solve_static(mesh, material, supports, [case])
    return str(caught.value)


def test_element_inside_out():
    cells = CUBE.mesh.cells.copy()
    cells[5] = cells[5, MIRRORED]
    assert "inverted or flat elements (1 of 48)" in refusal(Mesh(CUBE.mesh.points, cells))


def test_element_folded_only_at_a_corner():
    """Past the quarter point the Jacobian is negative at the corner, yet positive at every Gauss point."""
    points, cell = CUBE.mesh.points.copy(), CUBE.mesh.cells[0]
    points[cell[4]] = 0.77 * points[cell[0]] + 0.23 * points[cell[1]]
    assert "inverted" in refusal(Mesh(points, CUBE.mesh.cells))


def test_flat_elements():
    assert "flat" in refusal(Mesh(CUBE.mesh.points * [1, 1, 0], CUBE.mesh.cells))


def two_cubes(shift):
    """Nodes that coincide are shared."""
    points = np.concatenate([CUBE.mesh.points, CUBE.mesh.points + shift])
    _, first, numbers = np.unique(points, axis=0, return_index=True, return_inverse=True)
    return Mesh(points, first[numbers][np.concatenate([CUBE.mesh.cells, CUBE.mesh.cells + len(CUBE.mesh.points)])])


def test_piece_that_nothing_holds():
    message = refusal(two_cubes([2, 0, 0]))
    assert "2 separate pieces" in message
    assert "(2500.0, 500.0, 500.0) mm" in message


@pytest.mark.parametrize("shift", [[1, 1, 1], [1, 0, 1]], ids=["node", "edge"])
@pytest.mark.parametrize("direct_first", [0, 10**9])
def test_piece_on_a_hinge(shift, direct_first, monkeypatch):
    monkeypatch.setattr("romashka.fem.linear.solver.MAX_UNKNOWNS_FOR_DIRECT_FIRST", direct_first)
    assert "hangs on a single node or edge" in refusal(two_cubes(shift))


@pytest.mark.parametrize(
    ("material", "words"),
    [
        (MaterialField(Isotropic(1e9, 0.5), 1.0), "Poisson"),
        (MaterialField(Isotropic(np.nan, 0.3), 1.0), "Young"),
        (replace(STEEL, density=0.0), "density"),
        (MaterialField(Anisotropic(orthotropic() - 5e10 * np.eye(6)), 1.0), "positive definite"),
        (MaterialField(Anisotropic(np.tril(orthotropic())), 1.0), "symmetric"),
    ],
)
def test_impossible_material(material, words):
    assert words in refusal(material=material)


def test_numbers_that_are_not_finite():
    assert "finite" in refusal(case=LoadCase(heating=np.full(len(CUBE.mesh.points), np.nan)))
    assert "finite" in refusal(case=LoadCase(Spin(1e200)))
    assert "finite" in refusal(case=LoadCase(Spin(1.0, axis=(0, 0, 0))))
    assert "finite" in refusal(Mesh(CUBE.mesh.points + np.inf, CUBE.mesh.cells))
    assert "zero length" in refusal(supports=Supports(held=(RollerSupport(CLAMPED.fixed, np.zeros(3)),)))


def test_ties_that_do_not_fit():
    body, cyclic = sector(steps(0.05, 0.2, 2), steps(0, 0.03, 1), 12, 1)
    assert "360°/13" in refusal(body.mesh, supports=replace(cyclic, sectors=13))
    assert "misses" in refusal(body.mesh, supports=replace(cyclic, ties=cyclic.ties[:, ::-1]))
    assert "needs ties" in refusal(body.mesh, supports=Supports(sectors=12))
    assert "only about z" in refusal(body.mesh, supports=cyclic, case=LoadCase(Spin(1.0, axis=(1, 0, 0))))


def test_too_large(monkeypatch):
    monkeypatch.setattr(memory, "memory_available", lambda: 1000)
    assert "GB of memory" in refusal()
    monkeypatch.setattr(limits, "MAX_UNKNOWNS", 100)
    assert "375 unknowns, and the limit is 100" in refusal()


def test_memory_limit_of_a_container_counts(monkeypatch, tmp_path):
    monkeypatch.setattr(memory, "CONTAINER", tmp_path)
    (tmp_path / "memory.stat").write_text("anon 4000\nfile 900000\n")
    (tmp_path / "memory.max").write_text("5000\n")
    assert memory.memory_available() == 1000
    (tmp_path / "memory.max").write_text("max\n")
    assert memory.memory_available() > 10**6


def test_thread_count_that_is_no_number(monkeypatch):
    monkeypatch.setenv("ROMASHKA_THREADS", "many")
    assert "ROMASHKA_THREADS" in refusal()
