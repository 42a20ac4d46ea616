"""Scalar measures of stress tensors, given as rows (xx, yy, zz, xy, yz, xz), in a wheel that spins about z."""

import numpy as np

from ...fem.tensors import von_mises
from ...inputs.arrays import Floats


def principal_stresses(stress: Floats) -> Floats:
    """Three principal stresses a row, the largest first.

    They come from the Lode angle, many times faster than from an eigensolver. Where two of them coincide the
    error is 1e-8 of the von Mises stress.
    """
    mean = stress[..., :3].mean(axis=-1, keepdims=True)
    radius = von_mises(stress)[..., None] / 3
    deviator = np.concatenate([stress[..., :3] - mean, stress[..., 3:]], axis=-1) / np.where(radius > 0, radius, 1)
    xx, yy, zz, xy, yz, xz = np.moveaxis(deviator, -1, 0)
    determinant = xx * yy * zz + 2 * xy * yz * xz - xx * yz**2 - yy * xz**2 - zz * xy**2
    angle = np.arccos(np.clip(determinant / 2, -1, 1))[..., None] / 3
    return mean + 2 * radius * np.cos(angle + np.array([0, -2, 2]) * np.pi / 3)


def radial_stress(stress: Floats, points: Floats) -> Floats:
    """The normal stress along the radius."""
    cosine, sine = _radial_direction(points)
    return _normal_stress(stress, cosine, sine)


def hoop_stress(stress: Floats, points: Floats) -> Floats:
    """The normal stress along the circumference."""
    cosine, sine = _radial_direction(points)
    return _normal_stress(stress, -sine, cosine)


def radial_displacement(displacement: Floats, points: Floats) -> Floats:
    """The growth of the radius."""
    cosine, sine = _radial_direction(points)
    return displacement[..., 0] * cosine + displacement[..., 1] * sine


def _radial_direction(points: Floats) -> tuple[Floats, Floats]:
    """On the axis, where any direction is radial, this gives x."""
    angle = np.arctan2(points[..., 1], points[..., 0])
    return np.cos(angle), np.sin(angle)


def _normal_stress(stress: Floats, along_x: Floats, along_y: Floats) -> Floats:
    return stress[..., 0] * along_x**2 + stress[..., 1] * along_y**2 + 2 * stress[..., 3] * along_x * along_y
