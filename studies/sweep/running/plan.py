"""Check each point, name it by all that decides its result, and group the points that share a mesh and a solve."""

import math
import pickle
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from ....core.errors import RomashkaError, located
from ....geometry.blading.gas_path import GasPath
from ....geometry.blading.options import Blading
from ....geometry.blading.reader import read_gas_path
from ....geometry.imported.options import WheelFile
from ....geometry.wheel import Wheel
from ....materials.isotropic import IsotropicMaterial
from ....materials.material import Material
from ....mechanics.loads.load import Load
from ....mechanics.loads.support import Support
from ....mechanics.scaling import scaling_family
from ...impeller.case import ImpellerCase, Variant
from ...impeller.solving import check_variant
from ...impeller.wheel import case_warnings, located_blading, prepare_wheel, with_usual_support
from ..points import Point
from . import format_1_keys, keys

MAX_POINTS_PER_GROUP = 12  # points whose fields are held at once

FIXED_UNASKED = (
    "The case states no support, so the bore is fixed at every point. A free bore may give a higher peak, above all at "
    "a keyway; `romashka run` compares the two. Set support.kind."
)


@dataclass(frozen=True)
class Shape:
    """The names of one wheel: equal for equal wheels."""

    key: str
    format_1_key: str = field(compare=False)


@dataclass(frozen=True)
class Task:
    """One checked point."""

    key: str
    variant: str
    case: ImpellerCase
    materials: tuple[Material, ...]
    load: Load
    support: Support
    shape: Shape
    with_separation: bool = False

    def format_1_key(self) -> str | None:
        return format_1_keys.point_key(self.variant, self.shape.format_1_key, self.case, self.with_separation)


@dataclass(frozen=True)
class _BladeFiles:
    key: str
    path: GasPath
    pickled: bytes


@dataclass
class Planner:
    """Files are read here, once, and their wheels travel with the work: no worker opens a file."""

    with_separation: bool = False
    designs: dict[Shape, bytes] = field(default_factory=dict)  # pickled: a wheel from a file, or a gas path
    warnings: list[str] = field(default_factory=list)  # of the files that were read
    _imported: dict[WheelFile, tuple[Shape, Wheel] | RomashkaError] = field(default_factory=dict)
    _blade_files: dict[Blading, _BladeFiles] = field(default_factory=dict)

    def task(self, point: Point) -> Task:
        document = point.document
        variant = Variant(point.variant, document.parse(ImpellerCase), document)
        check_variant(variant)
        if isinstance(variant.case.geometry, WheelFile):
            variant = with_usual_support(variant, self._import(variant)[1].has_bore)
        else:
            variant = with_usual_support(variant, variant.case.geometry.bore_diameter != 0)
        # A budget of time would make the result depend on the machine and its load; the time limit stands in for it.
        case = variant.case.model_copy(update={"mesh": variant.case.mesh.model_copy(update={"max_time": math.inf})})
        shape = self._shape(variant)
        key = keys.point_key(point.variant, shape.key, case, self.with_separation)
        loading = case.found_materials(), case.rated_load, case.found_support()
        return Task(key, point.variant, case, *loading, shape, self.with_separation)

    def wheel(self, variant: Variant) -> Wheel:
        if isinstance(variant.case.geometry, WheelFile):
            return self._import(variant)[1]
        blades = self._blades(variant)
        return prepare_wheel(variant, blades and blades.path)

    def _shape(self, variant: Variant) -> Shape:
        case = variant.case
        if isinstance(case.geometry, WheelFile):
            return self._import(variant)[0]
        blades = self._blades(variant)
        shape = Shape(keys.sized_shape_key(case, blades and blades.key), format_1_keys.sized_shape_key(case))
        if blades:
            self.designs[shape] = blades.pickled
        return shape

    def _blades(self, variant: Variant) -> _BladeFiles | None:
        blading = located_blading(variant)
        if blading and blading not in self._blade_files:
            with located(variant.document.name):
                path = read_gas_path(blading)
                self._blade_files[blading] = _BladeFiles(keys.blading_key(blading), path, pickle.dumps(path))
        return blading and self._blade_files[blading]

    def _import(self, variant: Variant) -> tuple[Shape, Wheel]:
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

    def _read(self, variant: Variant, options: WheelFile) -> tuple[Shape, Wheel]:
        wheel, path = prepare_wheel(variant), variant.document.path(options.file or "")
        with located(variant.document.name):
            shape = Shape(keys.file_shape_key(path, options), format_1_keys.file_shape_key(path, options, wheel))
        self.designs[shape] = pickle.dumps(wheel)
        self.warnings += case_warnings(variant.case, wheel)
        self.warnings += [FIXED_UNASKED] if wheel.has_bore and not variant.case.support.is_stated else []
        return shape, wheel


def group_tasks(tasks: Iterable[Task]) -> list[tuple[Task, ...]]:
    """Each group is refined once. Groups of one wheel stand together, so that a worker may keep its first mesh."""
    by_shape: dict[Shape, dict[Hashable, dict[str, Task]]] = {}
    for task in tasks:
        by_shape.setdefault(task.shape, {}).setdefault(_sharing(task), {})[task.key] = task
    groups = []
    for members in (tuple(group.values()) for shared in by_shape.values() for group in shared.values()):
        size = len(members) if _is_proportional(members[0]) else MAX_POINTS_PER_GROUP
        groups += [members[start : start + size] for start in range(0, len(members), size)]
    return groups


def _is_proportional(task: Task) -> bool:
    return all(scaling_family(material, task.load, task.support) for material in task.materials)


def _sharing(task: Task) -> Hashable:
    settings = task.case.mesh, task.case.solver, task.support
    if task.support.kind == "shrink-fit":
        return settings, task.load, task.materials
    stiffnesses = frozenset(one.poisson_ratio if isinstance(one, IsotropicMaterial) else one for one in task.materials)
    # Under several loads the stress is a sum of their effects, which the speed only weighs.
    return settings, stiffnesses, None if _is_proportional(task) else task.load.other_loads
