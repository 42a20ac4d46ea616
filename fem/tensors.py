"""Symmetric tensors stored as six numbers: xx yy zz xy yz xz."""

import numpy as np

from ..inputs.arrays import Floats

ROWS = np.array([0, 1, 2, 0, 1, 0])
COLUMNS = np.array([0, 1, 2, 1, 2, 2])
COMPONENT = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])  # `six[..., COMPONENT]` is the 3x3 form of a stress
IDENTITY = np.array([1.0, 1.0, 1.0, 0.0, 0.0, 0.0])


def von_mises(stress: Floats) -> Floats:
    """The equivalent stress sqrt(3 J2)."""
    xx, yy, zz, xy, yz, xz = np.moveaxis(stress, -1, 0)
    return np.sqrt(0.5 * ((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) + 3 * (xy**2 + yz**2 + xz**2))


def turn_about_z(angle: float) -> Floats:
    """The 3x3 matrix that turns a vector anticlockwise."""
    cosine, sine = np.cos(angle), np.sin(angle)
    return np.array([[cosine, -sine, 0.0], [sine, cosine, 0.0], [0.0, 0.0, 1.0]])


def turn_stress(stress: Floats, turn: Floats) -> Floats:
    """R S Rᵀ."""
    return (turn @ stress[..., COMPONENT] @ turn.T)[..., ROWS, COLUMNS]
