"""What an engineer would call a place on an imported wheel: a keyway's corner, a bolt hole, a blade's leading edge."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.cylindrical import radii_of
from ..mesh_surface import SHARP_ANGLE, shared_edges
from ..solid_mesh import BLADING, Region, SolidMesh
from .skin import Skin, mesh_skin

EDGE_REACH = 0.06  # of the outer radius: a place this near the end of a blade is at its edge
GROOVE_REACH = 0.12  # likewise: how far from a place the walls of a groove are looked for
GROOVE_TURN, FILLET_TURN = np.radians([115, 45])  # through which the surface's section bends
MAX_SPLITTER_AREA = 0.9  # of a full blade's


@dataclass(frozen=True, eq=False)
class Features:
    mesh: SolidMesh
    notch: str | None  # what the bore's notches are called, if it has any

    def name(self, node: int, reach: float) -> str | None:
        """Of the feature at a node of the surface, or within `reach` of it."""
        skin, point = self._skin, self.mesh.points[node]
        distances = np.linalg.norm(skin.centres - point, axis=1)
        near = (self.mesh.faces == node).any(axis=1) | (distances < reach + skin.reaches * (reach > 0))
        faces = np.flatnonzero(near)[np.argsort(distances[near])]
        namers = (self._notch, self._hole, self._blade_edge, self._groove)
        return next((name for namer in namers if len(faces) and (name := namer(faces, point))), None)

    @cached_property
    def _skin(self) -> Skin:
        return mesh_skin(self.mesh.points, self.mesh.faces, self.mesh.face_patches)

    @cached_property
    def _revolved(self) -> Flags:
        return self._skin.revolved()

    @cached_property
    def _on_blades(self) -> Flags:
        return np.isin(self.mesh.face_regions, BLADING)

    @cached_property
    def _neighbours(self) -> Integers:
        """(pairs, 2): the faces on each edge."""
        return np.column_stack(shared_edges(self.mesh.faces[:, 3:].ravel())) // 3

    def _pieces(self, chosen: Flags, pairs: Integers | None = None) -> Integers:
        """A number for each face, shared by the chosen ones that are joined through chosen ones."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        pairs = self._neighbours if pairs is None else pairs
        pairs = pairs[chosen[pairs].all(axis=1)]
        links = coo_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(len(chosen),) * 2)
        return connected_components(links, directed=False)[1]

    def _notch(self, faces: Integers, point: Floats) -> str | None:
        """Its walls run along the axis, and join the bore."""
        on_bore, skin = self.mesh.face_regions == Region.BORE, self._skin
        if self.notch is None or not on_bore.any():
            return None
        pieces = self._pieces(np.abs(skin.normals[:, 2]) < 0.3)
        walls = np.isin(pieces, pieces[on_bore]) & ~on_bore
        if not walls[faces].any():
            return None
        is_deep = radii_of(point) > (skin.radii[on_bore].min() + skin.radii[walls].max()) / 2
        return f"{self.notch} corner" if is_deep else f"{self.notch} edge"

    def _hole(self, faces: Integers, _: Floats) -> str | None:
        """A hollow cylinder that is not round the axis, and that its region does not name already."""
        skin, regions = self._skin, self.mesh.face_regions
        is_named = np.isin(regions, (Region.BORE, Region.DAISY_ROOT))
        shaped = (skin.patch_means(self._revolved) < 0.7)[skin.patches] & ~is_named
        normals = skin.probes.normals[self._neighbours]
        smooth = np.einsum("ij,ij->i", normals[:, 0], normals[:, 1]) > np.cos(2 * SHARP_ANGLE)
        pieces = self._pieces(shaped, self._neighbours[smooth])
        for piece in dict.fromkeys(pieces[faces[shaped[faces]]].tolist()):
            wall = pieces == piece
            if hole := _cylinder(skin.probes.points[wall], skin.probes.normals[wall], skin.areas[wall]):
                radius, along_axis = hole
                if (regions[wall] == Region.RIM).any():
                    return "cut in the rim"
                return f"{'bolt' if along_axis else 'cross'} hole of {2e3 * radius:.3g} mm"
        return None

    def _blade_edge(self, faces: Integers, point: Floats) -> str | None:
        skin, faces = self._skin, faces[self._on_blades[faces]]
        walls = np.flatnonzero(self.mesh.face_wetted & ~self._on_blades & self._revolved)
        if not len(faces) or not len(walls):
            return None
        blades, reach = self._blades, EDGE_REACH * skin.radii.max()
        areas = np.bincount(blades, skin.areas * self._on_blades)
        is_splitter = areas[blades[faces[0]]] < MAX_SPLITTER_AREA * areas.max()
        offsets = _section(skin.centres) - _section(point)
        own = offsets[(blades == blades[faces[0]]) & (np.abs(offsets) < 2 * reach)]
        downstream = (own * self._flow(walls, walls[np.abs(offsets[walls]).argmin()]).conjugate()).real
        ends = {"leading edge": -downstream.min(initial=0), "trailing edge": downstream.max(initial=0)}
        edge = min(ends, key=ends.__getitem__)
        if ends[edge] > reach:
            return "splitter" if is_splitter else None
        return f"splitter's {edge}" if is_splitter else edge

    @cached_property
    def _blades(self) -> Integers:
        """A number for each blade's faces. One that a sector's cuts part is joined across them."""
        owners = np.full(len(self.mesh.points), -1)
        owners[self.mesh.faces[:, 3:]] = np.arange(len(self.mesh.faces))[:, None]
        across = owners[self.mesh.ties]
        return self._pieces(self._on_blades, np.vstack([self._neighbours, across[(across >= 0).all(axis=1)]]))

    def _flow(self, walls: Integers, nearest: int) -> complex:
        """The gas's direction along a wall, in the meridional section: outward, and away from the eye."""
        skin = self._skin
        hub = walls[self.mesh.face_regions[walls] == Region.HUB_DISC]
        eye = np.sign(skin.areas[hub] @ skin.normals[hub, 2])
        radial, _, axial = skin.polar_normals[nearest]
        return complex(axial, -radial) * (1 if axial + eye * radial >= 0 else -1)

    def _groove(self, faces: Integers, point: Floats) -> str | None:
        """A hollow that runs round the axis, named by how far its section bends."""
        skin = self._skin
        plain = self._revolved & ~self._on_blades
        if not len(faces := faces[plain[faces]]):
            return None
        normals, offsets = skin.polar_normals @ np.array([1, 0, 1j]), _section(skin.centres) - _section(point)
        own, slack, reach = normals[faces[0]], 0.2 * skin.reaches, GROOVE_REACH * skin.radii.max()
        in_sight = ((offsets * own.conjugate()).real > -slack) & ((offsets * normals.conjugate()).real < slack)
        pieces = self._pieces(plain & in_sight & (np.abs(offsets) < reach))
        hollow = pieces == pieces[faces[0]]
        turns = np.angle(normals[hollow] * own.conjugate())
        if np.ptp(turns) > GROOVE_TURN:
            return "groove"
        near = np.abs(offsets[hollow]) < np.abs(offsets[faces[0]]) + 3 * skin.reaches[faces[0]]
        is_bent_here = np.ptp(turns[near]) * reach > np.ptp(np.abs(offsets[hollow][near]))
        return "turned fillet" if np.ptp(turns) > FILLET_TURN and is_bent_here else None


def _section(points: Floats) -> np.ndarray:
    """Points in the meridional section, as radius + i height."""
    return radii_of(points) + 1j * points[..., 2]


def _cylinder(points: Floats, normals: Floats, areas: Floats) -> tuple[float, bool] | None:
    """The radius of the hollow cylinder that most of a half circle of points lie on, and whether it runs along z."""
    shares = areas / areas.sum()  # a refined mesh crowds its points on one side
    spreads, directions = np.linalg.eigh(normals.T * shares @ normals)
    if len(points) < 6 or spreads[0] > 0.02 or spreads[1] < 0.25:
        return None
    across = directions[:, 1:] @ np.array([1, 1j])
    places, inward = points @ across, normals @ across
    inward, places = inward - shares @ inward, places - shares @ places
    radius = -float(np.vdot(shares * inward, places).real / np.vdot(shares * inward, inward).real)
    is_round = shares @ np.abs(places + radius * inward) < 0.15 * radius
    return (radius, bool(abs(directions[2, 0]) > 0.95)) if is_round else None
