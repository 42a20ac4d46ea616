"""A mesh file as a wheel that is solved as it is."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ....core.arrays import Floats, Integers
from ....core.cylindrical import rotate
from ....core.errors import RomashkaError
from ....core.triangles import unit_vectors
from ...mesh_surface import QUARTERS, boundary_faces, smooth_patches
from ...meshing.repair import repair_mesh
from ...sectors import whole_wheel
from ...solid_mesh import Part, SolidMesh
from ..axis import overridden_axis, whole_wheel_axis
from ..bore import find_bore
from ..findings import Findings, ImportedWheel
from ..options import WheelFile
from ..placement import Placement
from ..regions import name_regions
from ..sector import Pitch, agreed_axis, has_unpaired_cut, whole_wheel_refusal
from ..size import METRES, size_warnings, unit_choices
from ..skin import Probes, Skin
from .cells import inverted_cells, one_body, ten_node_cells
from .cuts import Cuts, find_pitch, match_cuts
from .file import read_tetrahedra

CURVED_SLACK = 0.03  # radians, by which the normal of a face may miss the true surface's
FLAT_SLACK = 0.15
MATCHING_CURE = "Mesh the sector with the same nodes on both cuts (a periodic or matched mesh), or give its CAD file."


def import_mesh(path: Path, options: WheelFile) -> ImportedWheel:
    points, given = read_tetrahedra(path)
    points, cells, solids, warnings = one_body(*ten_node_cells(points, given), options.solid_numbers())
    if options.unit is None:
        raise RomashkaError(f"a mesh carries no length unit. {unit_choices(float(np.ptp(points, axis=0).max()))}")
    if given.shape[1] == 4:
        warnings.append(
            "The mesh is linear and was raised to second order. Its curved surfaces stay faceted, which disturbs the "
            "stress in fillets; give the CAD file or a second-order mesh for a better peak."
        )
    points = points * METRES[options.unit]
    faces, _ = boundary_faces(cells)
    skin, sectors = _skin(points, faces), options.sectors or 1
    if sectors == 1:
        axis, notes = _whole_axis(skin, options)
        skin, cuts = skin.placed(axis), Cuts(np.zeros(len(faces), dtype=bool), np.zeros((0, 2), dtype=np.int64))
    else:
        (axis, skin, cuts), notes = _sector(points, faces, skin, options, sectors), []
    warnings += size_warnings(2 * float(skin.radii.max()), options.unit) + notes
    points, notes = _sound_points(axis.from_file(points), cells, cuts.ties, sectors)
    real = ~cuts.faces
    bore, cautions = find_bore(skin, real, sectors, options.bore_diameter, 1.0)
    regions, wetted = name_regions(skin, real, bore.triangles if bore else np.zeros_like(real))
    parts = np.full(len(cells), Part.HUB, dtype=np.int64)
    mesh = SolidMesh(
        points, cells, parts, faces[real], regions[real], skin.patches[real], wetted[real], sectors, cuts.ties
    )
    findings = Findings(
        unit=options.unit,
        placement=axis,
        outer_diameter=2 * float(skin.radii.max()),
        length=float(np.ptp(points[:, 2])),
        bore_diameter=2 * bore.radius if bore else None,
        volume=sectors * _volume(points, faces),
        sectors=sectors,
        symmetry=f"one sector of {sectors}, as given" if sectors > 1 else "the whole wheel, as given",
        solids=solids,
    )
    if options.full_wheel and sectors > 1:
        mesh, findings = whole_wheel(mesh), replace(findings, sectors=1, symmetry=f"whole, from {sectors} sectors")
    return ImportedWheel(mesh, findings, (*warnings, *notes, *cautions))


def _skin(points: Floats, faces: Integers) -> Skin:
    """Probes stand at the centres of the six-node faces."""
    nodes = points[faces]
    centres = (4 * nodes[:, 3:].sum(axis=1) - nodes[:, :3].sum(axis=1)) / 9
    # This is `curved_area_vectors` at the centroid, but its last bits must stay: the axis is fitted to these normals,
    # and sweeps of format 1 named their points by the exact coordinates of the mesh on that axis.
    along = nodes[:, 1] - nodes[:, 0] + 4 * (nodes[:, 4] - nodes[:, 5])
    across = nodes[:, 2] - nodes[:, 0] + 4 * (nodes[:, 4] - nodes[:, 3])
    normals = np.cross(along, across) / 18
    areas, patches = np.linalg.norm(normals, axis=1), smooth_patches(points, faces)
    bulge = np.abs(2 * nodes[:, 3] - nodes[:, 0] - nodes[:, 1]).max() / np.sqrt(areas.mean())
    probes = Probes(centres, unit_vectors(normals), areas, patches)
    return Skin(points, faces[:, :3], patches, probes, CURVED_SLACK if bulge > 0.005 else FLAT_SLACK, from_cad=False)


def _whole_axis(skin: Skin, options: WheelFile) -> tuple[Placement, list[str]]:
    found = whole_wheel_axis(skin)
    if found is None and options.origin is None and (pitch := find_pitch(skin)) and pitch.sectors:
        agreed_axis(pitch, options, skin.size, 1.0)  # refuses, with the number of sectors to set
    return overridden_axis(skin, found, options, 1.0)


def _sector(
    points: Floats, faces: Integers, skin: Skin, options: WheelFile, sectors: int
) -> tuple[Placement, Skin, Cuts]:
    """The axis, the skin moved onto z, and the cuts."""
    axis = Placement(options.direction() or (0.0, 0.0, 1.0), options.origin or (0.0, 0.0, 0.0))
    placed = skin.placed(axis)
    cuts = match_cuts(axis.from_file(points), faces, placed, sectors)  # the usual case, which needs no search
    if cuts is not None and not has_unpaired_cut(placed, ~cuts.faces, sectors):
        return axis, placed, cuts
    axis = agreed_axis(_searched_pitch(skin, sectors), options, skin.size, 1.0)
    placed = skin.placed(axis)
    cuts = match_cuts(axis.from_file(points), faces, placed, sectors)
    if cuts is None or has_unpaired_cut(placed, ~cuts.faces, sectors):
        raise RomashkaError(f"the nodes on the sector's two cut faces match only in part. {MATCHING_CURE}")
    return axis, placed, cuts


def _searched_pitch(skin: Skin, sectors: int) -> Pitch:
    pitch = find_pitch(skin)
    if (pitch is None or pitch.sectors != sectors) and whole_wheel_axis(skin):
        raise whole_wheel_refusal(sectors)
    if pitch is None:
        raise RomashkaError(
            f"geometry.sectors is {sectors}, but no two faces of the mesh have matching nodes. {MATCHING_CURE}"
        )
    return pitch


def _sound_points(points: Floats, cells: Integers, ties: Integers, sectors: int) -> tuple[Floats, list[str]]:
    """With tied nodes exactly one pitch apart, and no inverted element."""
    points[ties[ties[:, 0] == ties[:, 1], 0], :2] = 0
    points[ties[:, 1]] = rotate(points[ties[:, 0]], 2 * np.pi / sectors)
    inverted = len(inverted_cells(points, cells))
    if not inverted:
        return points, []
    points = repair_mesh(points, cells, ties, sectors)
    if len(left := inverted_cells(points, cells)):
        raise RomashkaError(
            f"{len(left)} of its elements are inverted or flat and cannot be mended, the first at a radius of "
            f"{1e3 * np.hypot(*points[cells[left[0], 0], :2]):.4g} mm. Mesh the wheel finer, or give its CAD file."
        )
    note = (
        f"{inverted} of the mesh's {len(cells):,} elements were inverted or flat. Their nodes were moved to mend them."
    )
    return points, [note]


def _volume(points: Floats, faces: Integers) -> float:
    """Within the curved surface: flat triangles through all six nodes miss a quarter of what the corners' miss."""

    def within(triangles: Integers) -> float:
        first, second, third = (points.take(triangles[:, corner], axis=0) for corner in range(3))
        return float(np.einsum("ij,ij->", np.cross(first, second), third)) / 6

    fine = within(faces[:, QUARTERS].reshape(-1, 3))
    return fine + (fine - within(faces)) / 3
