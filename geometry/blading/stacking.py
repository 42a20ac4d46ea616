"""Order a blade's sections from the hub to the tip, and check that they make one blade between the walls."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import wrapped
from ...core.errors import RomashkaError, located
from .frame import SAME_POINT
from .loops import ANGLE_CURE, Loop, loop_of
from .meridian import feet_on
from .written import Curve, WrittenBlade, WrittenPath

MOST_SHORTFALL = 0.15  # of the span
MOST_OVERHANG = 0.03  # of the diameter, past the end of a contour
_TABLE_CURE = "For a table, check the angle in geometry.blading.columns."
_MOST_LEAN = np.tan(np.radians(78))
_POSSIBLE_THICKNESS, _USUAL_THICKNESS = (0.0008, 0.1), (0.003, 0.04)  # of the diameter


@dataclass(frozen=True, eq=False)
class Layer:
    """A section, and how far it lies from the hub towards the shroud along its length: 0 on one and 1 on the other."""

    written: Curve
    loop: Loop
    span: Floats


def stacked(blade: WrittenBlade, path: WrittenPath, diameter: float) -> list[Layer]:
    layers = sorted((_layer(section, path, diameter) for section in blade.sections), key=lambda one: one.span.mean())
    _check_thickness(blade.name, layers, diameter, path.notes)
    for lower, upper in pairwise(layers):
        _check_neighbours(lower, upper, diameter)
    _note_reversal(blade.name, layers[0].loop.angles[2:-2], path.notes)
    return layers


def check_reach(layers: list[Layer]) -> None:
    for layer, wall, shortfall in ((layers[0], "hub", layers[0].span), (layers[-1], "shroud", 1 - layers[-1].span)):
        if shortfall.max() > MOST_SHORTFALL:
            raise RomashkaError(
                f"{layer.written.place}: this section is the nearest to the {wall}, but stops {shortfall.max():.0%} of "
                f"the span short of it at r = {layer.loop.meridian[shortfall.argmax(), 0] * 1e3:.4g} mm; the limit is "
                f"{MOST_SHORTFALL:.0%}. Add the missing sections, or check that the contours belong to this blade."
            )


def covering(wall: Curve, layers: list[Layer], diameter: float, notes: list[str]) -> Floats:
    """The wall, run straight on where it ends just before the sections beside it do."""
    points = wall.points
    beyond = feet_on(points, np.vstack([layer.loop.meridian for layer in layers])).beyond
    for end, inner, overhang in ((0, 1, -beyond.min()), (-1, -2, beyond.max())):
        edge = "trailing" if end else "leading"
        fault = f"{wall.place}: the contour ends {overhang * 1e3:.3g} mm short of the blade's {edge} edge"
        if overhang > MOST_OVERHANG * diameter:
            raise RomashkaError(f"{fault}. Extend it past the blade.")
        if overhang > layers[0].loop.thickness:  # the corner of an edge often passes the end by less
            notes.append(f"{fault}, and is run straight on to it.")
        if overhang > 10 * SAME_POINT * diameter:
            step = points[end] - points[inner]
            added = points[end] + overhang * step / np.linalg.norm(step)
            points = np.vstack([points, added] if end else [added, points])
    return points


def _layer(section: Curve, path: WrittenPath, diameter: float) -> Layer:
    with located(section.place):
        loop = loop_of(section.points, path.hub.points, SAME_POINT * diameter)
    above, below = feet_on(path.hub.points, loop.meridian).height, -feet_on(path.shroud.points, loop.meridian).height
    if (above + below).min() <= 1e-3 * diameter:
        raise RomashkaError(
            f"{path.hub.place}: the hub meets or crosses {path.shroud.place} near "
            f"r = {loop.meridian[(above + below).argmin(), 0] * 1e3:.4g} mm. Check both contours."
        )
    return Layer(section, loop, above / (above + below))


def _check_thickness(name: str, layers: list[Layer], diameter: float, notes: list[str]) -> None:
    """A wrong kind of angle leaves the meridional view as it is, and shows only here."""
    thickest = max(layers, key=lambda layer: layer.loop.thickness)
    share = float(np.median(thickest.loop.thicknesses)) / diameter
    size = f"{name} is about {share * diameter * 1e3:.3g} mm thick in a wheel of {diameter * 1e3:.4g} mm"
    if not _POSSIBLE_THICKNESS[0] <= share <= _POSSIBLE_THICKNESS[1]:
        raise RomashkaError(f"{thickest.written.place}: {size}. {ANGLE_CURE}")
    if not _USUAL_THICKNESS[0] <= share <= _USUAL_THICKNESS[1]:
        notes.append(f"The thickness is unusual: {size}. {_TABLE_CURE}")
    for layer in layers:
        if layer.loop.thickness < 0.02 * thickest.loop.thickness:
            raise RomashkaError(f"{layer.written.place}: the section has almost no thickness. Give both its sides.")


def _note_reversal(name: str, angles: Floats, notes: list[str]) -> None:
    """An angle that is read as r*theta is divided by the growing radius, and so seems to turn back."""
    if (np.abs(np.diff(angles)).sum() - abs(angles[-1] - angles[0])) / 2 > max(0.15 * np.ptp(angles), 0.02):
        notes.append(f"At the hub, {name} winds one way and then the other, which is unusual. {_TABLE_CURE}")


def _check_neighbours(lower: Layer, upper: Layer, diameter: float) -> None:
    feet = feet_on(lower.loop.meridian, upper.loop.meridian)
    gaps = np.where(feet.beyond == 0, feet.height, np.inf)
    pair = f"{upper.written.place}: this section and {lower.written.place}"
    if gaps.min() < 10 * SAME_POINT * diameter:
        if np.abs(gaps[np.isfinite(gaps)]).max() < 1e-3 * diameter:
            raise RomashkaError(f"{pair} lie at the same span. Remove one; if it is a splitter's, give it as such.")
        radius = upper.loop.meridian[gaps.argmin(), 0]
        raise RomashkaError(
            f"{pair} cross each other in the span near r = {radius * 1e3:.4g} mm. Correct or remove one."
        )
    turn = np.abs(wrapped(upper.loop.angles - lower.loop.angles))
    rise = np.linalg.norm(upper.loop.meridian - lower.loop.meridian, axis=1)
    # The ends are left out: there the corner of a cut edge stands for the middle of the blade.
    if (turn * upper.loop.meridian[:, 0] > _MOST_LEAN * rise)[2:-2].any():
        raise RomashkaError(
            f"{pair} lie up to {np.degrees(turn.max()):.0f}° apart round the axis, too far for one blade. "
            "Check that both are of the same blade, with the angle measured the same way."
        )
