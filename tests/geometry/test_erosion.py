"""Even wear takes a layer of that depth off the wetted walls, and nothing else."""

import numpy as np
import pytest
from reference_wheel import DUTY, wheel

import romashka
from romashka.core.cylindrical import at_angles
from romashka.core.triangles import area_vectors
from romashka.geometry.designs import wall_gaps
from romashka.geometry.solid_mesh import Region

TWISTED = {"outer_diameter": "400 mm", "blade_count": 9, "blade_shape": "twisted", "blade_thickness": "5 mm"}


def test_the_walls_of_an_arc_wheel_recede_and_its_backs_stay():
    new, worn, depth = wheel(), wheel(erosion={"discs": "1.5 mm", "blades": "1 mm"}), 0.0015
    for side, (wall, back) in enumerate(((worn.passage.hub, None), (worn.passage.shroud, worn.shroud_back))):
        places = wall.at(np.linspace(0, 0.2, 50))[0] - (0, depth)  # the worn hub's wall is the new z = 0
        assert wall_gaps(new, at_angles(places, 0.0))[side] == pytest.approx(-depth, abs=1e-5)
        if back:
            assert new.shroud_back.locate(*(back.at(np.linspace(0, 0.2, 50))[0] - (0, depth)).T)[0] == pytest.approx(
                0, abs=5e-5
            )
    radii = np.linspace(0.08, 0.375, 20)
    assert worn.back_height(radii) - depth == pytest.approx(new.back_height(radii), abs=2e-4)
    assert worn.blade_thickness == pytest.approx(0.006)
    assert worn.as_dimensions().blade_thickness == new.blade_thickness


@pytest.mark.parametrize("kind", ["open", "closed"])
def test_twisted_blades_and_their_discs_are_thinned(kind):
    new, worn = (
        romashka.Wheel.from_dimensions(kind=kind, **TWISTED, erosion={"depth": depth}).impeller for depth in (0, 4e-4)
    )
    thicknesses = [one.bare_blades[0].curves(0).thicknesses for one in (new, worn)]
    assert np.median(thicknesses[0] - thicknesses[1]) == pytest.approx(8e-4, rel=0.05)
    radii = np.linspace(0.17, 0.199, 5)
    for disc, side in zip(new.discs, (1, 0), strict=False):
        before, after = (one.disc_heights(disc.name, radii) for one in (new, worn))
        assert np.abs(before[side] - after[side]) == pytest.approx(4e-4, rel=0.15)
        assert before[1 - side] == pytest.approx(after[1 - side], abs=5e-5)


@pytest.mark.slow
@pytest.mark.parametrize("keys", [DUTY, TWISTED | {"kind": "open"}], ids=["arc", "twisted"])
def test_the_mass_falls_by_the_wetted_area_times_the_depth(keys):
    make, depth = romashka.Wheel.from_duty if "speed" in keys else romashka.Wheel.from_dimensions, 4e-4
    meshes = [make(**keys, erosion={"depth": own}).mesh() for own in (0, depth)]
    new, worn = (romashka.solve(mesh, "30ХН2МФА", romashka.Load(speed=100)) for mesh in meshes)
    mesh = meshes[0]
    areas = np.linalg.norm(area_vectors(mesh.points[mesh.faces[:, :3]]), axis=1)
    # A fillet keeps its radius and moves with both walls, which takes cos + sin of the depth: 4 / π on average.
    areas[np.isin(mesh.face_regions, (Region.HUB_FILLET, Region.SHROUD_FILLET))] *= 4 / np.pi
    area = mesh.sectors * areas[mesh.face_wetted & (mesh.face_regions != Region.RIM)].sum()
    assert new.mass - worn.mass == pytest.approx(new.material.density * area * depth, rel=0.05)


@pytest.mark.parametrize(
    ("erosion", "words"),
    [({"blades": "4 mm"}, "off the blades.*limit is 3.62 mm"), ({"depth": "3.5 mm", "discs": "5 mm"}, "discs")],
)
def test_wear_that_goes_through_is_refused_with_the_limit(erosion, words):
    with pytest.raises(romashka.RomashkaError, match=words):
        wheel(erosion=erosion)


def test_a_wheel_from_a_file_is_told_what_to_do():
    with pytest.raises(romashka.RomashkaError, match="offset its faces"):
        romashka.Wheel.from_file("wheel.step", erosion={"depth": "1 mm"})
