"""Removing sliver triangles from a curved surface mesh.

CAD often holds faces far narrower than an element, such as where a fillet rolls from one face to the next. Their
needle-shaped elements spoil the stress beside them and slow the solver tenfold. Where the surface is smooth they
are merged into their neighbours; a true step or a thin wall's edge is left as it is.
"""

from collections import defaultdict

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.triangles import area_vectors, curved_area_vectors, triangle_areas, unit_vectors

THIN = 0.13  # a triangle's height over its longest side
NEEDLE = 0.3  # its shortest side over its longest
SMOOTH = 0.2  # the sine of the largest kink that counts as smooth
ACROSS = 0.5  # the sine of the angle above which a strip stands across a surface
MAX_SWEEPS = 4
CORNERS = np.eye(3)


def thinness(corners: Floats) -> Floats:
    """Height over the longest side, of (..., 3, 3) triangles."""
    sides = np.roll(corners, -1, axis=-2) - corners
    return 2 * triangle_areas(corners) / np.maximum((sides**2).sum(axis=-1).max(axis=-1), np.finfo(float).tiny)


def remove_slivers(
    points: Floats, triangles: Integers, faces: Integers, held: Flags, negligible: float
) -> tuple[Floats, Integers, Integers]:
    """New points, six-node triangles and their CAD faces. Node numbers stay, and `held` nodes are not touched.

    A needle narrower than `negligible` goes even where the surface is not smooth.
    """
    if thinness(points[triangles[:, :3]]).min() >= THIN:
        return points, triangles, faces
    surface = _Surface(points.copy(), triangles.copy(), faces.copy(), held, negligible)
    for _ in range(MAX_SWEEPS):
        shapes = thinness(surface.points[surface.triangles[:, :3]])
        thin = np.flatnonzero(surface.alive & (shapes < THIN))
        if not sum(surface.mend(int(triangle)) for triangle in thin[np.argsort(shapes[thin])]):
            break
    return surface.points, surface.triangles[surface.alive], surface.faces[surface.alive]


def _normal(nodes: Floats, place: Floats) -> Floats:
    return unit_vectors(curved_area_vectors(nodes, place))


def _position(nodes: Floats, place: Floats) -> Floats:
    """On a six-node triangle, at barycentric coordinates."""
    return np.concatenate([place * (2 * place - 1), 4 * place * np.roll(place, -1)]) @ nodes


class _Surface:
    def __init__(self, points: Floats, triangles: Integers, faces: Integers, held: Flags, negligible: float) -> None:
        self.negligible = negligible
        self.points, self.triangles, self.faces, self.held = points, triangles, faces, held
        self.alive = np.ones(len(triangles), dtype=bool)
        self.around: dict[int, set[int]] = defaultdict(set)
        for triangle, corners in enumerate(triangles[:, :3].tolist()):
            for corner in corners:
                self.around[corner].add(triangle)

    def mend(self, triangle: int) -> bool:
        """Collapse a needle's short side, or swap a flat triangle's long one."""
        if not self.alive[triangle] or not self._is_thin(triangle):
            return False
        corners = self.triangles[triangle, :3].tolist()
        lengths = np.linalg.norm(self.points[np.roll(corners, -1)] - self.points[corners], axis=1)
        one, other, _ = np.roll(corners, -lengths.argmin()).tolist()
        if lengths.min() < NEEDLE * lengths.max() and (self._collapse(one, other) or self._collapse(other, one)):
            return True
        return self._swap(triangle, *np.roll(corners, -lengths.argmax()).tolist())

    def _is_thin(self, triangle: int) -> bool:
        return bool(thinness(self.points[self.triangles[triangle, :3]]) < THIN)

    def _place(self, triangle: int, corner: int) -> Floats:
        return (self.triangles[triangle, :3] == corner).astype(float)

    def _slot(self, triangle: int, one: int, other: int) -> int:
        """Where in a triangle's row the middle of one of its sides is."""
        opposite = int((self._place(triangle, one) + self._place(triangle, other)).argmin())
        return 3 + (opposite + 1) % 3

    def _neighbours(self, corner: int) -> set[int]:
        return set(self.triangles[list(self.around[corner]), :3].ravel().tolist()) - {corner}

    def _normals_at(self, corner: int) -> Floats:
        """Of the well-shaped triangles round a corner; a sliver's own normal is mostly noise."""
        sound = [triangle for triangle in self.around[corner] if not self._is_thin(triangle)]
        normals = [_normal(self.points[self.triangles[each]], self._place(each, corner)) for each in sound]
        return np.reshape(normals, (-1, 3))

    def _collapse(self, gone: int, kept: int) -> bool:
        dying = self.around[gone] & self.around[kept]
        shared = self._neighbours(gone) & self._neighbours(kept)
        shift = self.points[kept] - self.points[gone]
        if (
            self.held[gone]
            or len(dying) != 2
            or len(shared) != 2
            or len(self._neighbours(gone) | self._neighbours(kept)) < 5
        ):
            return False
        normals, moved = self._normals_at(gone), sorted(self.around[gone] - dying)
        length = np.linalg.norm(shift)
        smooth = len(normals) > 0 and np.abs(normals @ shift).max() <= SMOOTH * length
        if not (smooth or length < self.negligible) or self._would_fold(moved, gone, kept):
            return False
        self._slide_middles(moved, gone, shift / 2)
        for triangle in dying:
            (third,) = set(self.triangles[triangle, :3].tolist()) - {gone, kept}
            old, new = (self.triangles[triangle, self._slot(triangle, end, third)] for end in (gone, kept))
            self.triangles[moved] = np.where(self.triangles[moved] == old, new, self.triangles[moved])
            self.alive[triangle] = False
            self.around[third].remove(triangle)
        self.triangles[moved] = np.where(self.triangles[moved] == gone, kept, self.triangles[moved])
        self.around[kept] = (self.around[kept] | self.around.pop(gone)) - dying
        return True

    def _would_fold(self, triangles: list[int], gone: int, kept: int) -> bool:
        corners = self.triangles[triangles, :3]
        before, after = self.points[corners], self.points[np.where(corners == gone, kept, corners)]
        old, new = area_vectors(before), area_vectors(after)
        turned = (old * new).sum(axis=1) <= 0.5 * np.linalg.norm(old, axis=1) * np.linalg.norm(new, axis=1)
        return bool(((turned | (thinness(after) < THIN / 2)) & (thinness(before) >= THIN)).any())

    def _slide_middles(self, triangles: list[int], corner: int, shift: Floats) -> None:
        """Keep the middles of a moved corner's sides in the middle, and on the surface."""
        shifts: dict[int, Floats] = {}
        for triangle in triangles:
            row = self.triangles[triangle]
            for end in set(row[:3].tolist()) - {corner}:
                middle = int(row[self._slot(triangle, corner, end)])
                shifts.setdefault(middle, shift)
                if not self._is_thin(triangle):
                    normal = _normal(self.points[row], (self._place(triangle, corner) + self._place(triangle, end)) / 2)
                    shifts[middle] = shifts[middle] - (shifts[middle] @ normal) * normal
        for middle, along in shifts.items():
            self.points[middle] += along

    def _swap(self, flat: int, one: int, other: int, apex: int) -> bool:
        """Split the triangle across the long side at the flat one's apex, which all but lies on that side."""
        across = self.around[one] & self.around[other] - {flat}
        middle = int(self.triangles[flat, self._slot(flat, one, other)])
        if len(across) != 1 or self.held[middle]:
            return False
        (host,) = across
        (far,) = set(self.triangles[host, :3].tolist()) - {one, other}
        side = self.points[other] - self.points[one]
        share = (self.points[apex] - self.points[one]) @ side / (side @ side)
        nodes = self.points[self.triangles[host]]
        foot = (1 - share) * self._place(host, one) + share * self._place(host, other)
        gap, upright = self.points[apex] - _position(nodes, foot), _normal(nodes, foot)
        kinks = np.linalg.norm(np.cross(self._normals_at(apex), upright), axis=1)
        # The two sides of a thin wall are parallel too, but the strip between them stands across both.
        is_level = len(kinks) > 0 and kinks.max() < SMOOTH and abs(gap @ upright) < ACROSS * np.linalg.norm(gap)
        smooth = self.faces[host] == self.faces[flat] or is_level or np.linalg.norm(gap) < self.negligible
        halves = self.points[[[one, apex, far], [apex, other, far]]]
        if (
            not smooth
            or far in self._neighbours(apex)
            or thinness(halves).min() < 1.2 * thinness(self.points[[one, other, apex]])
        ):
            return False
        halfway = (foot + self._place(host, far)) / 2
        offset, normal = gap / 2, _normal(nodes, halfway)
        self.points[middle] = _position(nodes, halfway) + offset - (offset @ normal) * normal
        self._split(host, flat, (one, other, apex, far), middle)
        return True

    def _split(self, host: int, flat: int, corners: tuple[int, int, int, int], middle: int) -> None:
        one, other, apex, far = corners
        halves = []
        for stays, goes in ((one, other), (other, one)):
            row = self.triangles[host].copy()
            row[self._slot(host, stays, goes)] = self.triangles[flat, self._slot(flat, stays, apex)]
            row[self._slot(host, goes, far)] = middle
            row[:3] = np.where(row[:3] == goes, apex, row[:3])
            halves.append(row)
        self.triangles[[host, flat]] = halves
        self.faces[flat] = self.faces[host]
        self.around[one].remove(flat)
        self.around[other].remove(host)
        self.around[apex].add(host)
        self.around[far].add(flat)
