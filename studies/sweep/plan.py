"""Check each point, name it by all that decides its result, and group the points that share a mesh and a solve."""

import hashlib
import json
import math
import pickle
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from ...geometry.importing.files import file_bytes
from ...geometry.importing.options import WheelFile
from ...geometry.wheel_mesh import WheelMesh
from ...inputs.errors import RomashkaError, located
from ...inputs.version import VERSION
from ...materials.isotropic import IsotropicMaterial
from ...materials.material import Material
from ..impeller.case import ImpellerCase, Variant
from ..impeller.wheel import Wheel, prepare_wheel
from ..loading.checks import find_shaft
from ..loading.scaling import scaling_family
from ..stress.solving import check_variant
from .points import Point

MOST_SUMMED = 12  # points whose fields are held at once


@dataclass(frozen=True)
class Task:
    """One checked point."""

    key: str
    variant: str
    case: ImpellerCase
    materials: tuple[Material, ...]
    shape: str  # equal for equal wheels
    with_separation: bool = False


@dataclass
class Planner:
    """Files are read here, once, and their wheels travel with the work: no worker opens a file."""

    with_separation: bool = False
    designs: dict[str, bytes] = field(default_factory=dict)  # pickled imported wheels, by shape
    _imported: dict[WheelFile, tuple[str, Wheel] | RomashkaError] = field(default_factory=dict)

    def task(self, point: Point) -> Task:
        document = point.document
        variant = Variant(point.variant, document.parse(ImpellerCase), document)
        check_variant(variant)
        # A budget of time would make the result depend on the machine and its load; the time limit stands in for it.
        case = variant.case.model_copy(update={"mesh": variant.case.mesh.model_copy(update={"max_time": math.inf})})
        materials, shape = case.found_materials(), self._shape(variant)
        shafts = [find_shaft(material, case.support, case.material) for material in materials]
        decisive = (VERSION, point.variant, shape, materials, shafts, case.rated_load, case.support, case.service)
        modes = json.dumps(case.modes, sort_keys=True, default=str) if self.with_separation else None
        return Task(_digest(*decisive, case.mesh, modes), point.variant, case, materials, shape, self.with_separation)

    @property
    def warnings(self) -> list[str]:
        """Of the files that were read."""
        return [text for found in self._imported.values() if isinstance(found, tuple) for text in found[1].warnings]

    def wheel(self, variant: Variant) -> Wheel:
        return self._import(variant)[1] if isinstance(variant.case.geometry, WheelFile) else prepare_wheel(variant)

    def _shape(self, variant: Variant) -> str:
        case = variant.case
        if isinstance(case.geometry, WheelFile):
            return self._import(variant)[0]
        return _digest(case.duty, case.sizing, case.geometry)

    def _import(self, variant: Variant) -> tuple[str, Wheel]:
        options = variant.case.geometry
        assert isinstance(options, WheelFile)
        if options not in self._imported:
            try:
                self._imported[options] = self._read(variant, options)
            except RomashkaError as error:
                self._imported[options] = error
        if isinstance(found := self._imported[options], RomashkaError):
            raise found.with_traceback(None)
        return found

    def _read(self, variant: Variant, options: WheelFile) -> tuple[str, Wheel]:
        wheel = prepare_wheel(variant)
        with located(variant.document.name):
            content = hashlib.sha256(file_bytes(variant.document.path(options.file or "")))
        if isinstance(mesh := getattr(wheel.design, "shape", None), WheelMesh):  # a deck may include other files
            content.update(mesh.points.tobytes() + mesh.cells.tobytes())
        shape = _digest(content.hexdigest(), options.model_copy(update={"file": None}))
        self.designs[shape] = pickle.dumps(wheel.design)
        return shape, wheel


def group_tasks(tasks: Iterable[Task]) -> list[tuple[Task, ...]]:
    """Each group is refined once. Groups of one wheel stand together, so that a worker may keep its first mesh."""
    by_shape: dict[str, dict[Hashable, dict[str, Task]]] = {}
    for task in tasks:
        by_shape.setdefault(task.shape, {}).setdefault(_sharing(task), {})[task.key] = task
    groups = []
    for members in (tuple(group.values()) for shared in by_shape.values() for group in shared.values()):
        size = len(members) if _is_proportional(members[0]) else MOST_SUMMED
        groups += [members[start : start + size] for start in range(0, len(members), size)]
    return groups


def _is_proportional(task: Task) -> bool:
    return all(scaling_family(material, task.case.rated_load, task.case.support) for material in task.materials)


def _sharing(task: Task) -> Hashable:
    case, load = task.case, task.case.rated_load
    if case.support.kind == "shrink-fit":
        shafts = tuple(find_shaft(material, case.support, case.material) for material in task.materials)
        return case.mesh, case.support, load, task.materials, shafts
    stiffnesses = frozenset(one.poisson_ratio if isinstance(one, IsotropicMaterial) else one for one in task.materials)
    if _is_proportional(task):
        return case.mesh, case.support, stiffnesses
    # Under several loads the stress is a sum of their effects, which the speed only weighs.
    return case.mesh, case.support, stiffnesses, load.model_copy(update={"speed": None}), load.drive_torque


def _digest(*parts: object) -> str:
    """Of frozen objects, whose text holds every field in full, defaults included."""
    return hashlib.sha256(repr(parts).encode(errors="backslashreplace")).hexdigest()[:32]
