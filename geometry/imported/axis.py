"""The axis of a wheel, found from its shape: every normal of a surface of revolution meets it.

That makes the search a linear fit to the normals' lines (Pottmann and Randrup, Computing 60, 1998).
"""

import numpy as np

from ...core.arrays import Flags, Floats
from ...core.cylindrical import angles_of
from ...core.triangles import unit_vectors
from ..solid import as_point
from .circles import fitted_to_circles
from .placement import Placement
from .skin import Skin

MAX_PATCHES_TRIED = 40
MAX_AXES_TRIED = 6
MAX_FACET_ANGLE = np.radians(50)
OFF_CENTRE = 0.05  # of the outer radius: a body whose centroid lies further from the axis is no whole wheel
OUTLINE = 0.8  # of the outer radius: what lies further out belongs to the outline
MAX_RIM_GAP = np.radians(150)  # three lobes pass; the two ends of a long sector do not
FLAT_FACE_WEIGHT = 0.05  # a flat face fits every axis square to it, so it says little


def likely_axes(skin: Skin) -> list[Placement]:
    """Axes about which some of the surface is revolved, the best supported first."""
    probes, centroid = skin.probes, skin.centroid
    largest = np.argsort(-np.bincount(probes.patches, probes.areas))[:MAX_PATCHES_TRIED]
    guesses = [Placement.through(centroid, direction) for direction in (*np.eye(3)[::-1], *_principal_axes(skin))]
    guesses += [_fitted(skin, probes.patches == patch) for patch in largest if (probes.patches == patch).sum() > 5]
    axes: list[Placement] = []
    for guess in sorted(guesses, key=lambda axis: -revolved_area(skin, axis)):
        if not any(_same_line(skin, guess, known, 1e-6) for known in axes):
            axes.append(guess)
    return axes


def revolved_area(skin: Skin, axis: Placement) -> float:
    """The area revolved about an axis, counting most what faces towards or away from it."""
    radial, tangential = _normal_components(skin, axis)
    fits = np.exp(-((tangential / skin.slack) ** 2))
    patches, areas = skin.probes.patches, skin.probes.areas
    fits *= (np.bincount(patches, areas * fits) / np.maximum(np.bincount(patches, areas), 1e-300))[patches]
    return float(areas @ (fits * (np.abs(radial) + FLAT_FACE_WEIGHT)))


def eccentricity(skin: Skin, axis: Placement) -> float:
    """The centroid's distance from the axis, over the outer radius."""
    return float(axis.distance(skin.centroid) / axis.distance(skin.points).max())


def whole_wheel_axis(skin: Skin) -> Placement | None:
    """The axis of a body that is round and balanced about it; None for one that is not, such as a sector."""
    centred = [axis for axis in likely_axes(skin) if eccentricity(skin, axis) < OFF_CENTRE]
    best = next((axis for axis in centred[:MAX_AXES_TRIED] if _is_round(skin.placed(axis))), None)
    if best is None:
        return None
    for _ in range(2):
        fitting = np.abs(_normal_components(skin, best)[1]) < skin.slack
        better = _fitted(skin, fitting) if fitting.sum() > 5 else best
        if _same_line(skin, better, best, 0.01) and revolved_area(skin, better) > revolved_area(skin, best):
            best = better
    if skin.from_cad:
        return tidied(skin, best, 1e-7)
    exact = fitted_to_circles(skin, best)
    return tidied(skin, exact, 0.05 * skin.slack if exact is best else 1e-5)


def tidied(skin: Skin, axis: Placement, tolerance: float) -> Placement:
    """Rounded to a coordinate direction and to the file's origin, where it is within the fit's error of them."""
    direction = np.where(np.abs(axis.axis) < tolerance, 0.0, axis.axis)
    near_body = axis.to_file(axis.from_file(skin.points.mean(axis=0)) * (0, 0, 1))
    line = Placement.through(near_body, direction)
    origin = np.where(np.abs(line.origin) < tolerance * skin.size, 0.0, line.origin)
    return Placement(line.axis, as_point(origin))


def covers_the_circle(skin: Skin, share: float = 1.0) -> bool:
    """Whether at some radius a curved surface of revolution runs round most of this share of the circle."""
    curved, bands = _curved_round_axis(skin), (20 * skin.radii.mean(axis=1) / skin.radii.max()).astype(np.int64)
    return any(skin.arc(curved & (bands >= band) & (bands <= band + 1)) > 0.6 * share for band in range(20))


def has_round_outline(skin: Skin) -> bool:
    """Whether it keeps far from z all round, or is a turned rim with scallops of any depth."""
    return skin.arc(skin.side_radii.min(axis=1) > OUTLINE * skin.radii.max()) > 0.99 or _has_rim_all_round(skin)


def _is_round(skin: Skin) -> bool:
    return covers_the_circle(skin) or _has_rim_all_round(skin)


def _has_rim_all_round(skin: Skin) -> bool:
    outermost = (skin.polar_normals[:, 0] > 0) & (skin.radii.min(axis=1) > OUTLINE * skin.radii.max())
    angles = np.sort(angles_of(skin.centres[_curved_round_axis(skin) & outermost]))
    return len(angles) > 0 and bool(np.diff(angles, append=angles[0] + 2 * np.pi).max() < MAX_RIM_GAP)


def _curved_round_axis(skin: Skin) -> Flags:
    # Scattered triangles fit any axis by chance, so only patches that fit throughout count.
    curved = (skin.patch_means(skin.revolved()) > 0.8)[skin.patches] & (np.abs(skin.polar_normals[:, 0]) > 0.05)
    curved[curved] = np.ptp(skin.angles(curved), axis=1) < MAX_FACET_ANGLE
    return curved


def _normal_components(skin: Skin, axis: Placement) -> tuple[Floats, Floats]:
    """Radial and tangential components of the probes' normals."""
    around = unit_vectors(np.cross(axis.axis, skin.probes.points - axis.origin))
    normals = skin.probes.normals
    return np.einsum("ij,ij->i", normals, np.cross(around, axis.axis)), np.einsum("ij,ij->i", normals, around)


def _fitted(skin: Skin, chosen: Flags) -> Placement:
    """The turn a × x + b that moves the chosen probes least along their normals (Pottmann and Randrup's fit)."""
    points, normals, areas = skin.probes.points[chosen], skin.probes.normals[chosen], skin.probes.areas[chosen]
    middle = points.mean(axis=0)
    lines = np.hstack([np.cross(points - middle, normals), normals])
    moments = lines.T @ (lines * areas[:, None])
    shift = -np.linalg.pinv(moments[3:, 3:], rcond=1e-9) @ moments[3:, :3]
    direction = np.linalg.eigh(moments[:3, :3] + moments[:3, 3:] @ shift)[1][:, 0]
    return Placement.through(middle + np.cross(direction, shift @ direction), direction)


def _principal_axes(skin: Skin) -> Floats:
    corners = skin.corners - skin.centroid
    volumes = np.linalg.det(corners)
    vectors = np.concatenate([corners, corners.sum(axis=1, keepdims=True)], axis=1)
    return np.linalg.eigh(np.einsum("t,tki,tkj->ij", volumes, vectors, vectors, optimize=True))[1].T


def _same_line(skin: Skin, first: Placement, second: Placement, tolerance: float) -> bool:
    if abs(np.dot(first.axis, second.axis)) < 1 - tolerance or first.tilt(second.axis) >= tolerance:
        return False
    near_body = first.to_file(first.from_file(skin.points[0]) * (0, 0, 1))
    return float(second.distance(near_body)) < tolerance * skin.size
