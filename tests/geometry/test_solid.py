from dataclasses import replace

import kernel_calls
import numpy as np
import pytest
from duty_sample import random_case
from pytest import approx
from reference_wheel import wheel, wheel_of_case

from romashka import Wheel
from romashka.geometry.designs import removed_piece
from romashka.geometry.generated.cad import build_solid
from romashka.geometry.generated.places import wall_gaps
from romashka.geometry.jacobians import cell_volumes, jacobian_ratios
from romashka.geometry.kernel.calls import in_gmsh
from romashka.geometry.kernel.tangency import tangent_faces
from romashka.geometry.solid_mesh import Part, Region

FILLETS = (Region.HUB_FILLET, Region.SHROUD_FILLET)


def faces_of(solid, *regions):
    return [place for place, region in enumerate(solid.face_regions) if region in regions]


def samples(impeller, *regions):
    solid = build_solid(impeller)
    return in_gmsh(kernel_calls.face_samples, solid.brep, faces_of(solid, *regions))


def mesh_volume(mesh):
    return cell_volumes(mesh.points, mesh.cells).sum() * mesh.sectors


def drawn_volume(impeller):
    """By Pappus from the outlines, with right-angled fillets: good to a few parts in a thousand."""

    def revolved(outline):
        (r0, z0), (r1, z1) = outline[:-1].T, outline[1:].T
        return abs(np.pi / 3 * (r0**2 + r0 * r1 + r1**2) @ (z1 - z0))

    radii, heights = impeller.blade_outline().T
    lengths = impeller.camber.length_at(radii)
    side = abs(lengths[:-1] @ heights[1:] - lengths[1:] @ heights[:-1]) / 2
    blade = side * impeller.blade_thickness + (4 - np.pi) * impeller.fillet_radius**2 * impeller.camber.length
    discs = revolved(impeller.hub_outline()) + revolved(impeller.shroud_outline())
    cut = [disc for disc in ("hub", "shroud") if impeller.daisy and impeller.daisy.discs in (disc, "both")]
    return discs + impeller.blade_count * (blade - sum(removed_piece(impeller, disc)[0] for disc in cut))


@pytest.mark.parametrize(
    ("inlet", "outlet"), [(40.811, 32.4166), (60, 76.997), (30, 100)], ids=["usual", "straight", "reversed"]
)
def test_the_built_blade_meets_both_angles(inlet, outlet):
    impeller = wheel(inlet_blade_angle=f"{inlet} deg", outlet_blade_angle=f"{outlet} deg")
    points, normals, _ = samples(impeller, Region.BLADE)
    on_sides = np.abs(normals[:, 2]) < 1e-4
    centres = (points - impeller.blade_thickness / 2 * normals)[on_sides, :2]
    radii = np.hypot(*centres.T)
    ahead = np.sign(centres[:, 0] * normals[on_sides, 1] - centres[:, 1] * normals[on_sides, 0])
    # On any circular arc r cos β is linear in r², so the sides' normals extrapolate exactly to both ends.
    line = np.polyfit(radii**2, ahead * (centres * normals[on_sides, :2]).sum(axis=1), 1)
    ends = np.array([0.16875, 0.375])
    assert np.degrees(np.arccos(np.polyval(line, ends**2) / ends)) == approx([inlet, outlet], abs=0.02)


def test_the_fillets_have_their_radius_and_are_tangent_to_blade_and_disc():
    impeller = wheel(fillet_radius="8 mm")
    points, normals, curvatures = samples(impeller, *FILLETS)
    assert np.minimum(*wall_gaps(impeller, points + 0.008 * normals)) == approx(0.008, abs=2e-5)
    assert np.quantile(np.abs(np.abs(curvatures) * 0.008 - 1).min(axis=1), 0.99) < 0.02
    solid = build_solid(impeller)
    tangent = tangent_faces(solid, np.radians(0.5))
    for fillet in faces_of(solid, *FILLETS):
        beside = {solid.face_regions[sum(pair) - fillet] for pair in tangent if fillet in pair}
        assert Region.BLADE in beside and beside & {Region.HUB_DISC, Region.SHROUD}


@pytest.mark.parametrize("dimensions", [{"inlet_blade_angle": "14 deg", "blade_count": 6}, {"blade_thickness": "3 mm"}])
def test_a_fillet_does_not_fold_under_a_flat_or_thin_nose(dimensions):
    _, normals, _ = samples(wheel(**dimensions), Region.SHROUD_FILLET)
    # The normal flips where a surface folds over.
    along = normals.reshape(-1, 60, 3)
    assert (along[:, 1:] * along[:, :-1]).sum(axis=2).min() > np.cos(np.radians(45))


def test_a_sector_survives_step_and_has_the_volume_of_its_drawings(tmp_path):
    impeller = wheel(daisy={"depth": "30 mm"})
    volume = in_gmsh(kernel_calls.volume_after_step, build_solid(impeller).brep, tmp_path / "sector.step")
    assert 12 * volume == approx(drawn_volume(impeller), rel=2e-3)


def test_the_mesh_knows_its_regions_parts_and_wetted_walls():
    impeller = wheel(daisy={"depth": "30 mm", "discs": "shroud"})
    mesh = Wheel(impeller).mesh()
    assert set(mesh.face_regions) == set(Region) - {Region.OTHER}
    assert set(mesh.cell_parts) == set(Part)

    def nodes(chosen):
        return mesh.points[np.unique(mesh.faces[chosen])]

    assert np.hypot(*nodes(mesh.face_regions == Region.BORE)[:, :2].T) == approx(impeller.bore_diameter / 2)
    assert nodes(mesh.face_regions == Region.DAISY_ROOT)[:, 2].min() > 0.029
    assert np.minimum(*wall_gaps(impeller, nodes(mesh.face_wetted))).min() > -1e-4
    across = np.linalg.norm(np.diff(mesh.points[mesh.faces[np.isin(mesh.face_regions, FILLETS), :2]], axis=1), axis=2)
    assert np.median(across) < np.pi / 4 * impeller.fillet_radius * 1.05
    assert mesh_volume(mesh) == approx(drawn_volume(impeller), rel=2e-3)


@pytest.mark.slow
def test_the_full_wheel_is_its_sectors():
    sector = wheel(blade_count=5, fillet_radius="0 mm", daisy={"depth": "20 mm"})
    whole = Wheel(replace(sector, full_wheel=True)).mesh(1.5)
    assert (whole.sectors, len(whole.ties)) == (1, 0)
    assert mesh_volume(whole) == approx(mesh_volume(Wheel(sector).mesh(1.5)), rel=2e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        *(lambda index=index: wheel_of_case(random_case(index)) for index in range(4)),
        lambda: wheel(fillet_radius="1 mm"),
        lambda: wheel(inlet_blade_angle="30 deg", outlet_blade_angle="100 deg", daisy={"depth": "70 mm"}),
        lambda: wheel(hub_bend_radius="70 mm", outlet_width="45 mm", blade_count=21),
        lambda: wheel(inlet_blade_angle="11 deg", outlet_blade_angle="12 deg", blade_count=4, daisy={"depth": "30 mm"}),
    ],
    ids=["duty 0", "duty 1", "duty 2", "duty 3", "1 mm fillet", "reversed", "edge on the hub's bend", "flat"],
)
def test_other_wheels_give_a_valid_coarse_mesh_of_the_right_volume(make):
    impeller = make()
    mesh = Wheel(impeller).mesh(1.5)
    assert jacobian_ratios(mesh.points, mesh.cells).min() > 0
    assert mesh_volume(mesh) == approx(drawn_volume(impeller), rel=3e-3)
