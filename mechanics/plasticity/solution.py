"""What `solve_spin_test` returns."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Flags, Floats, read_only
from ...core.errors import RomashkaError
from ...fem.elements.mapping import gauss_points
from ...fem.elements.quadrature import CORNERS_TO_NODES, GAUSS_TO_CORNERS
from ...fem.tensors import von_mises
from ...geometry.solid import as_point
from ...inputs.arguments import flag, public_step
from ...inputs.unit_names import RPM
from ...materials.hardening import flow_curve
from ...materials.material import is_ductile
from ..fields import PLASTIC_STRAIN, Extreme, WheelFields
from ..grid import fields_grid
from ..loads.shrink_fit import FitContact, bore_surface
from ..solution import Solution
from ..strength.speeds import SpeedRange
from ..strength.yielding import ElasticYielding
from ..validity import LARGE_DISPLACEMENT
from .collapse import Collapse
from .growth import Gauges, Growth
from .history import Aftermath, History

if TYPE_CHECKING:
    import pyvista


@dataclass(frozen=True, eq=False, repr=False)
class SpinTestSolution:
    """A wheel after its spin test: cold, at rest and off any shrink fit. Speeds are in rad/s.

    A brittle or laminated wheel has only `first_failure_speed`. One that collapsed has only the speeds. What a wheel
    does not have is None.

    Attributes
    ----------
    elastic : Solution
        The same mesh, material, load and support, solved without yielding.
    test_speed : float
    first_failure_speed : float or None
        At which a metal begins to yield, or any other material to break.
    limit_speed : float or None
        Of collapse at the yield strength, with no hardening and small strains.
    burst_speed : float or None
        Estimated from the limit speed and the flow curve.
    last_stable_speed : float or None
        None unless the wheel collapsed below the test speed.
    permanent_growth : named tuple (bore, eye, tip) or None
        Of each radius, in m.
    max_plastic_strain : float or None
        The highest equivalent one at any Gauss point, with singular edges left out.
    displacement, residual_stress, plastic_strain : arrays or None
        At the nodes of `elastic.mesh`: (nodes, 3) in m, (nodes, 6) in Pa, and (nodes,).
    warnings : tuple of str
        Read them before you act on the numbers: nothing is printed.

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
    >>> load = romashka.Load(speed="25000 rpm")
    >>> test = romashka.solve_spin_test(disc.mesh(), "30ХН2МФА", load, romashka.Support.free())
    >>> test.first_failure_speed < test.test_speed < test.limit_speed, test.permanent_growth.bore > 0
    (True, True)
    """

    elastic: Solution
    test_speed: float
    collapse: Collapse | None = None
    history: History | None = None

    @cached_property
    def first_failure_speed(self) -> float | None:
        state, samples = self.elastic.state, self.elastic.convergence.samples
        if is_ductile(state.material):
            return ElasticYielding(state, samples).speed_at(1.0)
        return SpeedRange(state, samples.peak).speed_at(1.0)

    @property
    def limit_speed(self) -> float | None:
        return self.collapse and self.collapse.limit_speed

    @property
    def burst_speed(self) -> float | None:
        return self.collapse and self.collapse.burst_speed

    @property
    def last_stable_speed(self) -> float | None:
        return self.history.readings[-1].speed if self.history and self.aftermath is None else None

    @property
    def aftermath(self) -> Aftermath | None:
        return self.history and self.history.aftermath

    @property
    def permanent_growth(self) -> Growth | None:
        return self.aftermath and Gauges(self.elastic.mesh).read(self.aftermath.displacement)

    @property
    def displacement(self) -> Floats | None:
        return self.aftermath and read_only(self.aftermath.displacement)

    @property
    def residual_stress(self) -> Floats | None:
        return self.aftermath and read_only(self.aftermath.stress)

    @cached_property
    def plastic_strain(self) -> Floats | None:
        return self.aftermath and read_only(self._at_nodes(self.aftermath.plastic_strain))

    @property
    def max_plastic_strain(self) -> float | None:
        return self.aftermath and float((self.aftermath.plastic_strain * self._is_regular).max())

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.elastic.warnings, *self.own_warnings)

    @property
    def own_warnings(self) -> list[str]:
        model, warnings = self.elastic.state.model, []
        if self.last_stable_speed is not None:
            warnings.append(
                f"The wheel collapses before {self.test_speed / RPM:.0f} rpm. "
                f"The last stable speed is {self.last_stable_speed / RPM:.0f} rpm; in the next step it bursts, or "
                f"deforms for good by over {100 * LARGE_DISPLACEMENT:g} % of its radius."
            )
        if self.history and len(model.zones) > 1:
            warnings.append(
                "The metals are joined abruptly, along the faces of elements, where `run` grades each joint."
            )
        return warnings

    @property
    def flow_curves(self) -> dict[str, str]:
        """Where each metal's comes from."""
        metals = self.elastic.state.model.metal_nodes if self.history else ()
        return {metal.name: flow_curve(metal).origin for metal, _ in metals}

    @cached_property
    def fit_afterwards(self) -> FitContact | None:
        """A shrink fit's contact when the grown bore is put on the same shaft again."""
        fit = self.elastic.state.response.fit
        if fit is None or self.aftermath is None:
            return None
        opening = bore_surface(self.elastic.mesh, self.elastic.support).opening(self.aftermath.displacement)
        return replace(fit, gap_at_rest=fit.gap_at_rest + opening)

    def place_of(self, at_gauss_points: Floats) -> str | None:
        """In words, where a field is highest; None if it is zero."""
        samples = self.elastic.convergence.samples
        values = samples.read(self._at_nodes(at_gauss_points))
        return samples.place(int(values.argmax())) if values.any() else None

    @cached_property
    def _is_regular(self) -> Flags:
        """(elements, 4): whether each Gauss point lies outside the singular zones."""
        points, outside = gauss_points(self.elastic.state.model.body), True
        for zone in self.elastic.convergence.samples.singularities:
            outside &= zone.clearance(points.reshape(-1, 3), self.elastic.mesh.sectors, zone.distance) >= 0
        return np.broadcast_to(outside, points.size // 3).reshape(-1, 4)

    def _at_nodes(self, at_gauss_points: Floats) -> Floats:
        """A field that is nowhere negative, extrapolated and averaged as stress is."""
        cells = self.elastic.mesh.cells
        values = at_gauss_points @ (CORNERS_TO_NODES @ GAUSS_TO_CORNERS).T
        return np.maximum(np.bincount(cells.ravel(), values.ravel()) / np.bincount(cells.ravel()), 0)

    @public_step
    def to_pyvista(self, whole_wheel: bool = True) -> "pyvista.UnstructuredGrid":
        """As `Solution.to_pyvista`, with the permanent displacement, the residual stress and "plastic_strain_percent".

        Parameters
        ----------
        whole_wheel : bool
            Copy the sector round.

        Examples
        --------
        >>> import romashka
        >>> _ = romashka.examples("examples")
        >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
        >>> load = romashka.Load(speed="25000 rpm")
        >>> grid = romashka.solve_spin_test(disc.mesh(), "30ХН2МФА", load, romashka.Support.free()).to_pyvista()
        >>> bool(grid["plastic_strain_percent"].max() > 0 > grid["hoop_stress_mpa"].min())
        True
        """
        if (fields := self.fields(self.elastic.material.name)) is None:
            raise RomashkaError("this wheel collapsed or cannot yield, so its test leaves no fields; see `elastic`.")
        return fields_grid(fields, flag("whole_wheel", whole_wheel))

    def fields(self, title: str) -> WheelFields | None:
        if (left := self.aftermath) is None:
            return None
        elastic, samples = self.elastic, self.elastic.convergence.samples
        residual = samples.read(von_mises(left.stress))
        strains = samples.read(np.asarray(self.plastic_strain))
        stressed, strained = (as_point(samples.point(int(values.argmax()))) for values in (residual, strains))
        own = left.displacement, left.stress, stressed, float(residual.max()), self.plastic_strain
        highest = Extreme(100 * max(float(strains.max()), self.max_plastic_strain or 0.0), strained)
        return WheelFields(title, elastic.material.name, elastic.mesh, *own, extremes={PLASTIC_STRAIN: highest})

    def __repr__(self) -> str:
        strain = self.max_plastic_strain
        outcome = "collapsed" if self.history else "cannot yield"
        outcome = outcome if strain is None else f"plastic strain {100 * strain:.3g} %"
        return f"<SpinTestSolution in {self.elastic.material.name} to {self.test_speed / RPM:.0f} rpm: {outcome}>"
