"""STEP, STL and mesh files, read back, and the command that writes them."""

import meshio
import numpy as np
import pytest
from cad_samples import Sample

from romashka.geometry.imported.options import WheelFile
from romashka.geometry.imported.reader import import_wheel
from romashka.geometry.kernel.calls import stop_gmsh
from romashka.studies.export.study import export

SAMPLE = Sample(closed=True, sector=True, turn=(0.3, 1.0, 0.0), shift=(5.0, 60.0, 0.0))
THESIS = """
[duty]
speed = "6750 rpm"
tip_speed = "265.072 m/s"
mass_flow = "230 kg/s"
inlet_density = "39 kg/m^3"
compression_ratio = 1.44
[variants.daisy]
geometry.daisy.depth = "30 mm"
"""


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export")
    SAMPLE.write(folder / "sector.step")
    (folder / "case.toml").write_text('[geometry]\nfile = "sector.step"\nsectors = 5\n[mesh]\nscale = 1.5\n')
    return folder / "case.toml"


def enclosed_volume(path):
    """In m³, once every edge is seen to be run once in each direction."""
    surface = meshio.read(path)
    triangles = surface.cells_dict["triangle"]
    edges = sorted(map(tuple, np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=2).reshape(-1, 2).tolist()))
    assert edges == sorted((second, first) for first, second in edges)
    return np.linalg.det(surface.points[triangles].astype(float)).sum() / 6e9


def test_import_export_and_import_keep_the_true_size(case, tmp_path):
    path = tmp_path / "Колесо 1.STEP"
    export(case, path)
    found = import_wheel(path, WheelFile()).findings
    assert (found.volume, found.sectors) == (pytest.approx(SAMPLE.volume, rel=1e-6), 5)


def test_the_stl_is_the_whole_wheel_and_closed(case, tmp_path):
    export(case, tmp_path / "wheel.stl")
    assert enclosed_volume(tmp_path / "wheel.stl") == pytest.approx(SAMPLE.volume, rel=1e-3)


@pytest.mark.parametrize("name", ["wheel.vtu", "wheel.vtk", "wheel.msh"])
def test_a_mesh_can_be_brought_back(name, case, cli, tmp_path):
    written = cli("export", case, name, "--json").json
    table = {"geometry": {"file": str(tmp_path / name), "sectors": 5, "unit": "mm"}}
    again = export(table, tmp_path / "wheel.stl")
    assert (written["sectors"], again.kind) == (5, "stl")
    assert enclosed_volume(tmp_path / "wheel.stl") == pytest.approx(SAMPLE.volume, rel=2e-3)
    assert export(case, tmp_path / name).elements == written["elements"]  # our own file may be replaced


@pytest.mark.slow
def test_a_variant_of_a_sized_wheel_is_one_solid(cli, tmp_path):
    (tmp_path / "thesis.toml").write_text(THESIS)
    stop_gmsh()  # so that no STEP file has been read before one is written
    written = cli("export", "thesis.toml", "--out", "cad/daisy.step", "--variant", "daisy", "--json").json
    assert written["inputs"]["geometry"]["daisy"]["depth"] == "30 mm"
    assert (tmp_path / "cad" / "daisy.step").read_text().count("MANIFOLD_SOLID_BREP") == 1


def test_refusals_leave_other_files_alone(case, cli, tmp_path):
    (tmp_path / "mine.step").write_text("a year's work")
    for arguments, words in [
        (["mine.step"], "did not write it"),
        ([case.with_name("sector.step")], "own geometry.file"),
        (["wheel.stpe"], "Did you mean"),
        (["wheel.stl", "--variant", "daisy"], "no variant 'daisy'"),
        (["wheel.stl", "--modes", "3"], "name an .inp"),
    ]:
        outcome = cli("export", case, *arguments)
        assert (outcome.status, words in " ".join(outcome.stderr.split())) == (2, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["a year's work"]
