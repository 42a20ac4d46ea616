"""Stiffness matrices and changes of axes. Tensors are ordered 11 22 33 12 23 13, with engineering shear strains."""

import numpy as np

from ..core.arrays import Floats

IN_PLANE = np.array([0, 1, 3])
OUT_OF_PLANE = np.array([2, 4, 5])
_FIRST = np.array([0, 1, 2, 0, 1, 0])
_SECOND = np.array([0, 1, 2, 1, 2, 2])
_ENGINEERING = np.array([1.0, 1.0, 1.0, 2.0, 2.0, 2.0])

Triple = tuple[float, float, float]


def orthotropic_compliance(moduli: Triple, shear_moduli: Triple, poisson_ratios: Triple) -> Floats:
    """Strain from stress. Shear moduli and Poisson ratios are in the order 12, 23, 13; ν12 = -ε2/ε1 under σ1."""
    compliance = np.diag(1 / np.array([*moduli, *shear_moduli]))
    for first, second, ratio in zip(_FIRST[3:], _SECOND[3:], poisson_ratios, strict=True):
        compliance[first, second] = compliance[second, first] = -ratio / moduli[first]
    return compliance


def isotropic_stiffness(modulus: float | Floats, poisson_ratio: float) -> Floats:
    """Stress from strain: one matrix for each modulus."""
    normal = np.pad(np.ones((3, 3)), (0, 3)) * poisson_ratio / (1 - 2 * poisson_ratio)
    unit = (normal + np.diag(1 / _ENGINEERING)) / (1 + poisson_ratio)
    return np.multiply.outer(modulus, unit)


def stress_rotation(axes: Floats) -> Floats:
    """The (..., 6, 6) matrices that express a stress in new axes, given as the rows of (..., 3, 3)."""
    first, second = axes[..., _FIRST, :], axes[..., _SECOND, :]
    both_ways = first[..., _FIRST] * second[..., _SECOND] + first[..., _SECOND] * second[..., _FIRST]
    return both_ways * _ENGINEERING / 2


def strain_rotation(axes: Floats) -> Floats:
    """Likewise for a strain. Its transpose takes a stress back from the new axes."""
    return _ENGINEERING[:, None] * stress_rotation(axes) / _ENGINEERING


def ply_axes(angle: float) -> Floats:
    """The axes of a ply laid at `angle` degrees from the laminate's axis 1 towards its axis 2."""
    cosine, sine = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    return np.array([[cosine, sine, 0.0], [-sine, cosine, 0.0], [0.0, 0.0, 1.0]])


def exchange_out_of_plane(matrix: Floats) -> Floats:
    """Swap the roles of stress and strain in the components 33, 23 and 13. Doing it twice gives the matrix back.

    Bonded plies share their in-plane strains and their out-of-plane stresses. A stiffness becomes a matrix that
    acts on just those six, so it can be averaged over the plies exactly.
    """
    inner, outer = IN_PLANE[:, None], OUT_OF_PLANE[:, None]
    inverse = np.linalg.inv(matrix[..., outer, OUT_OF_PLANE])
    across = matrix[..., inner, OUT_OF_PLANE] @ inverse
    result = np.empty_like(matrix)
    result[..., inner, IN_PLANE] = matrix[..., inner, IN_PLANE] - across @ matrix[..., outer, IN_PLANE]
    result[..., inner, OUT_OF_PLANE] = across
    result[..., outer, IN_PLANE] = -inverse @ matrix[..., outer, IN_PLANE]
    result[..., outer, OUT_OF_PLANE] = inverse
    return result
