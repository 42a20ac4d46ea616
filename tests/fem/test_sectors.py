"""A sector with cyclic ties gives the whole wheel's answer."""

from dataclasses import replace

import numpy as np
import pytest
from fem_models import STEEL
from scipy.spatial import KDTree
from validation.meshes import block, cylindrical, sector, steps

from romashka.core.cylindrical import rotation_matrix
from romashka.fem.load_case import LoadCase, Spin
from romashka.fem.model import Mesh, RollerSupport, Supports
from romashka.fem.static import solve_static

SPIN = [LoadCase(Spin(500.0))]


def lobed(sectors):
    """Dished, swept back and thicker at each blade, so that force of every direction crosses the cuts."""

    def shape(radius, angle, height):
        thickness = 1 + 0.3 * np.sin(sectors * angle + 1)
        return cylindrical(radius, angle + 2 * radius, height * thickness + radius**2)

    return shape


def whole_wheel(mesh, sectors):
    points = np.concatenate([mesh.points @ rotation_matrix(2 * np.pi * k / sectors).T for k in range(sectors)])
    cells = np.concatenate([mesh.cells + k * len(mesh.points) for k in range(sectors)])
    twins = np.array([min(near) for near in KDTree(points).query_ball_point(points, 1e-9)])
    return Mesh(points, twins[cells]), twins.reshape(sectors, -1)  # the merged nodes stay, in no element


def assert_same(part, whole, nodes):
    for field in ("displacement", "stress", "stress_jump"):
        ours, reference = getattr(part, field), getattr(whole, field)[nodes]
        assert np.abs(ours - reference).max() < 2e-5 * np.abs(reference).max(), field


@pytest.mark.parametrize("sectors", [2, 7])
@pytest.mark.parametrize("bore", ["fixed", "free", "held round the shaft"])
def test_sector_equals_the_whole_wheel(sectors, bore):
    body, cyclic = sector(steps(0.05, 0.2, 4), steps(0, 0.03, 1), sectors, 28 // sectors, lobed(sectors))
    mesh, copies = whole_wheel(body.mesh, sectors)

    def support(supports, points, nodes):
        if bore == "held round the shaft":
            return replace(supports, held=(RollerSupport(nodes, np.cross([0, 0, 1], points[nodes])),))
        return replace(supports, fixed=nodes) if bore == "fixed" else supports

    inner = body.nodes(first=0.05)
    (part,) = solve_static(body.mesh, STEEL, support(cyclic, body.mesh.points, inner), SPIN)
    (whole,) = solve_static(mesh, STEEL, support(Supports(), mesh.points, np.unique(copies[:, inner])), SPIN)
    assert_same(part, whole, copies[0])
    assert sectors * part.body.polar_inertia == pytest.approx(whole.body.polar_inertia)
    assert (part.free_motions, whole.free_motions) == {"fixed": (0, 0), "free": (2, 6)}.get(bore, (1, 1))
    shares = np.where(np.isin(np.arange(len(part.reactions)), cyclic.ties), 0.5, 1.0)[:, None]
    assert np.abs(part.reactions - shares * whole.reactions[copies[0]]).max() <= 1e-4 * np.abs(whole.reactions).max()


def test_sector_with_nodes_on_the_axis_equals_the_whole_wheel():
    side = steps(0, 0.1, 3)
    body = block(side, side, steps(0, 0.04, 2), lambda x, y, z: (x, y, z + 2 * (x**2 + y**2) + 9 * x * y * (x - y)))
    first, second = body.nodes(second=0), body.nodes(first=0)
    turned = body.mesh.points[first] @ rotation_matrix(np.pi / 2).T
    ties = np.column_stack([first, second[KDTree(body.mesh.points[second]).query(turned)[1]]])
    assert (ties[:, 0] == ties[:, 1]).sum() == 5
    mesh, copies = whole_wheel(body.mesh, 4)
    (part,) = solve_static(body.mesh, STEEL, Supports(sectors=4, ties=ties), SPIN)
    (whole,) = solve_static(mesh, STEEL, Supports(), SPIN)
    assert_same(part, whole, copies[0])


def test_fixing_one_node_of_a_tie_fixes_both():
    body, cyclic = sector(steps(0.05, 0.2, 3), steps(0, 0.03, 1), 12, 2)
    bore = body.nodes(first=0.05)
    (both,) = solve_static(body.mesh, STEEL, replace(cyclic, fixed=bore), SPIN)
    for cut in cyclic.ties.T:
        (one,) = solve_static(body.mesh, STEEL, replace(cyclic, fixed=np.setdiff1d(bore, cut)), SPIN)
        assert one.displacement == pytest.approx(both.displacement)
        assert one.reactions == pytest.approx(both.reactions)
