"""A wheel with twisted blades after erosion."""

from dataclasses import replace

import numpy as np

from ...core.arrays import Floats
from ...core.errors import located
from ..generated.erosion import WORN, check_wear
from ..generated.limits import MIN_THICKNESS
from .blades.loft import SIDE_STEPS, BladeSurface
from .defaults import SHROUD_SHARES
from .impeller import TwistedImpeller
from .joining import LoftedBlades, join

THICKNESSES = ("hub_disc_thickness", "hub_disc_rim_thickness", *SHROUD_SHARES)
LEAST_LEFT = 0.25  # of a blade's thickness; its edges keep their length, and would be too sharp to mesh
SMOOTHING = 0.03  # of a blade's side


def eroded(new: TwistedImpeller, blading: LoftedBlades) -> TwistedImpeller:
    """The flow walls recede and the discs' backs stay. An open wheel's blade tips stay too."""
    keys, depth = new.dimensions, new.dimensions.erosion.on_discs
    thicknesses = {key: getattr(keys, key) for key in THICKNESSES if getattr(keys, key)}
    check_wear("discs", depth, min(thicknesses.values()) - MIN_THICKNESS * new.outer_diameter)
    worn = replace(
        blading,
        hub=blading.hub.offset(-depth),
        tip=blading.tip.offset(depth) if new.is_closed else blading.tip,
        surfaces=tuple(_thinned(surface, keys.erosion.on_blades) for surface in blading.surfaces),
    )
    with located(WORN):
        wheel = join(keys.model_copy(update={key: value - depth for key, value in thicknesses.items()}), worn)
    return replace(wheel, dimensions=keys, blade_thickness=new.blade_thickness)


def _thinned(surface: BladeSurface, depth: float) -> BladeSurface:
    """Both sides move towards the camber. A round edge narrows in the same ratio as the blade beside it."""
    from scipy.interpolate import make_interp_spline

    halves = _half_thicknesses(surface)
    check_wear("blades", depth, (1 - LEAST_LEFT) * float(halves.min()))
    grid = surface.sections(surface.samples)
    worn = grid - (depth / halves)[..., None] * (grid - grid[::-1]) / 2
    return replace(surface, sections=make_interp_spline(surface.samples, worn))


def _half_thicknesses(surface: BladeSurface) -> Floats:
    """(samples, sections), along the camber surface's normal."""
    from scipy.ndimage import gaussian_filter1d

    u = np.abs(surface.samples).clip(surface.nose, 1 - surface.nose if surface.tail_thickness else 1)
    u, v = np.meshgrid(u, surface.spans, indexing="ij")
    (one, outward, _), (other, opposite, _) = surface.frame(u, v), surface.frame(-u, v)
    across = outward - opposite
    halves = np.abs(((one - other) * across).sum(axis=-1)) / np.linalg.norm(across, axis=-1) / 2
    return gaussian_filter1d(halves, SMOOTHING * SIDE_STEPS, axis=0, mode="nearest")
