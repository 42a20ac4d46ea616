"""The modes of one wave over all speeds, each followed by its shape."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from ...core.arrays import Floats
from .eigen import DavidsonSolver
from .system import HarmonicSystem, ModalSystem


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Modes rise in the reference state. Their shapes are that state's, with unit modal mass over the meshed body."""

    squares: Floats  # (modes, states) in (rad/s)²; not positive where a mode is unstable
    shapes: NDArray  # (modes, nodes, 3)
    errors: Floats  # (modes,): the share by which the mesh is likely to make each frequency too high

    @property
    def hertz(self) -> Floats:
        return in_hertz(self.squares)


def in_hertz(squares: Floats) -> Floats:
    """An unstable mode has no frequency, and gets 0."""
    return np.sqrt(np.maximum(squares, 0.0)) / (2 * np.pi)


class HarmonicSolver:
    """For one nodal diameter of a sector; a whole body has only the wave 0, which holds all its modes."""

    def __init__(self, system: ModalSystem, diameters: int = 0) -> None:
        self._system, self._eigensolver = system, DavidsonSolver(HarmonicSystem(system, diameters))

    def spectrum(self, count: int, *, reach: float = 0.0, most: int = 0, reference: int = 0) -> Spectrum:
        """The lowest `count` elastic modes, or up to `most` of them in order to pass `reach` (rad/s)."""
        count = self._eigensolver.find(count, reach, most)
        basis, states = self._eigensolver.basis, len(self._system.weights)
        solved = [(squares[:count], mixes[:, :count].copy()) for squares, mixes in map(basis.modes, range(states))]
        for state in (*range(reference + 1, states), *range(reference - 1, -1, -1)):
            squares, mixes = solved[state]
            neighbour = solved[state - 1 if state > reference else state + 1][1]
            order = linear_sum_assignment(basis.modal_assurance(neighbour, mixes), maximize=True)[1]
            solved[state] = squares[order], mixes[:, order]
        shapes = self._system.at_nodes(basis.shapes(solved[reference][1]))
        errors = np.array([self._system.error_estimator.frequency_error(shape) for shape in shapes])
        return Spectrum(np.column_stack([squares for squares, _ in solved]), shapes, errors)
