"""A user's wheel as it leaves the import, with what was found about it."""

from dataclasses import dataclass, field

from ..daisy.scallop import DaisyCut
from ..solid import Solid
from ..solid_mesh import SolidMesh
from .bore_shape import BoreShape
from .placement import Placement


@dataclass(frozen=True)
class Findings:
    """What was found from the shape or taken from the case, in SI. The user should check it."""

    unit: str
    placement: Placement
    outer_diameter: float
    length: float  # along the axis
    bore_diameter: float | None
    volume: float  # of the whole wheel
    sectors: int  # the model that is solved is one of this many
    symmetry: str  # in words
    axisymmetric: bool = False
    solids: tuple[int, ...] = (1,)  # which of the file's, from 1
    bore_shape: BoreShape = field(default_factory=BoreShape)
    unbalance: float | None = None  # the centre of mass's distance from the axis, if it is too far for a wheel
    daisy: DaisyCut | None = None  # in one panel, if the case has the file's wheel cut

    def rows(self) -> list[tuple[str, str]]:
        """Labels and values to print."""
        chosen = [("Solids taken", ", ".join(map(str, self.solids)))] if self.solids != (1,) else []
        return [
            *chosen,
            ("Length unit", self.unit),
            ("Axis", self.placement.text()),
            ("Outer diameter", f"{self.outer_diameter * 1e3:.5g} mm"),
            ("Axial length", f"{self.length * 1e3:.5g} mm"),
            ("Bore diameter", f"{self.bore_diameter * 1e3:.5g} mm" if self.bore_diameter else "no bore"),
            *([("Bore shape", self.bore_shape.words)] if self.bore_diameter else []),
            ("Volume", f"{self.volume * 1e6:.6g} cm³"),
            ("Symmetry", self.symmetry),
            *([("Daisy cut", self.daisy.words)] if self.daisy else []),
        ]


def sector_words(sectors: int, stated: bool) -> str:
    if stated:
        return f"one sector of {sectors}, as given"
    return f"the cut faces are {360 / sectors:.4g}° apart; solving as one sector of {sectors}"


@dataclass(frozen=True, eq=False)
class ImportedWheel:
    """A solid to be meshed or a mesh to be solved as it is, moved so that it spins about z."""

    shape: Solid | SolidMesh
    findings: Findings
    warnings: tuple[str, ...] = ()
    whole: Solid | None = None  # the solid that `shape` was cut from, if it was
    first_mesh: SolidMesh | None = None  # of `shape` at the usual sizes, if reading the file has made it

    @property
    def placement(self) -> Placement:
        return self.findings.placement
