"""Nodal diameters of a shape that no cyclic tie has labelled, from its Fourier series round rings of the wheel."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array

from ...core.arrays import Floats, Integers
from ...core.cylindrical import polar_components
from ...fem.elements.quadrature import GAUSS
from ...geometry.jacobians import cell_volumes
from ...geometry.solid_mesh import SolidMesh

RADII, HEIGHTS, ANGLES = 12, 8, 512
HARMONICS = np.fft.fftfreq(ANGLES, 1 / ANGLES).round().astype(np.int64)
MAX_HARMONIC = 100  # beyond it a first mesh shows only its own elements
MIN_BLADING_POWER = 0.01  # the power of a harmonic of the metal itself, over that of its mean
FUNDAMENTAL_SHARE = 0.1  # of the strongest harmonic's power


def aliased_diameters(harmonics: Integers | int, repeats: int | None) -> Integers:
    """The nodal diameters d that a wave of E lobes drives on z blades: E = m z ± d."""
    if repeats is None:
        return np.abs(harmonics)
    return np.minimum(np.mod(harmonics, repeats), np.mod(np.negative(harmonics), repeats))


class CircumferentialHarmonics:
    """Overlapping rings that fill the meridional section, each cut into even steps of angle."""

    def __init__(self, mesh: SolidMesh) -> None:
        self._mesh = mesh
        x, y, z = (GAUSS.values @ mesh.points[mesh.cells]).reshape(-1, 3).T
        volumes = np.repeat(cell_volumes(mesh.points, mesh.cells) / 4, 4)
        steps = np.round(np.arctan2(y, x) / (2 * np.pi) * ANGLES).astype(np.int64) % ANGLES
        (radii, outward), (heights, upward) = _hats(np.hypot(x, y), RADII), _hats(z, HEIGHTS)
        bins = (radii[:, None] * HEIGHTS + heights) * ANGLES + steps
        weights, points = outward[:, None] * upward * volumes, np.arange(len(x))
        places = bins.ravel(), np.tile(points, 4)
        gather = coo_array((weights.ravel(), places), shape=(RADII * HEIGHTS * ANGLES, len(x))).tocsr()
        places = np.repeat(points, 10), np.repeat(mesh.cells, 4, axis=0).ravel()
        values = np.tile(GAUSS.values.ravel(), len(mesh.cells))
        self._sums = gather @ coo_array((values, places), shape=(len(x), len(mesh.points))).tocsr()
        self._volumes = np.maximum(gather.sum(axis=1).reshape(-1, ANGLES).sum(axis=1), np.finfo(float).tiny)

    def shares(self, shape: NDArray, wave: int, repeats: int | None) -> Floats:
        """How a shape of one of the mesh's waves divides among 0, 1, 2, ... nodal diameters."""
        power = self._power(polar_components(self._mesh.points, shape))
        possible = ((HARMONICS - wave) % self._mesh.sectors == 0) & (np.abs(HARMONICS) <= MAX_HARMONIC)
        shares = np.bincount(aliased_diameters(HARMONICS[possible], repeats), power[possible])
        return shares / shares.sum()

    def blade_count(self) -> int | None:
        """How often the metal of a whole wheel repeats; None if it is nearly a body of revolution."""
        power = self._power(np.ones((len(self._mesh.points), 1)))
        power = power[2 : MAX_HARMONIC + 1] / power[0]
        clear = np.flatnonzero(power >= max(MIN_BLADING_POWER, FUNDAMENTAL_SHARE * power.max()))
        return int(clear[0]) + 2 if len(clear) else None

    def _power(self, field: NDArray) -> Floats:
        series = np.fft.fft((self._sums @ field).reshape(len(self._volumes), ANGLES, -1), axis=1)
        return (1 / self._volumes) @ (np.abs(series) ** 2).sum(axis=2)


def _hats(values: Floats, count: int) -> tuple[Integers, Floats]:
    """Each value's two nearest of `count` even stations, and its share in them; both (2, values)."""
    places = (values - values.min()) / np.ptp(values) * (count - 1)
    lower = np.minimum(places.astype(np.int64), count - 2)
    return np.stack([lower, lower + 1]), np.stack([lower + 1 - places, places - lower])
