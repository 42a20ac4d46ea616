"""Any meshed wheel's blades near the rim, seen along the axis."""

from dataclasses import dataclass
from math import tau

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.cylindrical import angles_of, meridional, polar_components, radii_of, wrapped
from ...core.envelope import envelope
from ...core.errors import RomashkaError
from ...core.triangles import area_vectors, unit_vectors
from ..mesh_surface import QUARTERS, edge_normals, triangle_sides
from ..sectors import whole_wheel
from ..solid_mesh import BLADING, Region, SolidMesh
from .fitting import STEEPEST, Rim
from .panels import rim_between, rim_radii
from .strip import Strip

SHAPED = 0.05  # the mean tangential part of a patch's normals, above which it was not turned
ONE_SIDED = 0.5  # of a blade's side: its normals' mean tangential part, over their mean size
SIDE_SHARE, SIDE_TILT = 0.25, 0.2  # a blade's own faces tilt little more than the most upright quarter of all
SHORTER = 0.92  # of a full blade, for a splitter
OUTWARD = 0.1  # of a scallop: the mean radial part of its normals
MINOR = 0.05  # of the largest piece's area
SWEPT = 0.1  # the tangent of the blades' angle to the radius, from which their backsweep tells the rotation
ON_RIM = 0.999  # of the outer radius: CAD puts its rim only near to one radius
ROUNDED_EDGE = 0.985  # of the outer radius: a steep wall beyond it is the rim's own chamfer


@dataclass(frozen=True, eq=False)
class RimPlan:
    """Angles are anticlockwise about z. All blades are listed, splitters too, in that order."""

    mesh: SolidMesh
    diameter: float
    footprints: tuple[Strip, ...]  # of each blade with its fillets
    blades: tuple[Strip, ...]  # without them
    is_splitter: tuple[bool, ...]
    cut_depth: float  # of the scallops that the wheel has already, or zero

    @property
    def trailing_edges(self) -> Floats:
        """The angle of the middle of each."""
        return np.array([blade.middles[-1] for blade in self.blades])

    @property
    def rotation(self) -> int:
        """+1 for anticlockwise and -1 for clockwise, since blades are swept back; 0 if they are radial."""
        blade = self.blades[0]
        slopes = np.diff(blade.middles) / np.diff(np.log(blade.radii))
        slope = np.median(slopes[slopes != 0]) if slopes.any() else 0.0  # where a blade has ended it is zero
        return 0 if abs(slope) < SWEPT else -int(np.sign(slope))

    @property
    def is_closed(self) -> bool:
        return bool(len(self.wall(Region.SHROUD)))

    @property
    def inlet_side(self) -> int:
        """The sign of z from the hub disc towards the blades."""
        blading = _outer_points(self.mesh, np.isin(self.mesh.face_regions, BLADING), self.blades[0].radii[0])
        hub = self.wall(Region.HUB_DISC)
        return -1 if len(hub) and len(blading) and blading[:, 2].mean() < hub[:, 2].mean() else 1

    def wall(self, disc: Region, depth: float | None = None) -> Floats:
        """The nodes of a disc's flow wall, as far in as a cut of that depth, or any, could reach."""
        inner = self.blades[0].radii[0] if depth is None else self.diameter / 2 - depth
        return _outer_points(self.mesh, (self.mesh.face_regions == disc) & self.mesh.face_wetted, inner)

    def rim(self) -> Rim:
        """A cut keeps clear of the blades over their whole height, as a cutter along the axis must."""
        mesh, outer = self.mesh, self.diameter / 2
        walls = mesh.faces[np.isin(mesh.face_regions, (Region.HUB_DISC, Region.SHROUD)) & mesh.face_wetted]
        is_steep = np.abs(edge_normals(mesh.points, walls)[..., 2]) < STEEPEST
        steep = mesh.points[walls[:, 3:][is_steep]]
        radii, on_blades = radii_of(steep), np.any([footprint.holds(steep) for footprint in self.footprints], axis=0)
        flat_depth = outer - radii[(radii < ROUNDED_EDGE * outer) & ~on_blades].max(initial=0)
        in_sector = self.footprints[: len(self.footprints) // mesh.sectors]
        return rim_between(in_sector, tau / mesh.sectors, self.diameter, float(flat_depth))


@dataclass(frozen=True, eq=False)
class _Faces:
    """Some faces of a whole wheel, with the radial, tangential and axial parts of their normals."""

    points: Floats
    nodes: Integers
    areas: Floats
    normals: Floats
    tilts: Floats  # the mean size of the axial part over each face's patch

    def only(self, chosen: Flags) -> "_Faces":
        return _Faces(self.points, self.nodes[chosen], self.areas[chosen], self.normals[chosen], self.tilts[chosen])

    def pieces(self) -> Flags:
        """(pieces, faces): those that hang together."""
        numbers = _numbered_pieces(self.nodes, len(self.points))[self.nodes[:, 0]]
        return np.unique(numbers)[:, None] == numbers

    def sides(self, pieces: Flags) -> Floats:
        """From -1 for a piece that faces wholly clockwise, to +1."""
        turning = self.areas * self.normals[:, 1]
        return pieces @ turning / np.maximum(pieces @ np.abs(turning), 1e-300)


def rim_plan(sector: SolidMesh, diameter: float) -> RimPlan:
    mesh, radii = whole_wheel(sector), rim_radii(diameter)
    shaped = _shaped_faces(mesh, float(radii[0]))
    is_cut = _earlier_cuts(shaped, float(radii[0]))
    if is_cut.all():
        raise RomashkaError("a daisy cut lies between blades, and none was found near this wheel's rim.")
    faces = shaped.only(~is_cut)
    groups = _blades(faces, radii)
    if len(groups) < 2 or len(groups) % sector.sectors:
        raise RomashkaError("the blades could not be told apart near the rim, so no daisy cut can be laid out.")
    is_side = faces.tilts < np.quantile(faces.tilts, SIDE_SHARE, weights=faces.areas, method="inverted_cdf") + SIDE_TILT
    sides = [(group & is_side if (group & is_side).any() else group, angle) for group, angle in groups]
    footprints, blades = (
        tuple(_strip(mesh.points, faces.nodes[group], radii, angle) for group, angle in own) for own in (groups, sides)
    )
    sizes = _blade_sizes(mesh, [faces.nodes[group] for group, _ in sides])
    cut_depth = diameter / 2 - float(radii_of(mesh.points[shaped.nodes[is_cut]]).min(initial=diameter / 2))
    return RimPlan(sector, diameter, footprints, blades, tuple((sizes < SHORTER * sizes.max()).tolist()), cut_depth)


def _shaped_faces(mesh: SolidMesh, inner: float) -> _Faces:
    """Outside a radius, the blading and whatever else was not turned: the names of a user's faces are only guessed."""
    is_outer = radii_of(mesh.points)[mesh.faces].max(axis=1) > inner
    nodes, regions, patches = mesh.faces[is_outer], mesh.face_regions[is_outer], mesh.face_patches[is_outer]
    areas = np.linalg.norm(area_vectors(mesh.points[nodes[:, :3]]), axis=1)
    normals = polar_components(mesh.points[nodes[:, 3:]], edge_normals(mesh.points, nodes)).mean(axis=1)
    turning, tilts = (
        np.bincount(patches, areas * np.abs(part))[patches] / np.bincount(patches, areas)[patches]
        for part in normals.T[1:]
    )
    return _Faces(mesh.points, nodes, areas, normals, tilts).only((turning > SHAPED) | np.isin(regions, BLADING))


def _earlier_cuts(faces: _Faces, inner: float) -> Flags:
    """A scallop stays near the rim, and faces outward and both ways round the axis."""
    pieces, lowest = faces.pieces(), radii_of(faces.points)[faces.nodes].min(axis=1)
    stays = ~(pieces @ (lowest < inner))
    outward = pieces @ (faces.areas * faces.normals[:, 0]) > OUTWARD * (pieces @ faces.areas)
    return np.asarray(pieces[stays & outward & (np.abs(faces.sides(pieces)) < ONE_SIDED)].any(axis=0))


def _blade_sizes(mesh: SolidMesh, outer_faces: list[Integers]) -> Floats:
    """How far each blade reaches inward and along the axis from the rim."""
    faces = mesh.faces[mesh.face_regions == Region.BLADE]
    numbers = _numbered_pieces(faces, len(mesh.points))
    own = (meridional(mesh.points[np.isin(numbers, numbers[outer])]) for outer in outer_faces)
    return np.array([np.linalg.norm(np.ptp(places, axis=0)) for places in own], dtype=float)


def _outer_points(mesh: SolidMesh, faces: Flags, inner: float) -> Floats:
    points = mesh.points[mesh.faces[faces]]
    return points[radii_of(points).max(axis=1) > inner].reshape(-1, 3)


def _blades(faces: _Faces, radii: Floats) -> list[tuple[Flags, float]]:
    """Each blade's faces, and its angle. Where the rim turns a blade off, its two sides are separate pieces."""
    pieces = faces.pieces()
    angles, widths = np.array([_angle_and_width(faces.points, faces.nodes[piece], radii) for piece in pieces]).T
    sizes, sides = pieces @ faces.areas, faces.sides(pieces)
    major = [index for index in np.argsort(angles).tolist() if sizes[index] > MINOR * sizes.max()]
    owners = np.array(major)[np.abs(wrapped(angles[:, None] - angles[major])).argmin(axis=1)]
    for behind, index in zip(np.roll(major, 1), major, strict=True):
        are_sides = sides[behind] < -ONE_SIDED or sides[index] > ONE_SIDED
        if are_sides or (angles[index] - angles[behind]) % tau < min(widths[index], widths[behind]) / 2:
            owners[owners == owners[index]] = owners[behind]
    kept = [index for index in major if index in owners]
    return [(np.asarray(pieces[owners == index].any(axis=0)), float(angles[index])) for index in kept]


def _numbered_pieces(faces: Integers, count: int) -> Integers:
    """Of so many nodes, those that hang together by the faces share a number."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(faces.size, bool), (faces.ravel(), np.repeat(faces[:, 0], 6))), shape=(count, count))
    return connected_components(links, directed=False)[1]


def _angle_and_width(points: Floats, faces: Integers, radii: Floats) -> tuple[float, float]:
    """A piece's means over the radii, which do not hang on how finely it is meshed at each."""
    rough = float(angles_of(unit_vectors(points[faces[:, 0]] * (1, 1, 0)).mean(axis=0)))
    strip = _strip(points, faces, radii, rough)
    return float(strip.middles.mean()) % tau, float((strip.high - strip.low).mean())


def _strip(points: Floats, faces: Integers, radii: Floats, near: float) -> Strip:
    """Its angles run on from `near`, with no jump of a whole turn."""
    ends = points[triangle_sides(faces[:, QUARTERS].reshape(-1, 3)).reshape(-1, 2)]
    places = np.where(radii_of(ends) > ON_RIM * radii[-1], 1.000001 * radii[-1], radii_of(ends))
    angles = near + wrapped(angles_of(ends) - near)
    low, high = envelope(places, angles, radii)
    if np.isinf(low).all():  # it lies between two of the radii
        low[0], high[0] = angles.min(), angles.max()
    return Strip.filled(radii, low, high)
