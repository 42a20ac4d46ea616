"""Classical lamination theory for T300/5208, written apart from the product to check it."""

import numpy as np

_COMPLIANCE = np.array([[1 / 181e9, -0.28 / 181e9, 0], [-0.28 / 181e9, 1 / 10.3e9, 0], [0, 0, 1 / 7.17e9]])


def _to_ply(angle):
    """Strain in the ply's axes from strain in the laminate's."""
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    return np.array([[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]])


def _moments(values, thickness):
    faces = np.linspace(-thickness / 2, thickness / 2, len(values) + 1)
    return [np.tensordot(np.diff(faces**power) / power, values, axes=1) for power in (1, 2, 3)]


def abd_matrix(layup, thickness):
    a, b, d = _moments([_to_ply(angle).T @ np.linalg.inv(_COMPLIANCE) @ _to_ply(angle) for angle in layup], thickness)
    return np.block([[a, b], [b, d]])


def thermal_resultants(layup, thickness, expansions):
    """Forces and moments for one kelvin."""
    stresses = [_to_ply(angle).T @ np.linalg.solve(_COMPLIANCE, [*expansions, 0]) for angle in layup]
    return np.concatenate(_moments(stresses, thickness)[:2])
