"""Joining the blades to their discs, with the largest usual fillet that fits."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi

import numpy as np

from ...core.cylindrical import meridional
from ...core.errors import RomashkaError
from ..blading.gas_path import GasPath
from ..generated.design import MAX_DEFAULT_FILLET, SHARP_ROOTS, smaller_fillet_note
from ..generated.dimensions import Dimensions
from ..generated.limits import MIN_FILLET, check_fillet_radius
from ..lengths import round_down, rounded
from . import defaults, limits
from .blades.fillet import HUB, SHROUD, MisfitError
from .blades.loft import BladeSurface
from .blades.strips import BladeShape, shape_blade
from .contour import Contour, Line
from .discs import BackFace, Disc, hub_disc, shroud_disc
from .impeller import TwistedImpeller
from .parting import lay_parting
from .walls import wall_front

SEARCH_STEPS = 7


@dataclass(frozen=True, eq=False)
class LoftedBlades:
    """The blades between the hub's wall and their tips, before there is a disc or a fillet."""

    path: GasPath
    hub: Contour
    tip: Contour
    rim: Line
    surfaces: tuple[BladeSurface, ...]
    count: int
    full_rim: Line  # the discs are laid out to it, so that trimming a wheel changes nothing else

    @cached_property
    def outer_diameter(self) -> float:
        return self._diameter(self.rim)

    @cached_property
    def untrimmed_diameter(self) -> float:
        return self._diameter(self.full_rim)

    @cached_property
    def bare(self) -> tuple[BladeShape, ...]:
        try:
            return self.shaped((0.0, 0.0))
        except MisfitError as misfit:
            raise RomashkaError(
                f"The blades cannot be joined to the walls: {misfit}. Check the contours and the blade angles."
            ) from None

    def shaped(self, radii: tuple[float, float]) -> tuple[BladeShape, ...]:
        return tuple(shape_blade(surface, (self.hub, self.tip), radii, self.rim) for surface in self.surfaces)

    def edge(self, side: int) -> float:
        """The length along a wall at which the blades begin."""
        roots = np.vstack(self.bare[0].toes(side))
        return float((self.hub if side == HUB else self.tip).locate(meridional(roots))[0].min())

    def _diameter(self, rim: Line) -> float:
        return 2 * max(float(wall.at(wall.crossing(rim, wall.length))[0]) for wall in (self.hub, self.tip))


def join(keys: Dimensions, blading: LoftedBlades) -> TwistedImpeller:
    """`keys` has every size but the fillets', the bore's and the lengths ahead of the blades."""
    limits.check_passages(blading.bare, blading.hub, blading.count)
    smallest = MIN_FILLET * blading.outer_diameter
    usual = rounded(defaults.FILLET_RADIUS * blading.untrimmed_diameter)
    radius = usual if keys.fillet_radius is None else keys.fillet_radius
    check_fillet_radius(radius, smallest, np.inf, "")
    try:
        return _joined(keys, blading, radius)
    except MisfitError as misfit:
        cause = str(misfit)
    largest = _largest_fillet(lambda radius: _joined(keys, blading, radius), smallest, radius)
    check_fillet_radius(keys.fillet_radius or 0.0, smallest, largest, cause)
    fitting = max(round_down(MAX_DEFAULT_FILLET * largest), smallest)
    return replace(_joined(keys, blading, fitting), warnings=(smaller_fillet_note(fitting, usual, largest, cause),))


def _largest_fillet(build: Callable[[float], object], low: float, high: float) -> float:
    try:
        build(min(low, high))
    except MisfitError as misfit:
        raise RomashkaError(
            f"The blades leave no room for even the smallest fillet: {misfit}. "
            "Make geometry.blade_count smaller, the blades thinner, or their lean less."
        ) from None
    for _ in range(SEARCH_STEPS):
        middle, is_fit = float(np.sqrt(low * high)), False
        with suppress(MisfitError):
            is_fit = bool(build(middle))
        low, high = (middle, high) if is_fit else (low, middle)
    return low


def _joined(keys: Dimensions, blading: LoftedBlades, radius: float) -> TwistedImpeller:
    is_closed = keys.kind == "closed"
    blades = blading.shaped((radius, radius * is_closed)) if radius else blading.bare
    keys, hub = _with_hub(keys.model_copy(update={"fillet_radius": radius}), blading, blades)
    keys, *shroud = _with_shroud(keys, blading, blades) if is_closed else (keys,)
    discs = tuple(disc.ending_at(blading.rim) for disc in (hub, *shroud))
    return TwistedImpeller(
        dimensions=keys,
        outer_diameter=blading.outer_diameter,
        bore_diameter=keys.bore_diameter or 0.0,
        fillet_radius=radius,
        blade_count=blading.count,
        blade_thickness=float(np.median(blading.bare[0].curves(0).thicknesses)),
        rim=blading.rim,
        tip=blading.tip,
        discs=discs,
        partings=tuple(lay_parting(disc, blades, 2 * pi / blading.count) for disc in discs),
        blades=blades,
        bare_blades=blading.bare,
        gas_path=blading.path,
        full_wheel=keys.full_wheel,
        warnings=() if radius else (SHARP_ROOTS,),
    )


def _with_hub(keys: Dimensions, blading: LoftedBlades, blades: tuple[BladeShape, ...]) -> tuple[Dimensions, Disc]:
    wall, diameter, edge = blading.hub, blading.untrimmed_diameter, blading.edge(HUB)
    toes = np.vstack([toe for blade in blades for toe in blade.toes(HUB)])
    front = wall_front(wall, edge, toes, keys.nose_length, "nose_length", diameter)
    nose = 2 * float(wall.at(np.linspace(front, wall.length, 200))[:, 0].min())
    keys = defaults.with_bore_sizes(defaults.filled(keys, {"nose_length": edge - front}), diameter, nose)
    limits.check_disc_sizes(keys, diameter, nose)
    face = BackFace(
        rim_thickness=keys.hub_disc_rim_thickness or 0.0,
        thickness=keys.hub_disc_thickness or 0.0,
        depth=keys.back_face_depth or 0.0,
        start_radius=(keys.back_face_diameter or 0.0) / 2,
        boss_radius=(keys.boss_diameter or 0.0) / 2,
    )
    return keys, hub_disc(wall, front, blading.full_rim, (keys.bore_diameter or 0.0) / 2, face)


def _with_shroud(keys: Dimensions, blading: LoftedBlades, blades: tuple[BladeShape, ...]) -> tuple[Dimensions, Disc]:
    wall, edge = blading.tip, blading.edge(SHROUD)
    toes = np.vstack([toe for blade in blades for toe in blade.toes(SHROUD)])
    front = wall_front(wall, edge, toes, keys.eye_ring_length, "eye_ring_length", blading.untrimmed_diameter)
    eye, middle, rim = keys.eye_ring_thickness, keys.shroud_thickness, keys.shroud_rim_thickness
    assert eye and middle and rim
    disc = shroud_disc(wall, front, edge, blading.full_rim, (eye, middle, rim))
    return defaults.filled(keys, {"eye_ring_length": edge - front}), disc
