"""Given meshes: formats, axes, cuts and bad input."""

import meshio
import numpy as np
import pytest
from cad_samples import Sample
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from romashka.core.cylindrical import rotate
from romashka.core.errors import RomashkaError
from romashka.geometry.imported.mesh.cells import inverted_cells
from romashka.geometry.jacobians import EDGES, MIRRORED, cell_volumes, corner_volumes, jacobian_ratios, right_handed
from romashka.geometry.meshing.mesher import mesh_solid
from romashka.geometry.solid import MeshDensity
from romashka.geometry.solid_mesh import Region

SAMPLE = Sample(closed=True)
TURN, SHIFT = Rotation.from_rotvec([0.7, -1.1, 0.4]), np.array([0.31, -0.045, 1.2])


@pytest.fixture(scope="module")
def sector(bring, tmp_path_factory):
    return mesh_solid(bring(SAMPLE.write(tmp_path_factory.mktemp("mesh") / "w.step")).shape, MeshDensity(1.6))


def saved(path, points, cells, **options):
    meshio.write_points_cells(path, points, [("tetra10" if cells.shape[1] == 10 else "tetra", cells)], **options)
    return path


def bore_radii(mesh):
    return np.hypot(*mesh.points[mesh.faces[mesh.face_regions == Region.BORE, :3].ravel(), :2].T)


def test_a_sector_about_any_axis_gets_its_ties_and_bore(sector, bring, tmp_path):
    points = TURN.apply(sector.points) + SHIFT
    wheel = bring(saved(tmp_path / "w.vtu", points / 0.0254, sector.cells), sectors=5, unit="inch")
    mesh = wheel.shape
    assert wheel.placement.to_file(mesh.points) == pytest.approx(points, abs=1e-9)
    assert {frozenset(pair) for pair in mesh.ties.tolist()} == {frozenset(pair) for pair in sector.ties.tolist()}
    assert rotate(mesh.points[mesh.ties[:, 0]], 2 * np.pi / 5) == pytest.approx(mesh.points[mesh.ties[:, 1]], abs=1e-14)
    assert len(mesh.faces) == len(sector.faces)
    assert bore_radii(mesh) == pytest.approx(np.full(len(bore_radii(sector)), 0.015))
    assert wheel.findings.volume == pytest.approx(SAMPLE.volume, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"sectors": 6, "unit": "m"}, "sectors is 6.*one sector of 5"),
        ({"sectors": 10, "unit": "m"}, "sectors is 10.*one sector of 5"),
        ({"sectors": 5, "unit": "m", "axis": "y"}, "axis is y, but the cut faces turn about z"),
        ({"sectors": 5}, "no length unit"),
        ({"sectors": 5, "unit": "mm"}, 'too small.*"m" makes it 200 mm'),
    ],
)
def test_mismatches_are_named(keys, words, sector, bring, tmp_path):
    with pytest.raises(RomashkaError, match=words):
        bring(saved(tmp_path / "w.inp", sector.points, sector.cells), **keys)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "order"), [("w.inp", 1), ("w.msh", 2), ("w.bdf", 2)])
def test_whole_wheels_as_gmsh_writes_them(name, order, bring, tmp_path):
    sample = Sample(blades=3, turn=(0.7, -1.1, 0.4), shift=(31.0, -45.0, 12.0))
    wheel = bring(sample.write(tmp_path / name, order), unit="mm")
    mesh = wheel.shape
    assert (mesh.sectors, mesh.cells.shape[1]) == (1, 10)
    # A 29-sided polygon has 0.8 % less area than its circle.
    assert cell_volumes(mesh.points, mesh.cells).sum() == pytest.approx(sample.volume, rel=1e-2 if order == 1 else 1e-3)
    assert wheel.placement.tilt(sample.axis) < 1e-3
    assert len(bore_radii(mesh)) >= 60
    assert bore_radii(mesh) == pytest.approx(0.015, rel=2e-3)
    assert any("raised to second order" in warning for warning in wheel.warnings) == (order == 1)


def test_a_linear_left_handed_sector_is_raised_and_turned_over(sector, bring, tmp_path):
    mesh = bring(saved(tmp_path / "w.inp", sector.points, sector.cells[:, [0, 2, 1, 3]]), sectors=5, unit="m").shape
    assert (len(mesh.points), len(mesh.ties)) == (len(sector.points), len(sector.ties))
    assert jacobian_ratios(mesh.points, mesh.cells) == pytest.approx(1)
    assert len(bore_radii(mesh)) == len(bore_radii(sector))


@pytest.mark.parametrize("order", [slice(None), MIRRORED], ids=["right-handed", "left-handed"])
def test_a_thin_curved_element_is_not_turned_over_for_its_corners(order):
    corners = np.vstack([np.zeros(3), np.eye(3)])
    straight = np.vstack([corners, corners[EDGES].mean(axis=1)])
    x, y, z = (straight @ [[1, 0, 0], [0, 1, 0], [0.4, 0.4, 0.1]]).T
    bent = np.column_stack([x, y, z + 0.4 * (x**2 + y**2)])  # a shear, which keeps the volume
    points, cells = np.vstack([straight, straight, bent]), np.arange(30).reshape(3, 10)
    assert corner_volumes(points, cells)[2] < 0
    assert cell_volumes(points, right_handed(points, cells[:, order])) == pytest.approx(np.array([1, 1, 0.1]) / 6)


def test_an_inverted_element_is_mended_and_reported(sector, bring, tmp_path):
    points, surface = sector.points.copy(), np.union1d(sector.faces, sector.ties)
    first, second, middle = next(cell[[0, 1, 4]] for cell in sector.cells if cell[4] not in surface)
    points[middle] = 0.9 * points[first] + 0.1 * points[second]
    wheel = bring(saved(tmp_path / "w.inp", points, sector.cells), sectors=5, unit="m")
    assert jacobian_ratios(wheel.shape.points, wheel.shape.cells).min() > 0
    assert "inverted" in wheel.warnings[0]


@given(st.integers(0, 2**32), st.floats(0.001, 0.3))
def test_the_quick_test_for_inverted_elements_misses_none(seed, bulge):
    generator = np.random.default_rng(seed)
    corners = generator.normal(size=(100, 4, 3))
    middles = corners[:, EDGES].mean(axis=2) + bulge * generator.normal(size=(100, 6, 3))
    points, cells = np.concatenate([corners, middles], axis=1).reshape(-1, 3), np.arange(1000).reshape(-1, 10)
    assert inverted_cells(points, cells).tolist() == np.flatnonzero(jacobian_ratios(points, cells) <= 0).tolist()


def test_pieces_are_welded_or_offered_as_choices(sector, bring, tmp_path):
    count, upper = len(sector.points), sector.points[sector.cells, 2].mean(axis=1) > 0.02
    split = saved(tmp_path / "a.inp", np.tile(sector.points, (2, 1)), sector.cells + count * upper[:, None])
    assert len(bring(split, sectors=5, unit="m").shape.points) == count
    points, cells = np.vstack([sector.points, sector.points + SHIFT]), np.vstack([sector.cells, sector.cells + count])
    with pytest.raises(RomashkaError, match=r"2 pieces.*geometry.solid.*1 \(.*2 \("):
        bring(saved(tmp_path / "b.inp", points, cells), sectors=5, unit="m")
    assert bring(tmp_path / "b.inp", sectors=5, unit="m", solid=2).placement.origin == pytest.approx([*SHIFT[:2], 0])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_text_mesh_saved_on_windows(encoding, sector, bring, tmp_path):
    text = saved(tmp_path / "w.msh", sector.points, sector.cells, file_format="gmsh22", binary=False).read_text()
    path = tmp_path / "Сетка колеса.MSH"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert bring(path, sectors=5, unit="m").shape.points == pytest.approx(sector.points, abs=1e-12)


def test_surfaces_and_damage_are_refused(sector, bring, tmp_path):
    meshio.write_points_cells(tmp_path / "w.stl", sector.points, [("triangle", sector.faces[:, :3])])
    (tmp_path / "w.vtk").write_text("# vtk DataFile Version 4.2\nwheel\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 9")
    (tmp_path / "w.xdmf").write_text('<!DOCTYPE a [<!ENTITY b "c">]>\n<Xdmf/>')
    faults = {"stl": "only surfaces.*choices", "vtk": "cannot be read", "xdmf": "entities"}
    for extension, words in faults.items():
        with pytest.raises(RomashkaError, match=words):
            bring(tmp_path / f"w.{extension}", unit="m")
