"""An impeller case: every table that the jobs on a wheel share."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Discriminator, Field, Tag, field_validator, model_validator

from ...core.errors import RomashkaError, located
from ...geometry.generated.dimensions import Dimensions
from ...geometry.imported.options import WheelFile
from ...geometry.sizing.duty import Duty, SizingRules
from ...inputs.case.document import Document, Overrides, Source, read_document
from ...inputs.case.section import Section, folded
from ...materials.library import find_material
from ...materials.material import Material, on_basis
from ...materials.table import MaterialTable
from ...mechanics.loads.load import Load
from ...mechanics.loads.support import Support
from ..service.case import Service
from .loads import LoadTable, SupportTable
from .meshing import Meshing, SolverTable
from .swapping import variant_documents

MAX_MATERIALS = 100


def _geometry_kind(table: Any) -> str:
    is_file = isinstance(table, WheelFile) or (isinstance(table, Mapping) and "file" in map(folded, table))
    return "from a file" if is_file else "from a duty"


Geometry = Annotated[
    Annotated[Dimensions, Tag("from a duty")] | Annotated[WheelFile, Tag("from a file")], Discriminator(_geometry_kind)
]


class ImpellerCase(Section):
    """A wheel, its materials and its loads."""

    takes_variants = True

    title: str | None = None
    """The report's heading."""
    materials: Annotated[tuple[str, ...], Field(max_length=MAX_MATERIALS)] = ()
    """Library names or aliases, or the names of [material.NAME] tables."""
    material: dict[str, MaterialTable] = Field(default_factory=dict)
    """Your own materials, by name."""
    duty: Duty | None = None
    """The operating point that sizes the wheel."""
    sizing: SizingRules = Field(default_factory=SizingRules)
    """The coefficients of the sizing formulas."""
    geometry: Geometry = Field(default_factory=Dimensions)
    """The dimensions of a drawing, which override those sized from a duty, or a wheel from a file."""
    load: LoadTable = Field(default_factory=LoadTable)
    """What acts on the wheel."""
    support: SupportTable = Field(default_factory=SupportTable)
    """How it is held."""
    service: Service = Field(default_factory=Service)
    """The speeds at which margins are taken."""
    mesh: Meshing = Field(default_factory=Meshing)
    """The tolerance on the peak, and the budget."""
    solver: SolverTable = Field(default_factory=SolverTable)
    """Which program solves the static problem, and whether the other checks it."""
    # Each of these is checked by its own job, so that one file serves them all.
    modes: dict[str, Any] | None = None
    """The settings of `romashka modes`."""
    spin_test: dict[str, Any] | None = None
    """The tolerances of `romashka spin-test`."""
    damage: dict[str, Any] | None = None
    """The crack or the torn piece that `romashka repair` cuts out."""
    sweep: dict[str, Any] | None = None
    """The keys that `romashka sweep` varies."""
    optimise: dict[str, Any] | None = None
    """The goal, bounds and limits of `romashka optimise`."""

    @field_validator("materials", mode="before")
    @classmethod
    def _one_or_many(cls, names: Any) -> Any:
        return [names] if isinstance(names, str) else names

    @model_validator(mode="after")
    def _check_wheel(self) -> Self:
        if self.duty is None and not isinstance(self.geometry, WheelFile) and not self.geometry.needs_no_duty:
            raise RomashkaError(
                "there is no wheel; add a [duty] table to size one, give geometry.outer_diameter and the other "
                "dimensions of its drawing, or name its files in geometry.file or [geometry.blading]."
            )
        return self

    @property
    def load_table(self) -> LoadTable:
        """The load, at the duty's speed unless it names its own."""
        if self.load.speed is None and self.duty is not None:
            return self.load.model_copy(update={"speed": self.duty.speed})
        return self.load

    @property
    def rated_load(self) -> Load:
        return self.load_table.as_load()

    def found_support(self) -> Support:
        return self.support.as_support(self.material)

    def with_free_bore(self) -> Self:
        return self.model_copy(update={"support": self.support.model_copy(update={"kind": "free"})})

    def found_material(self, name: str) -> Material:
        return on_basis(find_material(name, self.material), self.service.strength_basis)

    def found_materials(self) -> tuple[Material, ...]:
        if not self.materials:
            raise RomashkaError('materials is missing; add a line such as materials = ["30ХН2МФА"] at the top.')
        with located("materials"):
            found = tuple(map(self.found_material, self.materials))
            names = [material.name for material in found]
            if twice := next((name for name in names if names.count(name) > 1), None):
                raise RomashkaError(f"'{twice}' is named twice; keep one.")
        return found


@dataclass(frozen=True)
class Variant:
    """The base case or one of its variants, checked."""

    name: str
    case: ImpellerCase
    document: Document


def read_variants(source: Source, overrides: Overrides | None = None) -> tuple[Variant, ...]:
    """The base case first. All are checked before any work starts."""
    documents = variant_documents(read_document(source, overrides))
    return tuple(Variant(name, document.parse(ImpellerCase), document) for name, document in documents.items())
