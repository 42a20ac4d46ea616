"""Cutting a wheel open: where to cut so that a point shows, from where to look, and the face of the cut."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import radii_of, sector_rotations
from ...core.triangles import area_vectors
from ...geometry.imported.placement import Placement
from ...geometry.sectors import sector_copies
from ...geometry.solid import as_point
from ...geometry.solid_mesh import SolidMesh
from .skin import Skin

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
MIN_CLEARANCE = np.radians(15)
AMPLE_CLEARANCE = np.radians(40)
MAX_OBSTACLES = 60_000
NEAR_WEIGHT = 0.1  # in an interpolated tie: such a source lies next to its dependent node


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


def rim_level(mesh: SolidMesh) -> float:
    """The middle of the rim along the axis. A plane there runs through the blade passages."""
    radii = radii_of(mesh.points)
    rim = mesh.points[radii > 0.97 * radii.max(), 2]
    return float(rim.min() + rim.max()) / 2


def front_view(mesh: SolidMesh) -> Floats:
    """A slanting direction towards the eye, on the side where the wheel stands out more from its rim: the inlet's."""
    levels = mesh.points[:, 2] - rim_level(mesh)
    return np.array([0.35, -0.7, -0.62 if -levels.min() > 1.01 * levels.max() else 0.62])


def side_name(mesh: SolidMesh, towards_eye: Floats) -> str:
    """In the frame of the user's file, as the results give the peak's position."""
    name = Placement(as_point(np.copysign(1, towards_eye[2]) * mesh.axis_in_file)).axis_text()
    return f"+{name}" if name.isalpha() else name.replace("-", "−")


def cut_away(mesh: SolidMesh, spot: Floats) -> CutAway:
    """The first that lays the spot bare: a cut through the blade passages, no cut, or one along the axis."""
    radii = radii_of(mesh.points)
    angle = np.arctan2(spot[1], spot[0])
    outward = np.array([np.cos(angle), np.sin(angle), 0])
    axis = np.array([0.0, 0.0, 1.0])
    node = int(np.linalg.norm(mesh.points - spot, axis=1).argmin())
    facing = _facing(mesh, node)
    is_in_bore = np.hypot(spot[0], spot[1]) < radii.min() + 0.05 * radii.max()
    if facing is not None and not is_in_bore:
        level, heights = rim_level(mesh), mesh.points[:, 2]
        gap = 0.01 * np.ptp(heights)
        for cut, kind in (
            (Cut(level * axis, -axis if spot[2] > level else axis), "Cut across the axis"),
            (Cut((heights.max() + gap) * axis, axis), "The whole wheel"),
            (Cut((heights.min() - gap) * axis, -axis), "The whole wheel"),
        ):
            towards_eye, clearance = _clearest_view(mesh, mesh.points[node], facing, cut)
            if clearance > MIN_CLEARANCE:
                return CutAway(cut, towards_eye, f"{kind}, seen from {side_name(mesh, towards_eye)}")
    sideways = np.cross(outward, axis)
    towards_eye = sideways - 0.25 * outward + 0.45 * np.sign(front_view(mesh)[2]) * axis
    return CutAway(
        Cut(spot, sideways), towards_eye / np.linalg.norm(towards_eye), "Cut along the axis, through the peak"
    )


def without_loose_hub(mesh: SolidMesh, cut: Cut, spot: Floats) -> SolidMesh:
    """A cut across the axis may leave the hub's nose floating within the shroud's eye. It is taken away too."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    heights = cut.height(mesh.points)
    left = heights < 0
    if cut.normal[:2].any() or not left.any():
        return mesh
    # Each node is linked to the deepest of its element.
    deepest = np.take_along_axis(mesh.cells, heights[mesh.cells].argmin(axis=1)[:, None], axis=1)
    within = np.column_stack([mesh.cells.ravel(), np.repeat(deepest, 10)])
    links = np.vstack([within, mesh.ties, mesh.interpolated.terms[mesh.interpolated.weights > NEAR_WEIGHT]])
    links = links[left[links].all(axis=1)]
    graph = coo_array((np.ones(len(links), bool), tuple(links.T)), shape=(len(left), len(left)))
    pieces, points = connected_components(graph, directed=False)[1], mesh.points[left]
    innermost = pieces[left][radii_of(points).argmin()]
    if innermost == pieces[left][np.linalg.norm(points - spot, axis=1).argmin()]:
        return mesh
    cells, faces = (~(pieces[nodes] == innermost).any(axis=1) for nodes in (mesh.cells, mesh.faces))
    of_faces = {name: getattr(mesh, name)[faces] for name in ("faces", "face_regions", "face_patches", "face_wetted")}
    return replace(mesh, cells=mesh.cells[cells], cell_parts=mesh.cell_parts[cells], **of_faces)


def cut_face(mesh: SolidMesh, values: Floats, cut: Cut, displacement: Floats | None = None) -> Skin:
    """The material that the plane passes through, in all sectors. The arrays are as for `wheel_skin`."""
    shape = (mesh.sectors, len(mesh.points))
    moved = np.broadcast_to(mesh.points if displacement is None else mesh.points + displacement, (*shape, 3))
    cell_nodes = np.ascontiguousarray(mesh.cells.T)
    # In a plane that holds the face between two sectors, rounding would give parts of it to neither.
    nudge = 1e-5 * np.abs(mesh.points).max()
    corners = []
    for points, scalars, turn in zip(
        moved, np.broadcast_to(values, shape), sector_rotations(mesh.sectors), strict=True
    ):
        placed = points @ turn.T
        nodes, height = np.column_stack([placed, scalars]), cut.height(placed) + nudge
        below = (height < 0).take(cell_nodes)
        crossed = mesh.cells[below.any(axis=0) & ~below.all(axis=0)][:, EIGHTHS].reshape(-1, 4)
        crossed = np.take_along_axis(crossed, np.argsort(height[crossed], axis=1), axis=1)
        corners_below = (height[crossed] < 0).sum(axis=1)
        for count, lower, upper in CROSSINGS:
            chosen = crossed[corners_below == count]
            start, end = chosen[:, lower].ravel(), chosen[:, upper].ravel()
            share = height[start] / (height[start] - height[end])
            corners.append(nodes[start] + share[:, None] * (nodes[end] - nodes[start]))
    vertices = np.concatenate(corners)
    normals = np.tile(cut.normal, (len(vertices), 1))
    triangles = np.arange(len(vertices)).reshape(-1, 3)
    # OpenGL lights a triangle by its winding as well as by its normal.
    backwards = area_vectors(vertices[:, :3].reshape(-1, 3, 3)) @ cut.normal < 0
    triangles[backwards] = triangles[backwards, ::-1]
    return Skin(vertices[:, :3], normals, vertices[:, 3].copy(), triangles)


def _facing(mesh: SolidMesh, node: int) -> Floats | None:
    """The surface's outward unit normal at a node, or None if the node is buried."""
    around = mesh.faces[(mesh.faces == node).any(axis=1)]
    normal = area_vectors(mesh.points[around[:, :3]]).sum(axis=0)
    return normal / np.linalg.norm(normal) if normal.any() else None


def _clearest_view(mesh: SolidMesh, spot: Floats, facing: Floats, cut: Cut) -> tuple[Floats, float]:
    """Of the slanting views of a cut across the axis: the one whose line of sight passes farthest from all material."""
    points = sector_copies(mesh.points, mesh.sectors).reshape(-1, 3)
    rays = points[cut.height(points) < 0] - spot
    lengths = np.linalg.norm(rays, axis=1)
    # Near nodes hide the most, so they all count; a sample stands for the far ones.
    counted = lengths < 0.1 * lengths.max(initial=0)
    counted[:: 1 + len(rays) // MAX_OBSTACLES] = True
    counted &= lengths > 1e-6 * lengths.max(initial=0)
    obstacles = (rays[counted] / lengths[counted, None]).astype(np.float32)

    tilt, bearing = (grid.ravel() for grid in np.meshgrid(np.radians([35, 45, 55]), np.radians(np.arange(0, 360, 15))))
    views = np.column_stack(
        [np.sin(tilt) * np.cos(bearing), np.sin(tilt) * np.sin(bearing), np.cos(tilt) * cut.normal[2]]
    )
    clearance = np.arccos([(obstacles @ view).max(initial=-1).clip(max=1) for view in views.astype(np.float32)])
    # On a coarse mesh a line of sight could slip between the nodes, through the spot's own wall.
    clearance = np.minimum(clearance, np.arcsin((views @ facing).clip(-1, 1)))
    best = np.argmax(np.minimum(clearance, AMPLE_CLEARANCE) + 0.1 * clearance)
    return views[best], float(clearance[best])
