"""Rotation about z, the axis of every wheel, and cylindrical components. Points are (..., 3) or (..., 2)."""

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats


def rotation_matrix(angle: float) -> Floats:
    """The 3×3 matrix that turns a vector anticlockwise about z."""
    cosine, sine = np.cos(angle), np.sin(angle)
    return np.array([[cosine, -sine, 0.0], [sine, cosine, 0.0], [0.0, 0.0, 1.0]])


def rotate(points: Floats, angle: float) -> Floats:
    """Points or vectors turned anticlockwise about z."""
    width = points.shape[-1]
    return points @ rotation_matrix(angle)[:width, :width].T


def sector_rotations(sectors: int) -> Floats:
    """(sectors, 3, 3): the matrices that take the first sector to each sector."""
    return np.stack([rotation_matrix(2 * np.pi * index / sectors) for index in range(sectors)])


def radii_of(points: Floats) -> Floats:
    return np.hypot(points[..., 0], points[..., 1])


def angles_of(points: Floats) -> Floats:
    """From x, between -π and π. On the axis, where any direction is radial, it is that of x."""
    return np.arctan2(points[..., 1], points[..., 0])


def wrapped(angles: Floats | float) -> Floats:
    """The same directions, between -π and π."""
    return np.add(angles, np.pi) % (2 * np.pi) - np.pi


def meridional(points: Floats) -> Floats:
    """(..., 2) r and z of points in space. Those that have two coordinates are r and z already."""
    return points if points.shape[-1] == 2 else np.stack([radii_of(points), points[..., 2]], axis=-1)


def at_angles(places: Floats, angles: Floats | float) -> Floats:
    """(..., 3) points from their r and z, and their polar angles."""
    radii = places[..., 0]
    return np.stack([radii * np.cos(angles), radii * np.sin(angles), places[..., 1]], axis=-1)


def radial_direction(points: Floats) -> tuple[Floats, Floats]:
    angles = angles_of(points)
    return np.cos(angles), np.sin(angles)


def polar_axes(points: Floats) -> Floats:
    """(..., 3, 3) with the rows radial, tangential and axial."""
    return polar_components(points[..., None, :], np.eye(3)).swapaxes(-1, -2)


def polar_components(points: Floats, vectors: NDArray) -> NDArray:
    """The radial, tangential and axial components of real or complex vectors at points."""
    (cosine, sine), (x, y, z) = radial_direction(points), np.moveaxis(vectors, -1, 0)
    return np.stack(np.broadcast_arrays(x * cosine + y * sine, y * cosine - x * sine, z), axis=-1)


def radial_component(vectors: Floats, points: Floats) -> Floats:
    """Of a displacement, it is the growth of the radius."""
    return polar_components(points, vectors)[..., 0]
