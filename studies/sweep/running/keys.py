"""The name under which a finished point is stored: a digest of the case's content, in the case's own keys.

Those keys never change, and one that stands at its default is left out. So neither a new key nor anything renamed in
the program discards a point. Quantities are written in one unit each, so "8 mm" and "0.8 cm" give the same name.
"""

import hashlib
import json
from pathlib import Path
from typing import Any

from ....geometry.blading.options import Blading
from ....geometry.blading.reader import blading_files
from ....geometry.imported.files import cad_format, file_bytes
from ....geometry.imported.options import WheelFile
from ....materials.library import material_definition
from ....mechanics.adaptive.settings import RefinementSettings
from ...impeller.case import ImpellerCase
from ...impeller.wheel import BLADING_PATHS


def sized_shape_key(case: ImpellerCase, blading: str | None = None) -> str:
    """`blading` is the key of the case's blade files."""
    tables = {"duty": case.duty, "sizing": case.sizing, "geometry": case.geometry}
    given = {name: table.given_keys() for name, table in tables.items() if table is not None}
    return _digest(given | ({"geometry": given["geometry"] | {"blading": blading}} if blading else {}))


def blading_key(blading: Blading) -> str:
    """By what the files hold, wherever they lie."""
    contents = [hashlib.sha256(file_bytes(path)).hexdigest() for path in blading_files(blading)]
    return _digest({key: key in BLADING_PATHS or value for key, value in blading.given_keys().items()} | {"": contents})


def file_shape_key(path: Path, options: WheelFile) -> str:
    """By what the file holds, wherever it lies."""
    content = hashlib.sha256(file_bytes(path))
    if not cad_format(path):  # a mesh may take its nodes or elements from other files
        from ....geometry.imported.mesh.file import read_tetrahedra

        points, cells = read_tetrahedra(path)
        content.update(points.astype("<f8").tobytes() + cells.astype("<i8").tobytes())
    return _digest({"geometry": options.given_keys() | {"file": content.hexdigest()}})


def point_key(variant: str, shape: str, case: ImpellerCase, with_separation: bool) -> str:
    support = case.support.given_keys()
    if case.support.kind == "shrink-fit" and case.support.shaft_material:
        support["shaft_material"] = material_definition(case.support.shaft_material, case.material)
    tables = {
        "variant": variant,
        "shape": shape,
        "materials": [material_definition(name, case.material) for name in case.materials],
        "load": case.load_table.given_keys(),
        "support": support,
        "service": case.service.given_keys(),
        "mesh": case.mesh.model_copy(update={"max_time": RefinementSettings.max_time}).given_keys(),
        "solver": case.solver.given_keys(),
    }
    given = {name: table for name, table in tables.items() if table}
    return _digest(given | ({"modes": case.modes or {}} if with_separation else {}))


def _digest(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()[:32]
