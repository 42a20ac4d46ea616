"""Failure criteria of a ply, on (..., 6) stresses in its own axes.

Each gives a utilisation: the inverse of the factor by which the whole stress can grow before the ply fails.
"""

import numpy as np

from ..inputs.arrays import Floats
from .ply import Ply

_TENSION = ("fibre tension", "matrix tension", "tension across the plies")
_COMPRESSION = ("fibre compression", "matrix compression", "compression across the plies")
_SHEAR = ("in-plane shear", "shear between the plies", "shear between the plies")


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
    return _shares(ply, stress).max(axis=-1)


def failure_mode(ply: Ply, stress: Floats) -> str:
    """In words, the component of one stress that is nearest to its strength."""
    component = int(_shares(ply, stress).argmax())
    return ((_TENSION if stress[component] >= 0 else _COMPRESSION) + _SHEAR)[component]


def _shares(ply: Ply, stress: Floats) -> Floats:
    positive = np.array(ply.tensile_strengths + ply.shear_strengths)
    negative = np.array(ply.compressive_strengths + ply.shear_strengths)
    return np.maximum(stress / positive, -stress / negative)
