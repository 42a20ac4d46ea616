"""A stack of equally thick plies as one solid, and the way back to the stress in each ply.

The solid's in-plane stiffness is a parabola in the depth through the wall (-1 at the first ply, +1 at the last),
chosen to have the stack's A, B and D matrices. So the order of the plies counts, though no ply is meshed.

The plies share their in-plane strain and the stress between them, as in Sun and Li (J. Compos. Mater. 22, 1988), so the
mesh need not follow single plies.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from ...core.arrays import Floats
from ..elasticity import IN_PLANE, OUT_OF_PLANE, exchange_out_of_plane, ply_axes, strain_rotation, stress_rotation
from .ply import Ply

# The parabola of a stack of very few plies would dip below zero; it is flattened to keep this share of the mean.
MIN_STIFFNESS_SHARE = 0.1


@dataclass(frozen=True)
class Stack:
    """Plies with their properties at one temperature. Tensors are in the laminate's axes."""

    ply: Ply
    layup: tuple[float, ...]

    @cached_property
    def angles(self) -> tuple[float, ...]:
        """Each different angle once."""
        return tuple(dict.fromkeys(self.layup))

    def stiffness(self, depth: Floats) -> Floats:
        """(n, 6, 6) at n depths."""
        return exchange_out_of_plane(self._mixed_stiffness(depth))

    def expansion(self, depth: Floats) -> Floats:
        """(n, 6): the solid's free strain for one kelvin."""
        mixed, terms = self._mixed_stiffness(depth), self._terms(self._ply_offsets)
        offset = np.tile(terms[0], (len(depth), 1))
        offset[:, IN_PLANE] = self._polynomials(depth) @ terms[:, IN_PLANE]
        strain = np.empty_like(offset)
        in_plane = -np.linalg.solve(mixed[:, IN_PLANE[:, None], IN_PLANE], offset[:, IN_PLANE, None])
        strain[:, IN_PLANE] = in_plane[..., 0]
        strain[:, OUT_OF_PLANE] = (mixed[:, OUT_OF_PLANE[:, None], IN_PLANE] @ in_plane)[..., 0]
        strain[:, OUT_OF_PLANE] += offset[:, OUT_OF_PLANE]
        return strain

    def ply_stress(self, angle: float, strain: Floats, stress: Floats, heating: float | Floats = 0.0) -> Floats:
        """(n, 6) in the ply's own axes, from the solid's total strain, its stress and its warming in kelvin."""
        index = self.angles.index(angle)
        shared = strain.copy()
        shared[:, OUT_OF_PLANE] = stress[:, OUT_OF_PLANE]
        own = shared @ self._ply_matrices[index].T + np.multiply.outer(heating, self._ply_offsets[index])
        own[:, OUT_OF_PLANE] = stress[:, OUT_OF_PLANE]
        return own @ stress_rotation(ply_axes(angle)).T

    @cached_property
    def order_share(self) -> float:
        """How much of the effect of the plies' order the solid holds: 1 unless they are very few."""
        terms = self._terms(self._ply_matrices)[:, IN_PLANE[:, None], IN_PLANE]
        variation = np.tensordot(legendre.legvander(np.linspace(-1, 1, 41), 2)[:, 1:], terms[1:], axes=1)
        deepest_dip = -np.linalg.eigvals(np.linalg.solve(terms[0], variation)).real.min()
        allowed = 1 - MIN_STIFFNESS_SHARE
        return 1.0 if deepest_dip <= allowed else float(allowed / deepest_dip)

    def _mixed_stiffness(self, depth: Floats) -> Floats:
        terms = self._terms(self._ply_matrices)
        mixed = np.tile(terms[0], (len(depth), 1, 1))
        in_plane = terms[:, IN_PLANE[:, None], IN_PLANE]
        mixed[:, IN_PLANE[:, None], IN_PLANE] = np.tensordot(self._polynomials(depth), in_plane, axes=1)
        return mixed

    def _polynomials(self, depth: Floats) -> Floats:
        values = np.asarray(legendre.legvander(np.clip(depth, -1, 1), 2), float)
        return values * np.array([1.0, self.order_share, self.order_share])

    def _terms(self, by_angle: Floats) -> Floats:
        """The first three Legendre coefficients, over the depth, of a value that each angle has."""
        faces = np.linspace(-1, 1, len(self.layup) + 1)
        by_ply = np.diff([faces / 2, 3 * faces**2 / 4, 5 * (faces**3 - faces) / 4], axis=1)
        return np.tensordot(by_ply @ np.equal.outer(self.layup, self.angles), by_angle, axes=1)

    @cached_property
    def _ply_matrices(self) -> Floats:
        """For each angle: in-plane stress and out-of-plane strain, from the six values that all plies share."""
        rotations = strain_rotation(np.array([ply_axes(angle) for angle in self.angles]))
        return exchange_out_of_plane(rotations.swapaxes(1, 2) @ np.linalg.inv(self.ply.compliance) @ rotations)

    @cached_property
    def _ply_offsets(self) -> Floats:
        """What one kelvin adds to those."""
        own = np.array([*(self.ply.thermal_expansions or (0.0, 0.0, 0.0)), 0.0, 0.0, 0.0])
        free = strain_rotation(np.array([ply_axes(-angle) for angle in self.angles])) @ own
        offsets = -(self._ply_matrices[:, :, IN_PLANE] @ free[:, IN_PLANE, None])[..., 0]
        offsets[:, OUT_OF_PLANE] += free[:, OUT_OF_PLANE]
        return offsets
