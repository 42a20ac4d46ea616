"""Find the axis and the inlet, and lay the walls from the inlet to the outlet."""

from dataclasses import replace
from itertools import permutations

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import meridional
from ...core.errors import RomashkaError, located
from ..imported.placement import Placement
from ..solid import as_point
from .length_units import METRES, check_diameter
from .meridian import LEAST_RADIUS_RATIO, distinct, ends_of, feet_on
from .written import Curve, WrittenBlade, WrittenPath

MAX_POINTS = 5000
SAME_POINT = 1e-5  # of the diameter
_GOOD_FIT, _LOOSE_FIT = 0.03, 0.15  # of the blade's size
_COLUMNS_CURE = "Check geometry.blading.columns, and that the files are of one wheel, with its axis through the origin."


def placed(written: WrittenPath) -> tuple[WrittenPath, Placement, float]:
    """The path in our frame with its walls in (r, z), that frame, and the outer diameter."""
    _check_counts(written)
    axis = _axis(written)
    path = _turned(written, Placement(as_point(axis)))
    sections = [meridional(section.points) for section in path.blades[0].sections]
    diameter = 2 * max(float(section[:, 0].max()) for section in sections)
    _check_fit(path)
    with located(path.blades[0].sections[0].place):
        check_diameter(diameter, path.unit, path.notes)
    inlet, outlet = np.mean([ends_of(section) for section in sections], axis=0)
    if outlet[0] < LEAST_RADIUS_RATIO * inlet[0]:
        raise RomashkaError(
            f"{path.blades[0].sections[0].place}: this is an axial rotor: the blade's mean radius goes only from "
            f"{inlet[0] * 1e3:.4g} to {outlet[0] * 1e3:.4g} mm. Only radial and mixed-flow wheels can be built."
        )
    hub, shroud = (_with_the_flow(wall, inlet, outlet, diameter) for wall in (path.hub, path.shroud))
    is_flipped, is_swapped = _handing(hub.points, shroud.points, inlet, outlet)
    if is_swapped:
        hub, shroud = shroud, hub
        path.notes.append(f"The hub and the shroud were given the wrong way round; {hub.place} is read as the hub.")
    placement = Placement(as_point(0.0 - axis if is_flipped else axis))
    hub, shroud = (replace(wall, points=wall.points * (1, -1 if is_flipped else 1)) for wall in (hub, shroud))
    return replace(_turned(written, placement), hub=hub, shroud=shroud), placement, diameter


def _check_counts(path: WrittenPath) -> None:
    sections = [section for blade in path.blades for section in blade.sections]
    for curve, least in [(path.hub, 2), (path.shroud, 2), *((section, 8) for section in sections)]:
        count = len(np.unique(curve.points if least > 2 else meridional(curve.points), axis=0))
        if not least <= count <= len(curve.points) <= MAX_POINTS:
            raise RomashkaError(
                f"{curve.place}: it has {count if count < least else len(curve.points):,} points, and needs "
                f"{least} to {MAX_POINTS:,}. Look for a stray line, or export another number of points."
            )
    for blade in path.blades:
        if len(blade.sections) < 2:
            raise RomashkaError(
                f"{blade.sections[0].place}: this is the blade's only section, and it needs one at the hub and one at "
                'the tip. Part sections by blank lines or a "section" column, or name their files by a pattern.'
            )


def _turned(path: WrittenPath, placement: Placement) -> WrittenPath:
    rotation = placement.rotation().round().T

    def wall(curve: Curve) -> Curve:
        return curve if curve.points.shape[1] == 2 else Curve(curve.place, meridional(curve.points @ rotation))

    def section(curve: Curve) -> Curve:
        return Curve(curve.place, curve.points @ rotation, None if curve.corners is None else curve.corners @ rotation)

    blades = [WrittenBlade(blade.name, list(map(section, blade.sections))) for blade in path.blades]
    return replace(path, hub=wall(path.hub), shroud=wall(path.shroud), blades=blades)


def _misfit(wall: Floats, blade: WrittenBlade) -> float:
    """How far from the wall the nearest section lies, as a share of its size."""
    misfits = []
    for section in blade.sections:
        points = meridional(section.points)
        feet = feet_on(wall, points[:: len(points) // 24 + 1])
        misfits.append(np.hypot(feet.height, feet.beyond).mean() / max(np.ptp(points, axis=0).max(), 1e-12))
    return float(min(misfits))


def _axis(written: WrittenPath) -> Floats:
    """That about which the blade lies on the walls."""
    directions = {name: np.eye(3)["xyz".index(name)] for name in written.axes}
    if len(directions) == 1:
        return directions[written.axes]
    paths = {name: _turned(written, Placement(as_point(direction))) for name, direction in directions.items()}
    misfits = {
        name: max(_misfit(wall.points, blade) for wall in (path.hub, path.shroud) for blade in path.blades)
        for name, path in paths.items()
    }
    best, second = sorted(misfits, key=misfits.__getitem__)[:2]
    if misfits[best] > _LOOSE_FIT:
        return directions[written.axes[0]]  # so that the fault is described about the usual axis
    if misfits[second] < 2 * misfits[best] + 1e-3:
        raise RomashkaError(
            f"{written.hub.place}: the blade fits the walls both about {best} and about {second}. "
            "Give the contours as tables of the axial coordinate and r, or name the axis in a BladeGen .inf file."
        )
    return directions[best]


def _check_fit(path: WrittenPath) -> None:
    """Name the cause where a blade is far from a wall, and another reading would put it there."""
    ratios = {
        f"{one} and the contour in {other}": METRES[other] / METRES[one] for one, other in permutations(METRES, 2)
    }
    for blade in path.blades:
        for wall in (path.hub, path.shroud):
            if (misfit := _misfit(wall.points, blade)) < _LOOSE_FIT:
                continue
            fault = f"{wall.place}: the contour lies far from every section of {blade.name}"
            if _misfit(wall.points[:, ::-1], blade) < _GOOD_FIT:
                raise RomashkaError(f"{fault}, but fits with its columns swapped. Head them 'r z', or write z, r.")
            if fits := [units for units, ratio in ratios.items() if _misfit(wall.points * ratio, blade) < _GOOD_FIT]:
                raise RomashkaError(f"{fault}, but fits with the blade in {fits[0]}. Write all the files in one unit.")
            if misfit > 0.5:
                raise RomashkaError(f"{fault}. {_COLUMNS_CURE}")


def _with_the_flow(wall: Curve, inlet: Floats, outlet: Floats, diameter: float) -> Curve:
    points = distinct(wall.points, SAME_POINT * diameter)
    steps = np.diff(points, axis=0)
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    reversals = np.flatnonzero((steps[:-1] * steps[1:]).sum(axis=1) < -0.7)
    if len(reversals) or not len(steps):
        radius = points[reversals[0] + 1 if len(reversals) else 0, 0]
        raise RomashkaError(
            f"{wall.place}: the contour doubles back at r = {radius * 1e3:.4g} mm. Give one line, its points in order."
        )
    first, last = feet_on(points, np.array([inlet, outlet])).along
    return replace(wall, points=points if first < last else points[::-1])


def _handing(hub: Floats, shroud: Floats, inlet: Floats, outlet: Floats) -> tuple[bool, bool]:
    """Whether the inlet is on the -z side, and whether the walls are swapped."""
    ends = np.array([inlet, outlet])
    is_shroud_left = bool((feet_on(hub, ends).height - feet_on(shroud, ends).height).sum() > 0)
    drop = (hub[0, 1] + shroud[0, 1]) / 2 - outlet[1]
    # Between flat walls only their names tell which side the gas comes from.
    is_flipped = bool(drop < 0) if abs(drop) > 0.05 * outlet[0] else not is_shroud_left
    return is_flipped, is_flipped == is_shroud_left
