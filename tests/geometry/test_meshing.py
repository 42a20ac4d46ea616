from dataclasses import replace

import kernel_calls
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from romashka import RomashkaError
from romashka.core.cylindrical import rotate
from romashka.geometry.jacobians import EDGES, cell_volumes, jacobian_ratios
from romashka.geometry.kernel.calls import in_gmsh
from romashka.geometry.mesh_surface import boundary_faces, smooth_patches
from romashka.geometry.meshing.mesher import mesh_solid
from romashka.geometry.meshing.repair import VALID_RATIO, repair_mesh
from romashka.geometry.meshing.slivers import remove_slivers, thinness
from romashka.geometry.sectors import whole_wheel
from romashka.geometry.solid import MeshDensity, RefinementSphere, Solid
from romashka.geometry.solid_mesh import Region

CORNERS = np.vstack([np.zeros(3), np.eye(3)])
UNIT_CELL = np.vstack([CORNERS, CORNERS[EDGES].mean(axis=1)])


def solid(sectors, diameter, size, maker, *arguments):
    brep, faces = in_gmsh(maker, *arguments)
    return Solid(brep, sectors, (Region.OTHER,) * faces, (False,) * faces, diameter, size)


def ring(sectors=6, bore=30):
    return solid(sectors, 0.2, 0.015, kernel_calls.cylinder_sector, 60, bore)


def volume(mesh):
    return cell_volumes(mesh.points, mesh.cells).sum() * mesh.sectors


def sizes_near(mesh, centre, radius):
    nodes = mesh.points[mesh.cells]
    near = nodes[np.linalg.norm(nodes.mean(axis=1) - centre, axis=1) < radius]
    return np.linalg.norm(near[:, EDGES[:, 0]] - near[:, EDGES[:, 1]], axis=2)


@pytest.mark.parametrize("bore", [30, 0], ids=["with a bore", "with nodes on the axis"])
def test_a_sector_has_exact_ties_and_closes_into_the_whole_wheel(bore):
    mesh = mesh_solid(ring(bore=bore))
    assert mesh.points[mesh.ties[:, 1]] == approx(rotate(mesh.points[mesh.ties[:, 0]], np.pi / 3), abs=1e-15)
    assert (mesh.ties[:, 0] == mesh.ties[:, 1]).any() == (bore == 0)
    whole = whole_wheel(mesh)
    assert volume(whole) == approx(np.pi * (0.1**2 - (bore / 1000) ** 2) * 0.03, rel=2e-5)
    faces, _ = boundary_faces(whole.cells)
    assert len(faces) == len(whole.faces)
    assert smooth_patches(whole.points, faces).max() + 1 == (4 if bore else 3)
    corners = whole.points[whole.faces[:, :3]]
    assert np.linalg.det(corners).sum() / 6 == approx(volume(whole), rel=0.01)  # so the faces look outward


@pytest.mark.parametrize("count", [5, 12])
def test_a_wrong_sector_count_is_refused(count):
    with pytest.raises(RomashkaError, match=f"do not pair when turned by {360 // count}°"):
        mesh_solid(ring(count))


def test_a_spot_on_one_cut_refines_inside_the_other():
    centre = np.array([0.07, 0.0, 0.015])
    mesh = mesh_solid(ring(), MeshDensity(spheres=(RefinementSphere(tuple(centre), 0.006, 0.002),)))
    for place in (centre, rotate(centre, np.pi / 3)):
        assert 0.001 < sizes_near(mesh, place, 0.005).mean() < 0.003
    assert sizes_near(mesh, rotate(centre, np.pi / 6), 0.012).mean() > 0.008


def test_a_level_strip_leaves_no_sliver_and_a_true_step_is_kept():
    level, stepped = (mesh_solid(solid(1, 0.1, 0.01, kernel_calls.block_with_strip, step)) for step in (0, 0.1))
    assert thinness(level.points[level.faces[:, :3]]).min() > 0.1
    assert volume(level) == approx(0.04**3, rel=1e-9)
    assert volume(stepped) == approx(0.04**3 + 0.0199 * 0.04 * 0.0001, rel=1e-9)


def test_the_edge_of_a_thin_wall_is_not_merged_into_its_side():
    """A prism 1 thick. Its lower side has a node that the upper lacks, so a triangle on the edge is flat."""
    corners = np.array([[x, y, z] for z in (0, 1) for x, y in ((0, 0), (30, 0), (15, 25))] + [[15, 0, 0]], dtype=float)
    sides = [[0, 2, 6], [6, 2, 1], [3, 4, 5]]
    edges = [[0, 6, 3], [6, 4, 3], [6, 1, 4], [1, 2, 5], [1, 5, 4], [2, 0, 3], [2, 3, 5]]
    flat, faces = np.array(sides + edges), np.array([0, 0, 1, 2, 2, 2, 3, 3, 4, 4])
    ends, middles = np.unique(np.sort(flat[:, [[0, 1], [1, 2], [2, 0]]]).reshape(-1, 2), axis=0, return_inverse=True)
    points = np.vstack([corners, corners[ends].mean(axis=1)])
    triangles = np.hstack([flat, len(corners) + middles.reshape(-1, 3)])
    points, triangles, _ = remove_slivers(points, triangles, faces, np.zeros(len(points), dtype=bool), 0.01)
    assert np.linalg.det(points[triangles[:, :3]]).sum() / 6 == approx(30 * 25 / 2)


@given(st.integers(0, 10**6), st.floats(0.02, 0.2))
def test_the_jacobian_bound_is_never_above_the_sampled_jacobian(seed, bend):
    random = np.random.default_rng(seed)
    nodes = UNIT_CELL + random.normal(0, bend, (10, 3))
    places = random.dirichlet(np.full(4, 0.3), 500)

    def position(at):
        return np.hstack([at * (2 * at - 1), 4 * at[:, EDGES].prod(axis=2)]) @ nodes

    steps = np.eye(4)[1:] - np.eye(4)[0]
    sampled = np.linalg.det(
        np.stack([(position(places + step) - position(places - step)) / 2 for step in steps], axis=1)
    )
    cell = np.arange(10)[None]
    bound = jacobian_ratios(nodes, cell)[0]
    assert bound <= 0 or 6 * cell_volumes(nodes, cell)[0] * bound <= sampled.min() + 1e-12


@pytest.mark.parametrize(("share", "valid"), [(0.5, True), (0.27, True), (0.23, False)])
def test_an_element_inverts_when_a_middle_node_passes_the_quarter_point(share, valid):
    nodes = UNIT_CELL.copy()
    nodes[4, 0] = share
    assert (jacobian_ratios(nodes, np.arange(10)[None])[0] > 0) == valid


def test_repair_untangles_inner_nodes_and_leaves_the_surface_and_the_ties():
    mesh = mesh_solid(ring())
    first, second = mesh.ties.T
    inner = np.setdiff1d(mesh.cells[:, 4:], [*mesh.faces.ravel(), *second])[::8]
    points = mesh.points.copy()
    points[inner] += np.random.default_rng(1).normal(0, 0.003, (len(inner), 3))
    points[second] = rotate(points[first], np.pi / 3)
    assert (jacobian_ratios(points, mesh.cells) < 0).sum() > 20
    repaired, _ = repair_mesh(points, mesh.cells, mesh.ties, 6)
    assert jacobian_ratios(repaired, mesh.cells).min() >= VALID_RATIO
    assert np.array_equal(repaired[mesh.faces], points[mesh.faces])
    assert repaired[second] == approx(rotate(repaired[first], np.pi / 3), abs=1e-15)


def test_a_mesh_past_the_limit_is_refused_before_it_is_made():
    with pytest.raises(RomashkaError, match="the limit is"):
        mesh_solid(replace(ring(), element_size=1e-5))


def test_wheel_a_has_its_mass_on_a_mesh_too_coarse_for_its_fillets(shared):
    sector = solid(13, 0.75, 0.025, kernel_calls.step_file, shared / "data/wheels/wheel-a-sector.step")
    mesh = mesh_solid(sector, MeshDensity(2.0))
    assert jacobian_ratios(mesh.points, mesh.cells).min() >= VALID_RATIO
    assert 7850 * volume(mesh) == approx(150.76, rel=1e-3)
