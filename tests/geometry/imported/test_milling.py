"""A daisy cut in a user's CAD takes just the lens between the rim and the root's circle."""

import math
from dataclasses import replace

import numpy as np
import pytest
from cad_samples import COVER, HEIGHT, RADIUS, THICKNESS, Sample

import romashka
from romashka.geometry.solid_mesh import Region

DEPTH, ROOT = 6.0, 20.0


def lens_area():
    apart = RADIUS - DEPTH + ROOT
    halves = [math.acos((apart**2 + a**2 - b**2) / (2 * apart * a)) for a, b in ((RADIUS, ROOT), (ROOT, RADIUS))]
    return sum(r**2 * (half - math.sin(2 * half) / 2) for r, half in zip((RADIUS, ROOT), halves, strict=True))


CASES = {
    "open, with splitters": (Sample(splitters=True), "both", 10 * THICKNESS),
    "a sector's shroud": (Sample(closed=True, sector=True), "shroud", 5 * COVER),
    "the hub disc, upside down": (Sample(closed=True, turn=(math.pi, 0, 0)), "hub", 5 * THICKNESS),
    "with a keyway, so whole": (Sample(closed=True, keyway=True, blades=4), "both", 4 * (THICKNESS + COVER)),
}


@pytest.mark.parametrize(("sample", "discs", "height"), CASES.values(), ids=list(CASES))
def test_the_cut_takes_a_lens_from_each_panel(tmp_path, sample, discs, height):
    path = sample.write(tmp_path / "wheel.step")
    plain = romashka.Wheel.from_file(path)
    cut = romashka.Wheel.from_file(path, daisy={"depth": f"{DEPTH} mm", "root_radius": f"{ROOT} mm", "discs": discs})
    assert 1e9 * (plain.findings.volume - cut.findings.volume) == pytest.approx(lens_area() * height, rel=2e-3)
    mesh = cut.mesh()
    milled = 1e3 * mesh.points[mesh.faces[mesh.face_regions == Region.DAISY_ROOT]]
    assert np.hypot(milled[..., 0], milled[..., 1]).min() == pytest.approx(RADIUS - DEPTH, abs=0.2)
    assert mesh.sectors == plain.mesh().sectors
    assert np.ptp(milled[..., 2]) < HEIGHT or discs == "both"


def test_the_plan_tells_splitters_the_inlet_and_the_rotation(tmp_path):
    """The sample's blades lean anticlockwise going outward, so it turns clockwise as seen from its inlet."""
    sample = Sample(splitters=True)
    upright, flipped = (
        romashka.Wheel.from_file(one.write(tmp_path / f"{number}.step")).rim_plan()
        for number, one in enumerate((sample, replace(sample, turn=(math.pi, 0, 0))))
    )
    assert [(plan.inlet_side, plan.rotation, plan.is_closed) for plan in (upright, flipped)] == [
        (1, -1, False),
        (-1, 1, False),
    ]
    assert len(upright.blades) == 10
    assert all(one != other for one, other in zip(upright.is_splitter, upright.is_splitter[1:], strict=False))


@pytest.mark.parametrize(
    ("sample", "name", "daisy", "words"),
    [
        (Sample(blades=0), "disc.step", {}, "none was found"),
        (Sample(), "wheel.msh", {}, "is a mesh"),
        (Sample(), "open.step", {"discs": "shroud"}, "an open wheel has none"),
        (Sample(), "deep.step", {"depth": "21 mm"}, "depth of 20 mm, a tenth"),
    ],
)
def test_what_cannot_be_cut_is_refused(tmp_path, sample, name, daisy, words):
    with pytest.raises(romashka.RomashkaError, match=words):
        romashka.Wheel.from_file(sample.write(tmp_path / name), unit="mm", daisy={"depth": "5 mm"} | daisy)
