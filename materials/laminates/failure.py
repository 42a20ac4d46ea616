"""Failure criteria of a ply, on (..., 6) stresses in its own axes.

Each gives a utilisation: the inverse of the factor by which the whole stress can grow before the ply fails.

Tsai and Wu's criterion (J. Compos. Mater. 5, 1971) lets the stresses interact; that of maximum stress names the mode.
"""

import numpy as np

from ...core.arrays import Floats
from .ply import Ply


def tsai_wu(ply: Ply, stress: Floats) -> Floats:
    """Tsai-Wu in three dimensions, with the customary interaction terms Fij = -sqrt(Fii Fjj) / 2."""
    tensile, compressive = np.array(ply.tensile_strengths), np.array(ply.compressive_strengths)
    linear = stress[..., :3] @ (1 / tensile - 1 / compressive)
    normal = stress[..., :3] / np.sqrt(tensile * compressive)
    quadratic = ((normal - np.roll(normal, 1, axis=-1)) ** 2).sum(axis=-1) / 2
    quadratic += ((stress[..., 3:] / ply.shear_strengths) ** 2).sum(axis=-1)
    return (linear + np.sqrt(linear**2 + 4 * quadratic)) / 2


def maximum_stress(ply: Ply, stress: Floats) -> Floats:
    """The largest share of its own strength that any component takes."""
    return np.maximum.reduce(list(failure_modes(ply, stress).values()))


def failure_modes(ply: Ply, stress: Floats) -> dict[str, Floats]:
    """The maximum-stress criterion taken apart: each way to fail, with its share; negative where it does not arise."""
    shear = np.abs(stress[..., 3:]) / ply.shear_strengths
    modes = {"in-plane shear": shear[..., 0], "shear between the plies": shear[..., 1:].max(axis=-1)}
    for axis, wording in enumerate(("fibre {}", "matrix {}", "{} across the plies")):
        modes[wording.format("tension")] = stress[..., axis] / ply.tensile_strengths[axis]
        modes[wording.format("compression")] = -stress[..., axis] / ply.compressive_strengths[axis]
    return modes
