"""The steady response of one mode to the pressure wave of one order."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...fem.constraints import sector_turn, split_ties
from ...fem.hooke import Hooke
from ...fem.mapping import map_mesh
from ...fem.model import Supports
from ...fem.recovery import Averaging, corner_fields
from ...fem.surface import SurfaceRule, surface_rule
from ...fem.tensors import turn_stress, von_mises
from ...geometry.wheel_mesh import Region, WheelMesh
from ...inputs.arrays import Floats
from ..loading.model import WheelModel
from ..loading.passage import radii_of
from .branches import Branch
from .case import Excitation
from .kinds import RIM_ZONE


class Forcing:
    """The wave presses on each disc and across the blades. Their phases are unknown, so their effects are added."""

    def __init__(self, model: WheelModel, excitation: Excitation) -> None:
        self._excitation, self._supports = excitation, model.supports
        self._mesh = map_mesh(model.mesh)
        self._hooke = Hooke(self._mesh, model.material_field().elasticity)
        self._averaging = Averaging(self._mesh, Supports(), None)
        self._walls = loaded_walls(model.wheel)
        self._inner_radius = RIM_ZONE * radii_of(self._mesh.points).max()

    @property
    def pressure(self) -> float:
        return self._excitation.pressure

    def response(self, branch: Branch, order: int, speed: float) -> tuple[Floats, float]:
        """The amplitude of von Mises stress at the nodes, and the largest amplitude of displacement."""
        shapes = branch.shapes.astype(complex)
        if (order - branch.wave) % self._supports.sectors:
            shapes = shapes.conj()  # the same mode, travelling the other way
        stresses = np.array([self._stress(shape, order) for shape in shapes])
        squares, forced = np.maximum(branch.squares_at(speed), 0), order * speed
        stiffness = squares - forced**2 + 2j * self._excitation.damping * np.sqrt(squares) * forced
        stress, motion = np.zeros(shapes.shape[1]), np.zeros(shapes.shape[1])
        for wall in self._walls:
            amounts = np.array([self._modal_force(wall, shape, order) for shape in shapes]) / stiffness
            stress += _over_a_cycle(von_mises, np.tensordot(amounts, stresses, axes=1))
            motion += _over_a_cycle(lambda u: np.linalg.norm(u, axis=1), np.tensordot(amounts, shapes, axes=1))
        return stress, float(motion.max())

    def _modal_force(self, wall: SurfaceRule, shape: NDArray, order: int) -> complex:
        wave = np.exp(1j * order * np.arctan2(wall.points[..., 1], wall.points[..., 0]))
        pressure = self.pressure * wave * (radii_of(wall.points) >= self._inner_radius)
        return complex(-(wall.weights * pressure * (wall.interpolate(shape).conj() * wall.normals).sum(axis=-1)).sum())

    def _stress(self, shape: NDArray, order: int) -> NDArray:
        """(nodes, 6), averaged across the cuts with the wave's phase."""
        real, imaginary = (
            self._averaging.worst_side(self._averaging.average(corner_fields(self._mesh, self._hooke, part, None)[1]))[
                0
            ]
            for part in (np.real(shape), np.imag(shape))
        )
        stress: NDArray[Any] = real + 1j * imaginary
        first, second, _ = split_ties(self._supports)
        turn, step = sector_turn(self._supports), np.exp(2j * np.pi * order / self._supports.sectors)
        stress[first] = (stress[first] + turn_stress(stress[second], turn.T) / step) / 2
        stress[second] = step * turn_stress(stress[first], turn)
        return stress


def loaded_walls(mesh: WheelMesh) -> Sequence[SurfaceRule]:
    """The passage's two walls and one side of the blades; of a part with no passage, one face."""
    rule = surface_rule(mesh.points, mesh.faces)
    normals, centres = rule.normals.mean(axis=1), rule.points.mean(axis=1)
    upward, forward = normals[:, 2], np.cross(centres, normals)[:, 2]
    is_blade = mesh.face_regions == Region.BLADE
    discs = mesh.face_wetted & ~is_blade
    walls = [discs & (upward > 0), discs & (upward < 0), is_blade & (forward > 0)] if discs.any() else [upward > 0.1]
    return [surface_rule(mesh.points, mesh.faces[wall]) for wall in walls if wall.any()]


def _over_a_cycle(norm: Callable[[Floats], Floats], amplitudes: NDArray) -> Floats:
    """The largest value of a quadratic norm of Re(a e^(iωt))."""
    first, second = np.real(amplitudes), np.imag(amplitudes)
    real, imaginary, both = (norm(part) ** 2 for part in (first, second, first + second))
    return np.sqrt((real + imaginary + np.hypot(real - imaginary, both - real - imaginary)) / 2)
