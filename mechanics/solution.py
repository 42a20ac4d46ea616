"""What `solve` and `solve_adaptive` return."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..core.arrays import Floats, read_only
from ..geometry.export.grids import skfem_mesh
from ..geometry.solid import as_point
from ..geometry.wheel import WheelMesh
from ..inputs.arguments import flag, public_step
from ..inputs.unit_names import RPM
from ..materials.material import Material
from .adaptive.convergence import Convergence
from .adaptive.places import SingularStress, singular_stresses
from .adaptive.refinement import EarlyStop
from .adaptive.settings import PeakStatus
from .fields import MAX_SAFETY_FACTOR, SAFETY_FACTOR, Extreme, WheelFields
from .grid import fields_grid
from .loads.load import Load
from .loads.support import Support
from .scaling import rescale
from .solvers import Verification
from .state import WheelState
from .strength.contact import contact_at, lift_off_speed
from .strength.fit_warnings import fit_warnings
from .utilisation import safety_factor
from .validity import as_sentences, displacement_warnings, speed_warnings

if TYPE_CHECKING:
    import pyvista
    import skfem

GIVEN_MESH = "The given mesh was solved as it is, so the error of its peak is unknown; CAD would be refined."
TOO_COARSE = "The error of the peak is unknown: the first mesh is too coarse at its hot spots to estimate it."


@dataclass(frozen=True)
class Peak:
    """The highest von Mises stress of a `Solution`, with singular edges left out.

    Attributes
    ----------
    value : float
        In Pa.
    error : float or None
        How far the mesh may have put it off, in Pa. None where that is unknown: on a mesh from a file, or on a
        first mesh of a CAD file that is too coarse to tell.
    status : str
        "converged"; "singular" if a sharp corner or a fixed bore's edge governs or might; "not-converged" if a budget
        ended first; "quick" on a mesh that was not refined, whose peak is usually low; or "given-mesh".
    position : tuple of float
        x, y and z in metres, in the mesh's frame.
    place : str
        The same in words.

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
    >>> load = romashka.Load(speed="14000 rpm")
    >>> peak = romashka.solve_adaptive(disc, "30ХН2МФА", load, romashka.Support.free()).peak
    >>> round(peak.value / 1e7) * 10, peak.status, peak.place
    (220, 'converged', 'bore, at radius 28 mm')
    """

    value: float
    error: float | None
    status: PeakStatus
    position: tuple[float, float, float]
    place: str


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """A wheel solved in one material under one load. Nodal fields are those of the meshed sector, and read-only.

    Attributes
    ----------
    mesh, material, load, support
        What was solved. After `solve_adaptive`, `mesh` is the last and finest.
    displacement : array (nodes, 3)
        In metres.
    stress : array (nodes, 6)
        In Pa, in the order xx, yy, zz, xy, yz, xz. Where two materials meet, it is that of the side with the higher
        von Mises stress.
    von_mises : array (nodes,)
        In Pa. On a singular edge it has no limit, so take `peak` and not its maximum.
    peak : Peak
        The peak stress with its error.
    safety_factor : float or None
        The least strength over stress: against yield where there is one, and for plies by the worse of Tsai-Wu and
        maximum stress. None if nothing loads the wheel. `material.notes` says how far its strength can be trusted.
    mass : float
        Of the whole wheel, in kg.
    lift_off_speed : float or None
        At which a shrink fit lets go wholly, in rad/s. None for another support, or if one end of the bore never does.
    torque_capacity : float or None
        Of a shrink fit at the load's speed, in N·m.
    solver : str
        "tuned" or "scikit-fem".
    verification
        None unless `verify` was asked for. Its `difference` is the share by which the other solver's fields differ.
    warnings : tuple of str
        Read them before you act on the numbers: nothing is printed.

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
    >>> load = romashka.Load(speed="14000 rpm")
    >>> solution = romashka.solve(disc.mesh(), "30ХН2МФА", load, romashka.Support.free())
    >>> round(solution.mass, 2), solution.displacement.shape == solution.mesh.points.shape
    (1.46, True)
    """

    convergence: Convergence
    is_refined: bool = False
    early_stop: EarlyStop | None = None
    verification: Verification | None = None

    @property
    def state(self) -> WheelState:
        return self.convergence.state

    @property
    def mesh(self) -> WheelMesh:
        return self.state.mesh

    @property
    def material(self) -> Material:
        return self.state.material

    @property
    def load(self) -> Load:
        return self.state.model.load

    @property
    def support(self) -> Support:
        return self.state.model.support

    @property
    def solver(self) -> str:
        return self.state.solver

    @property
    def displacement(self) -> Floats:
        return read_only(self.state.displacement)

    @property
    def stress(self) -> Floats:
        return read_only(self.state.stress)

    @property
    def von_mises(self) -> Floats:
        return read_only(self.state.von_mises)

    @property
    def mass(self) -> float:
        return float(self.state.mass)

    @property
    def safety_factor(self) -> float | None:
        return safety_factor(self.convergence.utilisation.peak)

    @property
    def lift_off_speed(self) -> float | None:
        fit = self.state.response.fit
        return fit and lift_off_speed(self.state, fit)

    @property
    def torque_capacity(self) -> float | None:
        fit = self.state.response.fit
        return fit and contact_at(self.state, fit, self.load.speed).torque_capacity

    @cached_property
    def peak(self) -> Peak:
        samples, stress = self.convergence.samples, self.convergence.stress
        error = stress.peak * self.convergence.step.stress_error if self.convergence.has_error else None
        is_singular = stress.peak > 0 and any(edges.may_govern(stress.peak) for edges in self.singular_stresses)
        point = as_point(samples.point(stress.governing))
        status = "singular" if is_singular else self.mesh_status
        return Peak(stress.peak, error, status, point, samples.place(stress.governing))

    @property
    def mesh_status(self) -> PeakStatus:
        """The peak's status but for singular edges."""
        if self.mesh.wheel.is_given_mesh:
            return "given-mesh"
        return "quick" if not self.is_refined else "not-converged" if self.early_stop else "converged"

    @cached_property
    def singular_stresses(self) -> tuple[SingularStress, ...]:
        return singular_stresses(self.convergence)

    @property
    def warnings(self) -> tuple[str, ...]:
        by_status = {
            "quick": "One mesh was solved, and its peak is usually low; use solve_adaptive to act on it.",
            "given-mesh": GIVEN_MESH,
        }
        own = as_sentences(
            *speed_warnings(self.state),
            *self.validity_warnings,
            *fit_warnings(self.state, {"rated": self.load.speed}),
            *(edges.warning for edges in self.singular_stresses),
            self.early_stop and self.early_stop.warning(self.convergence.step.error),
            by_status.get(self.mesh_status),
            self.unknown_error_warning,
        )
        return (*self.mesh.wheel.warnings, *self.state.warnings, *own)

    @property
    def unknown_error_warning(self) -> str | None:
        return None if self.convergence.has_error or self.mesh.wheel.is_given_mesh else TOO_COARSE

    @property
    def validity_warnings(self) -> list[str]:
        """Reasons to distrust the whole solve, and not only its peak."""
        disagreement = self.verification and self.verification.warning
        return [*displacement_warnings(self.state), *([disagreement] if disagreement else [])]

    @public_step
    def to_pyvista(self, whole_wheel: bool = True) -> "pyvista.UnstructuredGrid":
        """The wheel with its fields as pyvista's grid, in millimetres and megapascals, as `read_wheel` gives it.

        Each array's name ends in its unit: "von_mises_mpa", "hoop_stress_mpa", "displacement_mm" and so on.

        Parameters
        ----------
        whole_wheel : bool
            Copy the sector round. With False, the grid's nodes are those of `mesh.points`, in their order.

        Examples
        --------
        >>> import romashka
        >>> _ = romashka.examples("examples")
        >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
        >>> load = romashka.Load(speed="14000 rpm")
        >>> grid = romashka.solve(disc.mesh(), "30ХН2МФА", load, romashka.Support.free()).to_pyvista()
        >>> round(float(grid["hoop_stress_mpa"].max()), -1)
        220.0
        """
        return fields_grid(self.fields(), flag("whole_wheel", whole_wheel))

    @public_step
    def to_skfem(self) -> "tuple[skfem.CellBasis, Floats]":
        """scikit-fem's vector basis on `mesh.to_skfem()`, and the displacement in it, in metres.

        The basis has four Gauss points, and takes about 12 kB for each element.

        Examples
        --------
        >>> import romashka
        >>> _ = romashka.examples("examples")
        >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
        >>> load = romashka.Load(speed="14000 rpm")
        >>> from skfem import Functional
        >>> solution = romashka.solve(disc.mesh(), "30ХН2МФА", load, romashka.Support.free())
        >>> basis, displacement = solution.to_skfem()
        >>> swelling = Functional(lambda w: w.u.grad.trace()).assemble(basis, u=basis.interpolate(displacement))
        >>> bool(swelling > 0)
        True
        """
        import skfem

        mesh, numbers = skfem_mesh(self.mesh)
        basis = skfem.CellBasis(mesh, skfem.ElementVector(skfem.ElementTetP2()), intorder=2)
        displacement = basis.zeros()
        displacement[np.column_stack(basis.split_indices())[numbers]] = self.state.displacement
        return basis, displacement

    def fields(self, title: str | None = None) -> WheelFields:
        title = title or f"{self.material.name}, {self.load.speed / RPM:.0f} rpm"
        state, peak, used = self.state, self.peak, self.convergence.utilisation
        weakest = as_point(self.convergence.samples.point(used.governing))
        return WheelFields(
            *(title, self.material.name, self.mesh, state.displacement, state.stress, peak.position, peak.value),
            safety_factor=1 / np.maximum(state.utilisation, 1 / MAX_SAFETY_FACTOR),
            extremes={SAFETY_FACTOR: Extreme(1 / max(used.peak, 1 / MAX_SAFETY_FACTOR), weakest)},
        )

    def rescaled(self, material: Material, load: Load) -> "Solution":
        """What a solve would give in a material and at a speed of the same `scaling_family`."""
        if (material, load) == (self.material, self.load):
            return self
        return replace(self, convergence=self.convergence.rescaled(rescale(self.state, material, load)))

    def __repr__(self) -> str:
        peak, count = self.peak, len(self.warnings)
        error = "" if peak.error is None else f" ± {peak.error / 1e6:.4g}"
        return (
            f"<Solution in {self.material.name} at {self.load.speed / RPM:.0f} rpm: "
            f"peak {peak.value / 1e6:.4g}{error} MPa ({peak.status}), {count} warning{'s' * (count != 1)}>"
        )
