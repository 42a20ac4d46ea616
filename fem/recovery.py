"""Nodal stress as CalculiX finds it: extrapolated from the four Gauss points, then averaged over the elements."""

import numpy as np

from ..inputs.arrays import Floats, Integers
from .constraints import sector_turn, split_ties
from .element import CORNERS_TO_NODES, GAUSS, GAUSS_TO_CORNERS
from .hooke import Hooke, strain_of
from .mapping import CHUNK, MappedMesh
from .model import Supports
from .solution import GroupStress
from .sums import sum_by
from .tensors import turn_about_z, turn_stress, von_mises
from .threads import chunks, in_parallel


def corner_fields(
    mesh: MappedMesh, hooke: Hooke, displacement: Floats, initial: Floats | None
) -> tuple[Floats, Floats]:
    """Elastic strain and stress at the corners of every element, each (elements, 4, 6)."""
    strains, stresses = np.empty((len(mesh.cells), 4, 6)), np.empty((len(mesh.cells), 4, 6))

    def extrapolate(chunk: slice) -> None:
        strain = strain_of(mesh.gradients(chunk, GAUSS)[0], displacement.take(mesh.cells[chunk], axis=0))
        if initial is not None:
            strain -= initial[chunk]
        strains[chunk] = GAUSS_TO_CORNERS @ strain
        stresses[chunk] = GAUSS_TO_CORNERS @ hooke.stress(chunk, strain)

    in_parallel(extrapolate, chunks(len(mesh.cells), CHUNK))
    return strains, stresses


class Averaging:
    """Has a row for each node and each group of elements that touches it, and knows which rows are tied."""

    def __init__(self, mesh: MappedMesh, supports: Supports, groups: Integers | None) -> None:
        self._node_count, self._supports = len(mesh.points), supports
        names, numbers = np.unique(np.zeros(1, np.int64) if groups is None else groups, return_inverse=True)
        keys = mesh.cells * len(names) + numbers[:, None]
        used = np.zeros((self._node_count, len(names)), bool)
        used.ravel()[keys] = True
        row_of = np.cumsum(used).reshape(used.shape) - 1
        self.nodes, group_numbers = np.nonzero(used)
        self.groups = names[group_numbers]
        self._rows = row_of.ravel()[keys].ravel()
        first, second, on_axis = split_ties(supports)
        both = used[first] & used[second]
        self._first, self._second = row_of[first][both], row_of[second][both]
        self._on_axis = row_of[on_axis][used[on_axis]]
        self._counts = self._across_ties(np.add, np.bincount(self._rows))

    def average(self, corner_stress: Floats) -> GroupStress:
        at_nodes = np.empty((6, len(corner_stress), 10))
        equivalent = np.empty((len(corner_stress), 10))

        def interpolate(chunk: slice) -> None:
            at_nodes[:, chunk] = np.ascontiguousarray(corner_stress[chunk].transpose(2, 0, 1)) @ CORNERS_TO_NODES.T
            equivalent[chunk] = von_mises(np.moveaxis(at_nodes[:, chunk], 0, -1))

        in_parallel(interpolate, chunks(len(corner_stress), CHUNK))
        sums = sum_by(self._rows, at_nodes.reshape(6, -1).T)
        turn = sector_turn(self._supports)
        sums[self._first] += turn_stress(sums[self._second], turn.T)
        sums[self._second] = turn_stress(sums[self._first], turn)
        angles = 2 * np.pi * np.arange(self._supports.sectors) / self._supports.sectors
        sums[self._on_axis] = np.mean([turn_stress(sums[self._on_axis], turn_about_z(a)) for a in angles], axis=0)
        spread = self._extreme(np.maximum, equivalent, 0.0) - self._extreme(np.minimum, equivalent, np.inf)
        return GroupStress(self.nodes, self.groups, sums / self._counts[:, None], spread)

    def worst_side(self, averaged: GroupStress) -> tuple[Floats, Floats]:
        """Stress and spread by node, from the group with the highest von Mises stress there."""
        rows: Integers | slice = slice(None)
        if (self.groups != self.groups[0]).any():
            order = np.lexsort((von_mises(averaged.stress), self.nodes))
            rows = order[np.append(np.diff(self.nodes) > 0, True)]
        stress, spread = np.zeros((self._node_count, 6)), np.zeros(self._node_count)
        stress[self.nodes[rows]], spread[self.nodes[rows]] = averaged.stress[rows], averaged.spread[rows]
        return stress, spread

    def _extreme(self, choose: np.ufunc, values: Floats, start: float) -> Floats:
        extremes = np.full(len(self.nodes), start)
        choose.at(extremes, self._rows, values.ravel())
        return self._across_ties(choose, extremes)

    def _across_ties(self, combine: np.ufunc, values: np.ndarray) -> np.ndarray:
        values[self._first] = values[self._second] = combine(values[self._first], values[self._second])
        return values
