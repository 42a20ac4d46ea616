"""Cutting a wheel open: where to cut so that a point shows, from where to look, and the face of the cut."""

from dataclasses import dataclass

import numpy as np

from ...geometry.wheel_mesh import WheelMesh
from ...inputs.arrays import Floats
from .skin import Skin, sector_turns

# A ten-node tetrahedron as eight flat ones, whose faces are the triangles of the skin.
EIGHTHS = np.array(
    [[0, 4, 6, 7], [4, 1, 5, 8], [6, 5, 2, 9], [7, 8, 9, 3], [6, 8, 4, 5], [6, 8, 5, 9], [6, 8, 9, 7], [6, 8, 7, 4]]
)
# With a tetrahedron's corners sorted by height over a plane: (corners below it, the three edges that a triangle joins).
CROSSINGS = (
    (1, [0, 0, 0], [1, 2, 3]),
    (2, [0, 0, 1], [2, 3, 3]),
    (2, [0, 1, 1], [2, 3, 2]),
    (3, [0, 1, 2], [3, 3, 3]),
)
LEAST_CLEARANCE = np.radians(15)
AMPLE_CLEARANCE = np.radians(40)
MOST_OBSTACLES = 60_000


@dataclass(frozen=True, eq=False)
class Cut:
    """A plane. The side that its unit normal points to is taken away."""

    point: Floats
    normal: Floats

    def height(self, points: Floats) -> Floats:
        return points @ self.normal - self.point @ self.normal


@dataclass(frozen=True, eq=False)
class CutAway:
    """A cut, and the direction from which the point of interest is then seen."""

    cut: Cut
    towards_eye: Floats
    description: str


def cut_away(mesh: WheelMesh, spot: Floats) -> CutAway:
    """Across the axis through the blade passages if that lays the spot bare, else along the axis through the spot."""
    radii = np.hypot(mesh.points[:, 0], mesh.points[:, 1])
    angle = np.arctan2(spot[1], spot[0])
    outward = np.array([np.cos(angle), np.sin(angle), 0])
    axis = np.array([0.0, 0.0, 1.0])
    if np.hypot(spot[0], spot[1]) > radii.min() + 0.05 * radii.max():  # a peak in the bore is best seen in section
        rim = mesh.points[radii > 0.97 * radii.max(), 2]
        level = (rim.min() + rim.max()) / 2
        cut = Cut(level * axis, -axis if spot[2] > level else axis)
        towards_eye, clearance = _clearest_view(mesh, spot, cut)
        if clearance > LEAST_CLEARANCE:
            return CutAway(cut, towards_eye, f"Cut across the axis, seen from {'−z' if spot[2] > level else '+z'}")
    sideways = np.cross(outward, axis)
    towards_eye = sideways - 0.25 * outward + 0.45 * axis
    return CutAway(
        Cut(spot, sideways), towards_eye / np.linalg.norm(towards_eye), "Cut along the axis, through the peak"
    )


def cut_face(mesh: WheelMesh, values: Floats, cut: Cut) -> Skin:
    """The material that the plane passes through, in all sectors."""
    corners = []
    for turn in sector_turns(mesh.sectors):
        nodes = np.column_stack([mesh.points @ turn, values])
        height = cut.height(nodes[:, :3])
        nodes_below = (height < 0)[mesh.cells].sum(axis=1)
        crossed = mesh.cells[(nodes_below > 0) & (nodes_below < 10)][:, EIGHTHS].reshape(-1, 4)
        crossed = np.take_along_axis(crossed, np.argsort(height[crossed], axis=1), axis=1)
        corners_below = (height[crossed] < 0).sum(axis=1)
        for count, lower, upper in CROSSINGS:
            chosen = crossed[corners_below == count]
            start, end = chosen[:, lower].ravel(), chosen[:, upper].ravel()
            share = height[start] / (height[start] - height[end])
            corners.append(nodes[start] + share[:, None] * (nodes[end] - nodes[start]))
    vertices = np.concatenate(corners)
    normals = np.tile(cut.normal, (len(vertices), 1))
    return Skin(vertices[:, :3], normals, vertices[:, 3].copy(), np.arange(len(vertices)).reshape(-1, 3))


def _clearest_view(mesh: WheelMesh, spot: Floats, cut: Cut) -> tuple[Floats, float]:
    """Of the slanting views of a cut across the axis: the one whose line of sight passes farthest from all material."""
    points = (mesh.points @ sector_turns(mesh.sectors)).reshape(-1, 3)
    rays = points[cut.height(points) < 0] - spot
    lengths = np.linalg.norm(rays, axis=1)
    # Near nodes hide the most, so they all count; a sample stands for the far ones.
    counted = lengths < 0.1 * lengths.max(initial=0)
    counted[:: 1 + len(rays) // MOST_OBSTACLES] = True
    counted &= lengths > 1e-6 * lengths.max(initial=0)
    obstacles = (rays[counted] / lengths[counted, None]).astype(np.float32)

    tilt, bearing = (grid.ravel() for grid in np.meshgrid(np.radians([35, 45, 55]), np.radians(np.arange(0, 360, 15))))
    views = np.column_stack(
        [np.sin(tilt) * np.cos(bearing), np.sin(tilt) * np.sin(bearing), np.cos(tilt) * cut.normal[2]]
    )
    clearance = np.arccos([(obstacles @ view).max(initial=-1).clip(max=1) for view in views.astype(np.float32)])
    best = np.argmax(np.minimum(clearance, AMPLE_CLEARANCE) + 0.1 * clearance)
    return views[best], float(clearance[best])
