"""What `solve_modes` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..core.arrays import Floats
from ..core.cylindrical import sector_rotations
from ..core.errors import RomashkaError
from ..geometry.export.grids import pyvista_grid
from ..geometry.sectors import whole_wheel, whole_wheel_nodes
from ..geometry.wheel import WheelMesh
from ..inputs.arguments import Quantity, public_step, quantity, whole_number
from ..inputs.unit_names import RPM
from .validity import as_sentences, displacement_warnings, speed_warnings
from .vibration.branches import Branch
from .vibration.cautions import modal_warnings
from .vibration.crossings import least_separation, unreached_orders
from .vibration.settings import MAX_ORDER
from .vibration.shapes import standing_wave
from .vibration.solving import Vibration

if TYPE_CHECKING:
    import pyvista


@dataclass(frozen=True, eq=False, repr=False)
class ModalSolution:
    """The natural modes of a turning wheel, with stress stiffening and spin softening, as seen on the wheel.

    Attributes
    ----------
    frequencies : dict of int to array
        By the number of nodal diameters: in Hz at the load's speed, rising, each double mode once. An unstable mode
        has 0.
    errors : dict of int to array
        Likewise: by how many Hz the mesh is estimated to make each too high.
    kinds : dict of int to tuple of str
        Likewise: where the wheel moves, such as "disc bending" or "rim panel, shroud".
    separation : float or None
        The least margin, as a share, between one of the `orders` and a mode of its shape over the operating range,
        with the mesh's error allowed for. 0 is a resonance, and None means that no mode within reach is excited.
    mesh : WheelMesh
        The mesh that was solved.
    warnings : tuple of str
        Read them before you act on the numbers: nothing is printed.

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
    >>> load = romashka.Load(speed="14000 rpm")
    >>> modes = romashka.solve_modes(disc, "30ХН2МФА", load, nodal_diameters=[0, 2], count=2)
    >>> {diameters: len(hertz) for diameters, hertz in modes.frequencies.items()}
    {0: 2, 2: 2}
    """

    vibration: Vibration

    @property
    def mesh(self) -> WheelMesh:
        return self.vibration.state.mesh

    @property
    def frequencies(self) -> dict[int, Floats]:
        return self.frequencies_at(self.vibration.settings.rated)

    @property
    def errors(self) -> dict[int, Floats]:
        return {d: np.array([hertz * one.error for hertz, one in modes]) for d, modes in self._rated_modes().items()}

    @property
    def kinds(self) -> dict[int, tuple[str, ...]]:
        return {diameters: tuple(one.kind for _, one in modes) for diameters, modes in self._rated_modes().items()}

    @property
    def separation(self) -> float | None:
        vibration = self.vibration
        if not vibration.settings.orders:
            return None
        if orders := unreached_orders(vibration):
            raise RomashkaError(
                f"the modes found do not reach order {orders[0]}, so the separation is not known; "
                "leave modes.count out, solve the nodal diameters that it drives, or drop the highest orders."
            )
        return least_separation(vibration)

    @property
    def warnings(self) -> tuple[str, ...]:
        state = self.vibration.state
        own = as_sentences(*speed_warnings(state), *displacement_warnings(state), *modal_warnings(self.vibration))
        return (*self.mesh.wheel.warnings, *state.warnings, *own)

    @public_step
    def frequencies_at(self, speed: Quantity) -> dict[int, Floats]:
        """As `frequencies`, at another speed.

        Parameters
        ----------
        speed : str or float
            The load's, or one of the `speeds` that `solve_modes` was given, in rad/s.

        Examples
        --------
        >>> import romashka
        >>> _ = romashka.examples("examples")
        >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
        >>> load = romashka.Load(speed="14000 rpm")
        >>> modes = romashka.solve_modes(disc, "30ХН2МФА", load, nodal_diameters=[2], count=1, speeds=["0 rpm"])
        >>> bool(modes.frequencies_at("0 rpm")[2] < modes.frequencies[2])
        True
        """
        settings, wanted = self.vibration.settings, quantity("speed", speed, "rpm", 0)
        solved = dict.fromkeys((settings.rated, *settings.listed))
        if not (same := [one for one in solved if abs(one - wanted) <= 1e-9 * wanted]):
            known = ", ".join(f"{one / RPM:.6g}" for one in solved)
            raise RomashkaError(f"the modes were found at {known} rpm; add {wanted / RPM:.6g} rpm to `speeds`.")
        return {
            diameters: np.array([hertz for hertz, _ in self.vibration.modes_at(same[0], diameters)])
            for diameters in self.vibration.wanted
        }

    @public_step
    def to_pyvista(self, nodal_diameters: int, number: int = 1) -> "pyvista.UnstructuredGrid":
        """One mode on the whole wheel as pyvista's grid, in millimetres.

        Its arrays are the vector "shape" and its size "amplitude", which is at most 1.

        Parameters
        ----------
        nodal_diameters : int
            A key of `frequencies`.
        number : int
            Of the mode among those, from 1.

        Examples
        --------
        >>> import romashka
        >>> _ = romashka.examples("examples")
        >>> disc = romashka.Wheel.from_file("examples/data/disc.step")
        >>> load = romashka.Load(speed="14000 rpm")
        >>> grid = romashka.solve_modes(disc, "30ХН2МФА", load, nodal_diameters=[2], count=1).to_pyvista(2)
        >>> round(float(grid["amplitude"].max()), 6)
        1.0
        """
        modes = self._rated_modes()
        found = [diameters for diameters, own in modes.items() if own]
        if (nodal_diameters := whole_number("nodal_diameters", nodal_diameters, 0, MAX_ORDER)) not in found:
            raise RomashkaError(f"nodal_diameters: no mode with {nodal_diameters} was found; choose from {found}.")
        branch = modes[nodal_diameters][whole_number("number", number, 1, len(modes[nodal_diameters])) - 1][1]
        mesh, grid = self.mesh, pyvista_grid(whole_wheel(self.mesh))
        shape = np.empty((grid.n_points, 3))
        motion = standing_wave(branch.shapes[0], branch.wave, mesh.sectors)
        shape[whole_wheel_nodes(mesh)] = motion @ sector_rotations(mesh.sectors).swapaxes(1, 2)
        grid.point_data["amplitude"], grid.point_data["shape"] = np.linalg.norm(shape, axis=1), shape
        grid.point_data.active_vectors_name, grid.point_data.active_scalars_name = "shape", "amplitude"
        return grid

    def _rated_modes(self) -> dict[int, list[tuple[float, Branch]]]:
        vibration = self.vibration
        return {diameters: vibration.modes_at(vibration.settings.rated, diameters) for diameters in vibration.wanted}

    def __repr__(self) -> str:
        state, lowest = self.vibration.state, [f"{d} ND {f[0]:.0f} Hz" for d, f in self.frequencies.items() if len(f)]
        return (
            f"<ModalSolution in {state.material.name} at {state.model.load.speed / RPM:.0f} rpm: {', '.join(lowest)}>"
        )
