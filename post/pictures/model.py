"""Solved wheels, packed for the report's 3D view. `post/report/model.js` reads this."""

import zlib
from collections.abc import Sequence
from dataclasses import asdict
from functools import cache
from typing import Any

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.triangles import unit_vectors
from ...geometry.mesh_surface import QUARTERS
from ...geometry.solid import Point
from ...geometry.solid_mesh import SolidMesh
from ...inputs.unit_names import MILLIMETRE
from ...mechanics.fields import DISPLACEMENT, PLASTIC_STRAIN, SAFETY_FACTOR, SCALAR_MAPS, VON_MISES, WheelFields
from ..report.blocks import Block, Chapter, Model, Text
from .cutting import CROSSINGS, EIGHTHS, cut_away, front_view, rim_level
from .galleries import legend
from .scales import field_scale, peak_mark, shown_values
from .skin import surface_skin

MAPS = (VON_MISES, SAFETY_FACTOR, PLASTIC_STRAIN, DISPLACEMENT, "max_principal_mpa", "hoop_stress_mpa")
MAX_BYTES = 4_000_000  # before compression
MAX_TRIANGLES = 3_000_000  # of a whole wheel
STEPS = 65535
CAPTION = (
    "Drag to turn, scroll or pinch to zoom, and drag with the right button or two fingers to move. Point at the wheel, "
    "or tap it, for the value there. The cases of one material share a colour scale."
)


def model_chapters(solved: Sequence[WheelFields]) -> list[Chapter]:
    """With the inside of the metal if all the cases fit in the page; otherwise the surfaces, of as many as fit."""
    if not solved:
        return []
    blocks: list[Block] = []
    package = _packed(solved, with_inside=True)
    if len(package.cases) < len(solved):
        package = _packed(solved, with_inside=False)
    if package.cases:
        grey = "" if package.with_inside else " The mesh is large, so a cut's face is left grey."
        blocks.append(Model(package.index(), zlib.compress(b"".join(package.offsets), 3), CAPTION + grey))
    if left_out := len(solved) - len(package.cases):
        blocks.append(
            Text(f"{left_out} of the {len(solved)} cases are too large for this page: `romashka view` has all.")
        )
    return [Chapter("The wheel in 3D", blocks, is_printed=False)]


class _Package:
    """An array is [type, offset, length]. A packed one adds the ends of its range, which 16 bits divide."""

    def __init__(self, with_inside: bool) -> None:
        self.with_inside, self.size = with_inside, 0
        self.offsets: dict[bytes, int] = {}  # by content: fields that are in proportion pack alike
        self.cases: list[dict[str, Any]] = []
        self._meshes: list[dict[str, Any]] = []
        self._nodes: dict[SolidMesh, Integers] = {}
        self._opening = cache(_opening)

    def add(self, fields: WheelFields, peers: Sequence[WheelFields]) -> bool:
        """Whether it fits; if it does not, nothing more may be added."""
        mesh, kept = fields.mesh, (dict(self.offsets), len(self._meshes))
        if 4 * len(mesh.faces) * mesh.sectors > MAX_TRIANGLES:
            return False
        if mesh not in self._nodes:
            self._nodes[mesh] = np.arange(len(mesh.points)) if self.with_inside else np.unique(mesh.faces)
            self._meshes.append(self._mesh(mesh, self._nodes[mesh]))
        maps = {name: self._map(name, fields, peers) for name in MAPS if name in fields.map_names}
        if self.size > MAX_BYTES:
            self.offsets, self._meshes = kept[0], self._meshes[: kept[1]]
            return False
        self.cases.append({"title": fields.title, "mesh": list(self._nodes).index(mesh), "maps": maps})
        return True

    def index(self) -> dict[str, Any]:
        tables = {"quarters": QUARTERS.ravel().tolist(), "eighths": EIGHTHS.tolist(), "crossings": CROSSINGS}
        return {"meshes": self._meshes, "cases": self.cases, **tables}

    def _mesh(self, mesh: SolidMesh, nodes: Integers) -> dict[str, Any]:
        skin = surface_skin(mesh.points, mesh.faces, mesh.face_patches, 1, np.arange(len(mesh.points), dtype=float))
        # The first three quarters of a face begin or end at its corners, and the last holds its middles.
        quarters = skin.triangles.reshape(-1, 4, 3)
        faces = np.column_stack([quarters[:, 0, 0], quarters[:, 1, 1], quarters[:, 2, 2], quarters[:, 3]])
        return {
            "sectors": mesh.sectors,
            "points": self._packed(mesh.points[nodes] / MILLIMETRE),
            "nodes": self._numbers(np.searchsorted(nodes, skin.values.astype(np.int64))),
            "normals": self._array((127 * unit_vectors(skin.normals)).round().astype(np.int8)),
            "faces": self._numbers(faces),
            "cells": self._numbers(mesh.cells) if self.with_inside else None,
            "front": front_view(mesh).tolist(),
            "level": rim_level(mesh) / MILLIMETRE,
        }

    def _map(self, name: str, fields: WheelFields, peers: Sequence[WheelFields]) -> dict[str, Any]:
        scale, values = field_scale(name, peers), shown_values(name, fields)[self._nodes[fields.mesh]]
        point, words = peak_mark(name, fields)
        return {
            "legend": asdict(legend(SCALAR_MAPS[name].label, scale, scale.misses(values))),
            "unit": SCALAR_MAPS[name].unit,
            "levels": scale.levels.tolist(),
            "isSafetyFactor": scale.is_safety_factor,
            "values": self._packed(scale.for_interpolation(values)),
            "peak": {"point": [at / MILLIMETRE for at in point], "words": words},
            "opening": self._opening(fields.mesh, point),
        }

    def _packed(self, values: Floats) -> list[Any]:
        low, high = float(values.min()), float(values.max())
        steps = ((values - low) / ((high - low) or 1.0) * STEPS).round()
        return [*self._array(steps.astype("<u2")), low, high]

    def _numbers(self, numbers: Integers) -> list[Any]:
        return self._array(numbers.astype("<u2" if numbers.max() <= STEPS else "<u4"))

    def _array(self, values: np.ndarray) -> list[Any]:
        content = values.tobytes()
        content += bytes(-len(content) % 4)  # JavaScript wants its arrays aligned
        if content not in self.offsets:
            self.offsets[content], self.size = self.size, self.size + len(content)
        return [values.dtype.name, self.offsets[content], values.size]


def _packed(solved: Sequence[WheelFields], with_inside: bool) -> _Package:
    package = _Package(with_inside)
    for fields in solved:
        if not package.add(fields, [other for other in solved if other.material == fields.material]):
            break
    return package


def _opening(mesh: SolidMesh, point: Point) -> dict[str, Any]:
    opening = cut_away(mesh, np.array(point))
    offset = float(opening.cut.point @ opening.cut.normal) / MILLIMETRE
    return {"normal": opening.cut.normal.tolist(), "offset": offset, "eye": opening.towards_eye.tolist()}
