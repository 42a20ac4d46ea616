"""The element size at every place, as gmsh fields. Runs inside `in_gmsh`, in millimetres."""

from collections import defaultdict
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import radii_of, rotate
from ...inputs.unit_names import MILLIMETRE
from ..fillets.fillet import RootFillets
from ..fillets.sizes import footprint_sizes, origins
from ..kernel.gmsh_api import entity_tags, gmsh
from ..solid import FILLETS, SPHERE_GROWTH, MeshDensity, RefinementSphere, Solid
from ..solid_mesh import Region

ARC_PER_ELEMENT = np.pi / 4  # two elements across a right-angled fillet
MIN_SIZE_RATIO = 1 / 16  # of the element size: a first mesh does not follow smaller radii
MIN_SECTION_SIZE_RATIO = 1 / 200
MAX_ALONG_EDGE = 200  # elements, so that a small round along a whole rim does not swamp a first mesh
GROWTH = 0.9  # of size with distance from a curved face
SIZE_STEP = 1.1  # faces whose sizes differ by less share one field
MAX_SAMPLES = 400
FIRST_MARK = 1_000_000  # the tags of points that only set sizes; OpenCASCADE takes the low ones when it mends a face


def set_sizes(solid: Solid, density: MeshDensity, cut_faces: set[int], is_section: bool = False) -> int:
    """Size by each face's curvature and by the spheres, and return a low estimate of the surface's triangles.

    For a section that will be swept round the axis, small radii cost little, and each sphere stands for a ring.
    """
    usual = solid.element_size / MILLIMETRE
    largest = usual * density.scale
    groups: dict[int, list[int]] = defaultdict(list)
    limits = np.array(solid.face_sizes or [np.inf] * len(solid.face_regions)) / MILLIMETRE
    for face, region, limit in zip(entity_tags(2), solid.face_regions, limits.tolist(), strict=True):
        size = usual if face in cut_faces else min(_face_size(face, region, usual, is_section), limit)
        groups[int(np.ceil(np.log(usual / size) / np.log(SIZE_STEP) - 0.2))].append(face)
    fields = [_field("Constant", VOut=largest)]
    for steps, faces in groups.items():
        if steps > 0:
            fields += _face_fields(faces, largest / SIZE_STEP**steps, largest)
    spheres = density.spheres
    if solid.fillets:
        # A mesh much coarser than a fillet would pass for a sharp corner that is not singular.
        sizes = footprint_sizes(solid.fillets, ARC_PER_ELEMENT * min(density.scale, 1.0))
        fields += [_points_field(at / MILLIMETRE, size / MILLIMETRE, largest) for size, at in sizes.items()]
        spheres += _before_filleting(spheres, solid.fillets) if spheres else ()
    fields += map(_ring_field, spheres) if is_section else _spot_fields(spheres, solid.sectors, cut_faces, largest)
    gmsh.model.mesh.field.setAsBackgroundMesh(_field("Min", FieldsList=fields))
    options = {"Max": largest, "FromPoints": 0, "FromCurvature": 0, "ExtendFromBoundary": 0}
    for name, value in options.items():
        gmsh.option.setNumber(f"Mesh.MeshSize{name}", value)
    areas = {steps: sum(map(_rough_area, faces)) for steps, faces in groups.items()}
    return int(sum(2 * area * (SIZE_STEP**steps / largest) ** 2 for steps, area in areas.items()))


def _rough_area(face: int) -> float:
    """Integrating over a spline is slow, so a four-sided one counts as a rectangle and any other as nothing."""
    if gmsh.model.getType(2, face) in ("Plane", "Cylinder", "Cone", "Torus"):
        return gmsh.model.occ.getMass(2, face)
    lengths = [gmsh.model.occ.getMass(1, curve) for curve in gmsh.model.getAdjacencies(2, face)[1]]
    return max(lengths) * min(lengths) if len(lengths) == 4 else 0.0


def _field(kind: str, **settings: Any) -> int:
    fields = gmsh.model.mesh.field
    tag = fields.add(kind)
    for name, value in settings.items():
        {list: fields.setNumbers, str: fields.setString}.get(type(value), fields.setNumber)(tag, name, value)
    return tag


def _parameter_grid(face: int, count: int) -> Floats:
    low, high = gmsh.model.getParametrizationBounds(2, face)
    shares = (np.arange(count) + 0.5) / count
    return (low + np.stack(np.meshgrid(shares, shares), axis=-1) * (high - low)).ravel()


def _face_size(face: int, region: Region, usual: float, is_section: bool) -> float:
    if gmsh.model.getType(2, face) == "Plane":
        return usual
    curvatures = np.nan_to_num(np.abs(gmsh.model.getCurvature(2, face, _parameter_grid(face, 5))))
    if region == Region.DAISY_ROOT:
        return min(usual / 2, ARC_PER_ELEMENT / 2 / max(curvatures.max(), 1 / usual / 100))
    # A revolved wall may hold a bend in a small part of itself, and a fillet tightens round a blade's nose.
    # Elsewhere an extreme is usually a flaw at a corner.
    share = 1.0 if gmsh.model.getType(2, face) == "Surface of Revolution" else 0.75 if region in FILLETS else 0.5
    size = ARC_PER_ELEMENT / max(float(np.quantile(curvatures, share)), ARC_PER_ELEMENT / usual)
    if is_section:
        return max(size / 2 if size < usual else size, usual * MIN_SECTION_SIZE_RATIO)
    if region in FILLETS:
        return max(size, usual * MIN_SIZE_RATIO / 2)
    longest = max(gmsh.model.occ.getMass(1, curve) for curve in gmsh.model.getAdjacencies(2, face)[1])
    return max(size, usual * MIN_SIZE_RATIO, min(usual, longest / MAX_ALONG_EDGE))


def _face_fields(faces: list[int], size: float, largest: float) -> list[int]:
    curves = sorted({int(curve) for face in faces for curve in gmsh.model.getAdjacencies(2, face)[1]})
    longest = max(gmsh.model.occ.getMass(1, curve) for curve in curves)
    samples = int(np.clip(2 * longest / size, 5, MAX_SAMPLES))
    distance = _field("Distance", CurvesList=curves, Sampling=samples)
    reach = size / 2 + (largest - size) / GROWTH
    return [
        _field("Constant", SurfacesList=faces, VIn=size, VOut=largest),
        _field("Threshold", InField=distance, SizeMin=size, SizeMax=largest, DistMin=size / 2, DistMax=reach),
    ]


def _points_field(points: Floats, size: float, largest: float) -> int:
    size, first = min(size, largest), max(FIRST_MARK, *entity_tags(0)) + 1
    tags = list(range(first, first + len(points)))
    for tag, point in zip(tags, points.tolist(), strict=True):
        gmsh.model.setCoordinates(gmsh.model.addDiscreteEntity(0, tag), *point)
    distance, reach = _field("Distance", PointsList=tags), size + (largest - size) / GROWTH
    return _field("Threshold", InField=distance, SizeMin=size, SizeMax=largest, DistMin=0.7 * size, DistMax=reach)


def _before_filleting(spheres: tuple[RefinementSphere, ...], fillets: RootFillets) -> tuple[RefinementSphere, ...]:
    """A sphere on a fillet, taken back to the part of the sharp surface that will be moved there."""
    found = origins(fillets, np.reshape([sphere.centre for sphere in spheres], (-1, 3)))
    return tuple(
        RefinementSphere(tuple(centre.tolist()), sphere.radius, sphere.size / stretch)
        for sphere, distance, centre, stretch in zip(spheres, *found, strict=True)
        if distance < sphere.radius + fillets.radius / 2
    )


def _ring_field(sphere: RefinementSphere) -> int:
    centre, radius, size = np.array(sphere.centre) / MILLIMETRE, sphere.radius / MILLIMETRE, sphere.size / MILLIMETRE
    distance = f"Sqrt((Sqrt(x^2 + y^2) - {radii_of(centre):.9f})^2 + (z - ({centre[2]:.9f}))^2)"
    return _field("MathEval", F=f"{size:.9f} + {SPHERE_GROWTH} * Max(0, {distance} - {radius:.9f})")


def _spot_fields(spheres: tuple[RefinementSphere, ...], sectors: int, cut_faces: set[int], largest: float) -> list[int]:
    """A field for each sphere, and for its images in the neighbouring sectors where they reach across a cut."""
    cut_points = np.empty((0, 3))
    if spheres and cut_faces:
        cut_points = np.concatenate([gmsh.model.getValue(2, face, _parameter_grid(face, 24)) for face in cut_faces])
    fields = []
    for sphere in spheres:
        centre = np.array(sphere.centre) / MILLIMETRE
        radius, size = sphere.radius / MILLIMETRE, sphere.size / MILLIMETRE
        if size >= largest:
            continue
        shell = (largest - size) / SPHERE_GROWTH
        images = [rotate(centre, side * 2 * np.pi / sectors) for side in (-1, 1)]
        near = [at for at in images if (np.linalg.norm(cut_points.reshape(-1, 3) - at, axis=1) < radius + shell).any()]
        fields += [
            _field("Ball", XCenter=x, YCenter=y, ZCenter=z, Radius=radius, Thickness=shell, VIn=size, VOut=largest)
            for x, y, z in [centre, *near]
        ]
    return fields
