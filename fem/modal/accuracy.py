"""How much too high a mesh makes a frequency, judged from the jumps of the mode's stress between elements."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ...core.arrays import Integers
from ..elements.hooke import HookesLaw
from ..elements.mapping import MappedMesh
from ..elements.quadrature import CORNERS_TO_NODES, FINE
from ..recovery import corner_fields, node_sides

_UNIT_MASS = np.einsum("q,qa,qb->ab", FINE.weights, FINE.values, FINE.values) / FINE.weights.sum()
# Averaging at nodes shows less than half of the error. Set on a closed wheel and a disc, against finer meshes.
CALIBRATION = 2.4


class FrequencyErrorEstimator:
    """A squared frequency errs by the share of energy in the stress's own error.

    That error is estimated as by Zienkiewicz and Zhu (Int. J. Numer. Methods Eng. 24, 1987), with no second mesh.
    """

    def __init__(self, mesh: MappedMesh, hooke: HookesLaw, groups: Integers | None) -> None:
        self._mesh, self._hooke = mesh, hooke
        sides, self._rows = node_sides(mesh.cells, len(mesh.points), groups)
        nodes = self._rows.ravel()
        shares = 1 / np.bincount(nodes)[nodes]
        self._average = csr_array((shares, (nodes, np.arange(len(nodes)))), shape=(len(sides.nodes), len(nodes)))
        self._volumes = mesh.weights.sum(axis=1)

    def frequency_error(self, shape: NDArray) -> float:
        """As a share of the frequency, for a real or complex shape (nodes, 3)."""
        parts = (np.real(shape), np.imag(shape)) if np.iscomplexobj(shape) else (shape,)
        error, whole = np.sum([self._energies(part) for part in parts], axis=0)
        return CALIBRATION * float(error / whole) / 2

    def _energies(self, displacement: NDArray) -> tuple[float, float]:
        fields = [CORNERS_TO_NODES @ field for field in corner_fields(self._mesh, self._hooke, displacement, None)]
        jumps = [field - (self._average @ field.reshape(-1, 6))[self._rows] for field in fields]
        return self._work(*jumps), self._work(*fields)

    def _work(self, strain: NDArray, stress: NDArray) -> float:
        return float(self._volumes @ np.einsum("eai,eai->e", strain, _UNIT_MASS @ stress))
