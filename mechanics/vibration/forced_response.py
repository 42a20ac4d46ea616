"""The steady response of one mode to the pressure wave of one order.

A lightly damped mode near resonance responds alone, as one degree of freedom (Ewins, Modal Testing, chapter 2).
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Floats
from ...core.cylindrical import angles_of, polar_components, radii_of
from ...fem.elements.hooke import HookesLaw
from ...fem.elements.mapping import map_mesh
from ...fem.elements.surface import SurfaceQuadrature, surface_quadrature
from ...fem.recovery import NodalAveraging, corner_fields
from ...fem.tensors import von_mises
from ...geometry.solid_mesh import Region, SolidMesh
from ..model import WheelModel
from .branches import Branch
from .classification import RIM_ZONE

ROUNDING = 1e-9  # in a normal: a face edge-on to a direction, as a flat blade's top is, belongs to neither side


class ForcedResponse:
    """The wave presses on each disc and across the blades. Their phases are unknown, so their effects are added."""

    def __init__(self, model: WheelModel, pressure: float, damping: float) -> None:
        self.pressure, self._damping, self._supports = pressure, damping, model.supports
        self._mesh = map_mesh(model.body)
        self._hooke = HookesLaw(self._mesh, model.material_field().elasticity)
        self._averaging = NodalAveraging(self._mesh, self._supports, model.groups)
        self._walls = loaded_walls(model.mesh)
        self._inner_radius = RIM_ZONE * radii_of(self._mesh.points).max()

    def response(self, branch: Branch, order: int, speed: float) -> tuple[Floats, float]:
        """The amplitude of von Mises stress on each side of a node, and the largest amplitude of displacement."""
        shapes = branch.shapes.astype(complex)
        if (order - branch.wave) % self._supports.sectors:
            shapes = shapes.conj()  # the same mode, travelling the other way
        stresses = np.array([self._stress(shape, order) for shape in shapes])
        squares, forced = np.maximum(branch.squares_at(speed), 0), order * speed
        stiffness = squares - forced**2 + 2j * self._damping * np.sqrt(squares) * forced
        stress, motion = np.zeros(stresses.shape[1]), np.zeros(shapes.shape[1])
        for wall in self._walls:
            amounts = np.array([self._modal_force(wall, shape, order) for shape in shapes]) / stiffness
            stress += _over_a_cycle(von_mises, np.tensordot(amounts, stresses, axes=1))
            motion += _over_a_cycle(lambda u: np.linalg.norm(u, axis=1), np.tensordot(amounts, shapes, axes=1))
        return stress, float(motion.max())

    def _modal_force(self, wall: SurfaceQuadrature, shape: NDArray, order: int) -> complex:
        wave = np.exp(1j * order * angles_of(wall.points))
        pressure = self.pressure * wave * (radii_of(wall.points) >= self._inner_radius)
        return complex(-(wall.weights * pressure * (wall.interpolate(shape).conj() * wall.normals).sum(axis=-1)).sum())

    def _stress(self, shape: NDArray, order: int) -> NDArray:
        """(sides, 6), averaged across the cuts with the wave's phase."""
        real, imaginary = (
            corner_fields(self._mesh, self._hooke, part, None)[1] for part in (np.real(shape), np.imag(shape))
        )
        return self._averaging.average(real + 1j * imaginary, np.exp(2j * np.pi * order / self._supports.sectors))


def loaded_walls(mesh: SolidMesh) -> Sequence[SurfaceQuadrature]:
    """The passage's two walls and one side of the blades; of a part with no passage, one face."""
    rule = surface_quadrature(mesh.points, mesh.faces)
    normals, centres = rule.normals.mean(axis=1), rule.points.mean(axis=1)
    _, forward, upward = polar_components(centres, normals).T
    is_blade = mesh.face_regions == Region.BLADE
    discs = mesh.face_wetted & ~is_blade
    sides = [discs & (upward > ROUNDING), discs & (upward < -ROUNDING), is_blade & (forward > ROUNDING)]
    walls = sides if discs.any() else [upward > 0.1]
    return [surface_quadrature(mesh.points, mesh.faces[wall]) for wall in walls if wall.any()]


def _over_a_cycle(norm: Callable[[Floats], Floats], amplitudes: NDArray) -> Floats:
    """The largest value of a quadratic norm of Re(a e^(iωt))."""
    first, second = np.real(amplitudes), np.imag(amplitudes)
    real, imaginary, both = (norm(part) ** 2 for part in (first, second, first + second))
    return np.sqrt((real + imaginary + np.hypot(real - imaginary, both - real - imaginary)) / 2)
