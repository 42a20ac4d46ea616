"""The first two public steps: a wheel, whether built from a duty or a drawing or brought from a file, and its mesh."""

import os
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.arrays import Floats, read_only
from ..core.cylindrical import radii_of
from ..core.errors import RomashkaError, located
from ..inputs.arguments import Quantity, flag, instance, public_step, quantity
from ..inputs.case.keywords import parse_keywords
from . import sectors
from .blading.reader import read_gas_path
from .daisy.options import Daisy
from .daisy.plan import RimPlan, rim_plan
from .daisy.scallop import DaisyCut
from .designs import Design, build_solid, design_wheel, place_in_words, with_daisy, with_parts
from .export.grids import pyvista_grid, skfem_mesh
from .generated.dimensions import Dimensions
from .generated.impeller import Impeller
from .generated.places import REGION_WORDS
from .imported.cad.root_fillets import blaming_fillets, with_root_fillets
from .imported.findings import Findings, ImportedWheel
from .imported.options import WheelFile
from .imported.reader import import_wheel
from .meshing.mesher import mesh_solid
from .refining.marking import ErrorGoal
from .refining.subdivision import subdivide
from .sizing.duty import Duty, SizingRules
from .solid import MeshDensity, RefinementSphere, Solid
from .solid_mesh import Region, SolidMesh

if TYPE_CHECKING:
    import pyvista
    import skfem

MIN_SCALE, MAX_SCALE = 0.1, 3


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Wheel:
    """The shape of a wheel, which spins about z. Make one with `from_duty`, `from_dimensions` or `from_file`.

    Attributes
    ----------
    outer_diameter : float
        In metres.
    warnings : tuple of str
        What is unusual about it, or was assumed in reading its file.

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> wheel = romashka.Wheel.from_file("examples/data/disc.step")
    >>> round(wheel.outer_diameter, 3)
    0.25
    """

    design: Design | ImportedWheel
    _first_meshes: dict[float, "WheelMesh"]
    _lock: threading.Lock

    @public_step
    def __init__(self, design: Design | ImportedWheel) -> None:
        instance("Wheel", design, Design | ImportedWheel, "use Wheel.from_duty(...) or Wheel.from_file(path)")
        vars(self).update(design=design, _first_meshes={}, _lock=threading.Lock())

    @classmethod
    @public_step
    def from_duty(
        cls,
        *,
        speed: Quantity,
        tip_speed: Quantity,
        mass_flow: Quantity,
        inlet_density: Quantity,
        compression_ratio: float,
        sizing: Mapping[str, Any] | None = None,
        **dimensions: Any,
    ) -> "Wheel":
        """Size an impeller. A quantity is text with its unit, or a plain number in the SI unit given here.

        Parameters
        ----------
        speed : str or float
            Of the shaft, in rad/s. It sizes the wheel; a `Load` spins it.
        tip_speed : str or float
            Of the blades at the outer diameter, in m/s.
        mass_flow : str or float
            In kg/s.
        inlet_density : str or float
            Of the gas, in kg/m³.
        compression_ratio : float
            Taken as the ratio of outlet to inlet density.
        sizing : dict, optional
            Coefficients of the method, by the keys of a case's [sizing] table.
        **dimensions
            Keys of a case's [geometry] table, in metres and radians. Each replaces one sized dimension.

        Examples
        --------
        >>> import romashka
        >>> wheel = romashka.Wheel.from_duty(
        ...     speed="6750 rpm",
        ...     tip_speed="265.072 m/s",
        ...     mass_flow=230,
        ...     inlet_density=39,
        ...     compression_ratio=1.44,
        ...     fillet_radius="8 mm",
        ...     daisy={"depth": "30 mm"},
        ... )
        >>> round(wheel.outer_diameter, 3)
        0.75
        """
        flow = {"mass_flow": mass_flow, "inlet_density": inlet_density, "compression_ratio": compression_ratio}
        duty = parse_keywords(Duty, {"speed": speed, "tip_speed": tip_speed, **flow})
        return cls(_design(duty, sizing, dimensions))

    @classmethod
    @public_step
    def from_dimensions(cls, *, sizing: Mapping[str, Any] | None = None, **dimensions: Any) -> "Wheel":
        """Build an impeller from a drawing or from blade files. What is left out follows the usual rules.

        Parameters
        ----------
        sizing : dict, optional
            Those rules for a wheel with arc blades, by the keys of a case's [sizing] table.
        **dimensions
            Keys of a case's [geometry] table: text with its unit, or plain numbers in metres and radians.

        Examples
        --------
        >>> import romashka
        >>> wheel = romashka.Wheel.from_dimensions(kind="open", outer_diameter="400 mm", blade_count=9, splitters=True)
        >>> round(wheel.outer_diameter, 3)
        0.4
        """
        return cls(_design(None, sizing, dimensions))

    @classmethod
    @public_step
    def from_file(cls, path: str | os.PathLike[str], **options: Any) -> "Wheel":
        """Read a CAD file or a mesh, find its axis, bore and symmetry, and move it so that it spins about z.

        Parameters
        ----------
        path : str or Path
            STEP, IGES, BREP, or a mesh of solid elements, of the whole wheel or of a sector.
        **options
            The keys of a case's [geometry] table: `unit` (of a file that states none), `root_radius` (the fillet that a
            CAD file leaves out at the blades' roots), `daisy`, `full_wheel`, and, to overrule what is found from the
            shape, `sectors`, `axis`, `origin`, `solid` and `bore_diameter`. A plain length is in metres.

        Examples
        --------
        >>> import romashka
        >>> _ = romashka.examples("examples")
        >>> wheel = romashka.Wheel.from_file("examples/data/disc.step", axis="z")
        >>> wheel.warnings
        ()
        """
        instance("path", path, str | os.PathLike, 'give the name of a file, such as "wheel.step"')
        if "file" in options:
            raise RomashkaError("file: give the file once, as `path`.")
        path, keys = Path(path).expanduser(), parse_keywords(WheelFile, options)
        wheel = import_wheel(path, keys)
        with located(path):
            return cls(with_root_fillets(wheel, keys.root_radius) if keys.root_radius else wheel).with_daisy(keys.daisy)

    @public_step
    def mesh(self, scale: float = 1.0) -> "WheelMesh":
        """A first mesh, not yet refined at the hot spots. A wheel from a mesh file gives that mesh as it is.

        Parameters
        ----------
        scale : float
            Multiplies every element size; from 0.1 to 3.

        Examples
        --------
        >>> import romashka
        >>> _ = romashka.examples("examples")
        >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
        >>> len(disc.mesh(scale=0.5).cells) > len(disc.mesh().cells)
        True
        """
        scale = quantity("scale", scale, "", MIN_SCALE, MAX_SCALE)
        with self._lock:  # variants that differ only in loads or materials share their first mesh
            if scale not in self._first_meshes:
                self._first_meshes[scale] = self.refined_mesh(MeshDensity(scale))
            return self._first_meshes[scale]

    def refined_mesh(self, density: MeshDensity) -> "WheelMesh":
        if not isinstance(self.design, ImportedWheel):
            return WheelMesh.of(with_parts(self.design, mesh_solid(build_solid(self.design), density)), self)
        shape = self.design.shape
        if not isinstance(shape, Solid):
            return WheelMesh.of(shape, self)
        if self.design.first_mesh and density == MeshDensity():
            return WheelMesh.of(self.design.first_mesh, self)
        with blaming_fillets(shape):
            return WheelMesh.of(mesh_solid(shape, density, self.design.placement.to_file), self)

    def with_daisy(self, daisy: Daisy) -> "Wheel":
        if not daisy.depth:
            return self
        if isinstance(self.design, ImportedWheel):
            from .imported.cad.scallops import with_scallops

            return Wheel(with_scallops(self.design, self.rim_plan(), daisy))
        return Wheel(with_daisy(self.design, daisy))

    def rim_plan(self) -> RimPlan:
        if self.is_given_mesh:
            raise RomashkaError(
                "a daisy cut is milled out of CAD, and this file is a mesh. Give the wheel's STEP file."
            )
        return rim_plan(self.mesh(), self.outer_diameter)

    @property
    def outer_diameter(self) -> float:
        return self._measures.outer_diameter

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.design.warnings

    @property
    def impeller(self) -> Design | None:
        """None for a wheel from CAD or a mesh."""
        return None if isinstance(self.design, ImportedWheel) else self.design

    @property
    def findings(self) -> Findings | None:
        """None for a wheel that is built here."""
        return self.design.findings if isinstance(self.design, ImportedWheel) else None

    @property
    def bore_diameter(self) -> float | None:
        return self._measures.bore_diameter or None

    @property
    def has_bore(self) -> bool:
        return bool(self.bore_diameter)

    @property
    def daisy(self) -> DaisyCut | None:
        return self._measures.daisy

    @property
    def _measures(self) -> Findings | Design:
        return self.design.findings if isinstance(self.design, ImportedWheel) else self.design

    @property
    def is_given_mesh(self) -> bool:
        return isinstance(self.design, ImportedWheel) and isinstance(self.design.shape, SolidMesh)

    @property
    def is_axisymmetric(self) -> bool:
        return isinstance(self.design, ImportedWheel) and self.design.findings.axisymmetric

    @property
    def is_revolved(self) -> bool:
        """Whether its meshes are a section swept round the axis."""
        shape = self.design.shape if isinstance(self.design, ImportedWheel) else None
        return isinstance(shape, Solid) and shape.is_revolved

    @property
    def can_subdivide(self) -> bool:
        """Added fillets are not in the CAD, which split elements follow, and a section is soon meshed again."""
        solid = self.solid()
        return solid is not None and solid.fillets is None and not solid.is_revolved

    def solid(self) -> Solid | None:
        """None for a given mesh."""
        shape = self.design.shape if isinstance(self.design, ImportedWheel) else build_solid(self.design)
        return shape if isinstance(shape, Solid) else None

    def place(self, point: Floats, region: Region) -> str:
        """Where a point of the surface lies, in words."""
        if not isinstance(self.design, ImportedWheel):
            return place_in_words(self.design, point, region)
        radius = f"at radius {1e3 * radii_of(point):.4g} mm"
        return radius if region == Region.OTHER else f"{REGION_WORDS[region]}, {radius}"

    @public_step
    def to_file_coordinates(self, points: Floats) -> Floats:
        """Points of the mesh where they lie in the wheel's file, still in metres.

        Parameters
        ----------
        points : array (..., 3)
            In the mesh's frame, whose z is the wheel's axis.

        Examples
        --------
        >>> import romashka
        >>> _ = romashka.examples("examples")
        >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
        >>> disc.to_file_coordinates(disc.mesh().points).shape[1]
        3
        """
        try:
            points = np.asarray(points, float) @ np.eye(3)
        except (TypeError, ValueError):
            raise RomashkaError("points: give x, y and z, or an array with them along its last axis.") from None
        return points if isinstance(self.design, Impeller) else self.design.placement.to_file(points)

    def __repr__(self) -> str:
        origin = (
            "from a file"
            if isinstance(self.design, ImportedWheel)
            else "sized from a duty"
            if self.design.sizing
            else "from dimensions"
        )
        return f"<Wheel of {1e3 * self.outer_diameter:.4g} mm, {origin}>"

    def __reduce__(self) -> tuple[type["Wheel"], tuple[Design | ImportedWheel]]:
        return Wheel, (self.design,)  # a lock cannot be pickled


def _design(duty: Duty | None, sizing: Mapping[str, Any] | None, dimensions: Mapping[str, Any]) -> Design:
    with located("sizing"):
        rules = parse_keywords(SizingRules, sizing or {})
    keys = parse_keywords(Dimensions, dimensions)
    if duty is None and not keys.needs_no_duty:
        raise RomashkaError("there is no wheel; give outer_diameter, the contours of hub and tip, or blading.")
    return design_wheel(keys, duty, rules, keys.blading and read_gas_path(keys.blading))


@dataclass(frozen=True, eq=False, init=False, repr=False)
class WheelMesh(SolidMesh):
    """Curved ten-node tetrahedra of one sector of a wheel, or of the whole. `Wheel.mesh` makes one.

    Attributes
    ----------
    points : array (nodes, 3)
        In metres, with the wheel's axis on z.
    cells : array (elements, 10)
        Node numbers, in VTK's order.
    sectors : int
        The mesh is one of so many; 1 for a whole wheel.
    wheel : Wheel
        The wheel that it was made from.

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
    >>> mesh = disc.mesh()
    >>> mesh.cells.shape[1], mesh.sectors > 1
    (10, True)
    """

    wheel: Wheel

    def __init__(self, *_: object, **values: Any) -> None:
        if values.keys() != {part.name for part in fields(self)}:
            raise RomashkaError(
                "Use wheel.mesh(). For a mesh of your own, save it and use Wheel.from_file(path).mesh()."
            )
        vars(self).update(values)

    @staticmethod
    def of(mesh: SolidMesh, wheel: Wheel) -> "WheelMesh":
        values = {part.name: getattr(mesh, part.name) for part in fields(SolidMesh)}
        values |= {name: read_only(value) for name, value in values.items() if isinstance(value, np.ndarray)}
        return WheelMesh(**values, wheel=wheel)

    @property
    def axis_in_file(self) -> Floats:
        origin, ahead = self.wheel.to_file_coordinates(np.array([[0.0, 0.0, 0.0], [0.0, 0.0, 1.0]]))
        return ahead - origin

    def subdivided(
        self, spheres: Sequence[RefinementSphere], goal: ErrorGoal, field: Floats
    ) -> tuple["WheelMesh", Floats]:
        solid, impeller = self.wheel.solid(), self.wheel.impeller
        assert solid is not None, "a given mesh has no CAD to follow"
        finer, field = subdivide(solid, self, spheres, goal, field)
        return WheelMesh.of(with_parts(impeller, finer) if impeller else finer, self.wheel), field

    @public_step
    def to_skfem(self) -> "skfem.MeshTet2":
        """The meshed sector in metres, as scikit-fem's mesh, which numbers the nodes in its own order.

        Its boundaries are named by region ("bore", "rim", "hub_fillet", ...), and a sector's "first_cut" and
        "second_cut". Its subdomains are "hub", "blades" and "shroud"; a wheel from a file is all "hub".

        Examples
        --------
        >>> import romashka
        >>> _ = romashka.examples("examples")
        >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
        >>> "bore" in disc.mesh().to_skfem().boundaries
        True
        """
        return skfem_mesh(self)[0]

    @public_step
    def to_pyvista(self, whole_wheel: bool = True) -> "pyvista.UnstructuredGrid":
        """The mesh in millimetres, as pyvista's grid.

        Parameters
        ----------
        whole_wheel : bool
            Copy the sector round. With False, the grid's nodes are those of `points`, in their order.

        Examples
        --------
        >>> import romashka
        >>> _ = romashka.examples("examples")
        >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
        >>> mesh = disc.mesh()
        >>> mesh.to_pyvista().n_cells == mesh.sectors * len(mesh.cells)
        True
        """
        return pyvista_grid(sectors.whole_wheel(self) if flag("whole_wheel", whole_wheel) else self)

    def __repr__(self) -> str:
        extent = f"one sector of {self.sectors}" if self.sectors > 1 else "the whole wheel"
        return f"<WheelMesh of {extent}: {len(self.points):,} nodes, {len(self.cells):,} elements>"
