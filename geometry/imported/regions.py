"""Names for the parts of an imported surface, guessed from its shape.

What is not revolved is mostly blade. The blades' outline in the meridional plane is the flow passage, the revolved
surfaces that face it are its walls, and the wall that reaches further in is the hub's.
"""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.cylindrical import radii_of
from ...core.triangles import unit_vectors
from ..solid_mesh import Region
from .circuits import SAME_POINT
from .skin import Skin, near_pairs

CELLS = 64  # of the meridional picture, along the outer radius
NEARLY_REVOLVED = 0.005  # radians; a spline only comes near to a surface of revolution
MAX_FILLET_RADIUS = 0.05  # radius, over the outer radius
DEEPEST_SCALLOP = 0.7  # the radius of its root, likewise
MIN_BLADE_SHARE = 0.005  # of the area, for the sides of all blades


@dataclass(frozen=True, eq=False)
class _Passage:
    """The cells of the meridional plane that the blades sweep."""

    cells: Flags  # (radii, heights)
    step: float
    bottom: float

    def index(self, points: Floats) -> tuple[Integers, Integers]:
        across = (radii_of(points) / self.step).astype(np.int64)
        along = ((points[..., 2] - self.bottom) / self.step).astype(np.int64)
        return across.clip(0, self.cells.shape[0] - 1), along.clip(0, self.cells.shape[1] - 1)

    def holds(self, points: Floats) -> Flags:
        return self.cells[self.index(points)]

    def is_near(self, points: Floats) -> Flags:
        grown = np.pad(self.cells, 1)
        for direction in (0, 1):
            grown = grown | np.roll(grown, 1, direction) | np.roll(grown, -1, direction)
        return grown[1:-1, 1:-1][self.index(points)]

    def middle(self, radii: Floats) -> Floats:
        """The height of the mid-line."""
        swept = np.flatnonzero(self.cells.any(axis=1))
        heights = self.cells[swept] @ (np.arange(self.cells.shape[1]) + 0.5) / self.cells[swept].sum(axis=1)
        return self.bottom + self.step * np.interp(radii / self.step, swept + 0.5, heights)


def name_regions(skin: Skin, real: Flags, bore: Flags) -> tuple[Integers, Flags]:
    """The Region of each triangle of a skin about z, and whether gas wets it. Cuts are not `real`."""
    outer, radii = skin.radii.max(), skin.radii.mean(axis=1)
    radial, tangential, axial = skin.polar_normals.T
    revolved, curvature = skin.revolved(NEARLY_REVOLVED), skin.curvatures
    hollow, tight = curvature < -1 / (MAX_FILLET_RADIUS * outer), np.abs(curvature) > 1 / (MAX_FILLET_RADIUS * outer)
    reach = skin.patch_maxima(skin.radii.max(axis=1)) / outer
    upright = skin.patch_means(np.abs(axial)) < 0.05
    two_sided = np.abs(skin.patch_means(tangential)) < 0.3 * skin.patch_means(np.abs(tangential))
    hole = upright & (skin.patch_means(curvature < -0.5 / outer) > 0.8) & (two_sided | (skin.patch_means(hollow) > 0.8))
    sideways = real & ~revolved & ~bore & (reach > 0.5)[skin.patches] & (np.abs(tangential) > 0.2)
    least_area = MIN_BLADE_SHARE * (skin.areas @ real)
    with_edges = hole | _disc_edges(skin, real & ~revolved, real & revolved)
    if skin.areas @ (sideways & ~with_edges[skin.patches]) > least_area:  # else they are a paddle wheel's blades
        hole = with_edges
    scallop = (hole & (reach > 0.99))[skin.patches] & ~revolved
    rim = scallop | (revolved & (radial > 0.9) & (radii > 0.97 * outer))
    shaped = real & ~revolved & ~bore & ~hole[skin.patches]
    regions = np.full(len(radii), Region.HUB_DISC, dtype=np.int64)
    wetted = np.zeros(len(radii), dtype=bool)
    sides = shaped & sideways
    if skin.areas @ sides > least_area:
        passage = _swept_passage(skin, sides)
        mixed = (skin.patch_means(shaped) > 0.02)[skin.patches]
        blade = real & ~rim & (shaped | (tight & mixed)) & passage.is_near(skin.centres)
        plain = real & revolved & ~blade & ~rim & ~bore
        regions, wetted = _about_the_passage(skin, passage, blade, blade & hollow, plain)
    regions[rim] = Region.RIM
    regions[bore] = Region.BORE
    regions[~real] = Region.OTHER
    return regions, wetted & real & ~bore & ~rim


def _disc_edges(skin: Skin, shaped: Flags, revolved: Flags) -> Flags:
    """The patches near the rim that lie behind a disc's face at both ends. A blade's side stands in front of one."""
    innermost = -skin.patch_maxima(-skin.radii.min(axis=1))
    walls = shaped & (innermost > DEEPEST_SCALLOP * skin.radii.max())[skin.patches]
    triangles = np.repeat(np.flatnonzero(walls), 3)
    corners, is_through = skin.corners[walls].reshape(-1, 3), np.ones(skin.patch_count, dtype=bool)
    for side in (1, -1):
        faces = np.flatnonzero(revolved & (side * skin.normals[:, 2] > 0.5))
        rows, met = near_pairs(corners, skin.corners[faces].reshape(-1, 3), SAME_POINT * skin.size, 1)
        inward = unit_vectors(skin.centres[triangles[rows]] - corners[rows])
        heights = np.einsum("ij,ij->i", inward, skin.normals[faces[met // 3]])
        is_through &= np.bincount(skin.patches[triangles[rows]], heights, skin.patch_count) < 0
    return is_through


def _about_the_passage(
    skin: Skin, passage: _Passage, blade: Flags, fillet: Flags, plain: Flags
) -> tuple[Integers, Flags]:
    radii, (radial, _, axial) = skin.radii.mean(axis=1), skin.polar_normals.T
    ahead, behind = (passage.holds(skin.centres + side * 1.5 * passage.step * skin.normals) for side in (1, -1))
    above = skin.centres[:, 2] - passage.middle(radii)
    wall = plain & (ahead | (passage.is_near(skin.centres) & (axial * above < 0))) & ~(behind & (axial * above > 0))
    front = _eye_side(skin, wall)
    in_front = front * above > 0
    closed = skin.areas @ (wall & (front * axial < -0.1)) > 0.3 * (skin.areas @ (wall & (front * axial > 0.1))) > 0
    inlet = skin.radii[blade].min()
    regions = np.full(len(radii), Region.HUB_DISC, dtype=np.int64)
    if closed:
        eye = plain & in_front & (radii > 0.75 * inlet) & ((radial < -0.1) | (wall & (front * axial < 0)))
        shroud = in_front & (radii > 0.98 * skin.radii[eye].min(initial=inlet))
        regions[shroud] = Region.SHROUD
        wall |= eye & (front * axial < 0.1) & (radial < 0.1)
    else:
        blade = blade | (plain & in_front & ~wall & passage.is_near(skin.centres) & (radii > inlet))  # the tips
    if wall.any():  # the hub's wall goes on from the blades to the inlet
        rear = (front * skin.centres[wall, 2]).min()
        facing = (radial > -0.05) & (front * axial > -0.05) & (front * skin.centres[:, 2] >= rear - passage.step)
        wall |= plain & facing & (regions == Region.HUB_DISC) & (radii < 1.1 * inlet)
    regions[blade] = Region.BLADE
    regions[fillet] = Region.HUB_FILLET
    if closed:
        regions[_nearest_is(skin, fillet, wall & ~blade, regions == Region.SHROUD)] = Region.SHROUD_FILLET
    return regions, wall | blade


def _nearest_is(skin: Skin, asked: Flags, among: Flags, wanted: Flags) -> Integers:
    """The `asked` triangles whose nearest one `among` others is `wanted`."""
    from scipy.spatial import KDTree

    nearest = KDTree(skin.corners[among].reshape(-1, 3), balanced_tree=False).query(skin.centres[asked])[1]
    return np.flatnonzero(asked)[wanted[among][np.asarray(nearest) // 3]]


def _swept_passage(skin: Skin, sides: Flags) -> _Passage:
    step = max(skin.radii.max(), np.ptp(skin.points[:, 2]) / 4) / CELLS
    shape = (CELLS + 2, int(np.ptp(skin.points[:, 2]) / step) + 5)
    passage = _Passage(np.zeros(shape, dtype=bool), step, skin.points[:, 2].min() - 2 * step)
    corners = skin.corners[sides]
    passage.cells[passage.index(corners)] = True
    while len(corners):  # halve each triangle across its longest side until all fit in a cell
        passage.cells[passage.index(corners.mean(axis=1))] = True
        lengths = np.linalg.norm(np.roll(corners, -1, axis=1) - corners, axis=2)
        long = lengths.max(axis=1) > 1.5 * step
        order = (lengths[long].argmax(axis=1)[:, None] + np.arange(3)) % 3
        first, second, third = np.take_along_axis(corners[long], order[..., None], axis=1).transpose(1, 0, 2)
        middle = (first + second) / 2
        corners = np.concatenate([np.stack([first, middle, third], 1), np.stack([middle, second, third], 1)])
    return passage


def _eye_side(skin: Skin, wall: Flags) -> int:
    """+1 if the gas comes in from +z. The hub's wall faces that way."""
    radial, _, axial = skin.polar_normals.T
    lean = skin.areas[wall] @ (radial * axial)[wall]
    if abs(lean) > 0.01 * skin.areas[wall].sum():
        return 1 if lean > 0 else -1
    flat = np.isin(skin.patches, skin.patches[wall]) & skin.revolved(NEARLY_REVOLVED)
    up, down = (skin.radii[flat & (side * axial > 0.5)].min(initial=np.inf) for side in (1, -1))
    return 1 if up <= down else -1
