"""Wheels that come with scallops, whose walls are neither a sector's cuts, nor blades, nor bolt holes."""

import numpy as np
import pytest
from cad_samples import RADIUS, THICKNESS, Sample

import romashka
from romashka.core.cylindrical import radii_of
from romashka.geometry.imported.features import Features
from romashka.geometry.solid_mesh import Region

ASKEW = {"turn": (0.7, 0.2, 0.0), "shift": (40.0, -20.0, 300.0)}


def read(sample, path, **keys):
    return romashka.Wheel.from_file(sample.write(path, size=10), unit="mm", **keys)


@pytest.mark.parametrize(
    ("name", "sample", "sectors"),
    [
        ("no bore.step", Sample(blades=8, bore=0, scallop=(10, 25)), 8),
        ("no bore.msh", Sample(blades=8, bore=0, scallop=(19, 21), **ASKEW), 1),
        ("past a tenth.msh", Sample(blades=7, closed=True, scallop=(21, 22), **ASKEW), 1),
        ("star.msh", Sample(blades=0, scallop=(40, 10)), 1),
    ],
)
def test_a_scalloped_wheel_is_whole(tmp_path, name, sample, sectors):
    found = read(sample, tmp_path / name).findings
    assert (found.sectors, found.outer_diameter) == (sectors, pytest.approx(2e-3 * RADIUS, rel=1e-3))
    assert found.placement.tilt(sample.axis) < 1e-4
    assert found.placement.distance(np.array(sample.shift) / 1e3) < 1e-5


@pytest.mark.parametrize("name", ["wheel.step", "wheel.msh"])
def test_a_scallop_is_no_blade(tmp_path, name):
    mesh = read(Sample(blades=8, bore=0, scallop=(19, 21)), tmp_path / name).mesh()
    heights = 1e3 * mesh.points[mesh.faces][..., 2].mean(axis=1)
    assert set(mesh.face_regions[heights < THICKNESS - 0.01]) == {Region.HUB_DISC, Region.RIM}
    assert set(mesh.face_regions[heights > THICKNESS + 0.01]) == {Region.BLADE}


def test_a_milled_root_is_no_bolt_hole(tmp_path):
    mesh = read(Sample(blades=8, bore=70), tmp_path / "wheel.step", daisy={"depth": "19 mm"}).mesh()
    milled = np.unique(mesh.faces[mesh.face_regions == Region.DAISY_ROOT])
    assert Features(mesh, None).name(int(milled[radii_of(mesh.points[milled]).argmin()]), 0.0) is None


def test_blades_as_thick_as_their_disc_stay_blades(shared):
    mesh = romashka.Wheel.from_file(shared / "data" / "wheels" / "academic-rotor.cdb", unit="mm").mesh()
    assert Region.BLADE in mesh.face_regions
