"""The ties of a wave with d nodal diameters: each sector repeats the one before it, turned and times e^(2πi d/N).

With them one sector gives every mode of the whole wheel (Thomas, Int. J. Numer. Methods Eng. 14, 1979).
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array

from ...core.arrays import Floats
from ..assembly.constraints import DofMap, held_directions, sector_rotation, split_ties
from ..model import Supports
from ..rigid import rigid_modes

FREE_TOLERANCE = 1e-8  # the square of the share by which a motion may break a support and still be allowed
RIGID_TOLERANCE = 1e-5  # likewise; looser, since the cuts of a given mesh match only to its digits


def phase_step(diameters: int, sectors: int) -> complex | float:
    """A float where neighbours move alike or oppositely: such modes are real, and all others come in pairs."""
    step = np.exp(2j * np.pi * diameters / sectors)
    return float(np.round(step.real)) if 2 * diameters % sectors == 0 else complex(step)


def tie_matrix(unknowns: DofMap, supports: Supports, diameters: int) -> csr_array:
    """The displacements of the cuts' rows, which come first, from the motions that the ties leave free."""
    first, second, on_axis = split_ties(supports)
    leaders, followers = np.r_[first, on_axis], np.r_[second, on_axis]
    moving = unknowns.rows[leaders] >= 0
    leaders, followers = leaders[moving], followers[moving]
    step = phase_step(diameters, supports.sectors) * sector_rotation(supports)
    held_first, held_second = (np.eye(3) - unknowns.transforms[unknowns.transform_of[n]] for n in (leaders, followers))
    penalty = held_first + step.conj().T @ held_second @ step
    penalty[leaders == followers] += (step - np.eye(3)).conj().T @ (step - np.eye(3))
    sizes, axes = np.linalg.eigh(penalty)
    pairs, choices = np.nonzero(sizes < FREE_TOLERANCE)
    motions, apart = axes[pairs, :, choices], (leaders != followers)[pairs]
    nodes, values = np.r_[leaders[pairs], followers[pairs][apart]], np.r_[motions, motions[apart] @ step.T]
    rows = (3 * unknowns.rows[nodes][:, None] + np.arange(3)).ravel()
    columns = np.repeat(np.r_[np.arange(len(pairs)), np.flatnonzero(apart)], 3)
    shape = (3 * len(np.union1d(leaders, followers)), len(pairs))
    return coo_array((values.ravel(), (rows, columns)), shape=shape).tocsr()


def rigid_motions(points: Floats, supports: Supports, diameters: int) -> NDArray:
    """(nodes, 3, motions): those that the supports and this wave's ties allow."""
    offsets = points - points.mean(axis=0) * ([0, 0, 1] if supports.sectors > 1 else 1)
    motions = rigid_modes(offsets / np.abs(offsets).max())
    held, directions = held_directions(supports)
    first, second = np.asarray(supports.ties, np.int64).reshape(-1, 2).T
    step = phase_step(diameters, supports.sectors) * sector_rotation(supports)
    across = (motions[second] - step @ motions[first]) * supports.sectors / np.pi / np.sqrt(max(len(first), 1))
    on_supports = [motions[supports.fixed].reshape(-1, 6), np.einsum("ni,nij->nj", directions, motions[held])]
    breaches = np.concatenate([*on_supports, across.reshape(-1, 6)])
    sizes, mixes = np.linalg.eigh(breaches.conj().T @ breaches)
    return motions @ mixes[:, sizes < RIGID_TOLERANCE]
