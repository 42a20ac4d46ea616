"""Where an excitation meets a mode whose shape it matches, and how far apart they stay.

Frequency and shape must both match for a resonance (Singh, Vargo, Schiffer and Dello, SAFE diagram, 1988).
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...core.arrays import Floats
from .branches import Branch
from .settings import ModalSettings
from .solving import Vibration, running_places

Verdict = Literal["resonance", "too close", "clear"]


@dataclass(frozen=True, eq=False)
class Interference:
    """One mode with one order. The separation is the least |f - E n| / (E n) over the operating range."""

    branch: Branch
    order: int
    separation: float
    closest: float  # the running speed at which it is least
    crossing: float | None  # the speed, running or not, at which the two frequencies are equal
    verdict: Verdict


def find_interferences(vibration: Vibration) -> list[Interference]:
    """The closest first."""
    settings = vibration.settings
    interferences = [
        interference(branch, order, settings)
        for order in settings.orders
        for branch in vibration.branches
        if vibration.symmetry.driven_by(order) in branch.driven and len(running_places(branch.interval, settings))
    ]
    return sorted(interferences, key=lambda one: (one.separation, one.closest))


def interference(branch: Branch, order: int, settings: ModalSettings) -> Interference:
    speeds = branch.interval.speeds
    crossings = [speed for squares in branch.squares for speed in _crossings(speeds, squares, order)]
    if inside := [speed for speed in crossings if settings.low <= speed <= settings.high]:
        return Interference(branch, order, 0.0, max(inside), max(inside), "resonance")
    running = running_places(branch.interval, settings)
    gaps = np.abs(np.sqrt(np.maximum(branch.squares[:, running], 0)) / (order * speeds[running]) - 1).min(axis=0)
    closest, separation = float(speeds[running[gaps.argmin()]]), float(gaps.min())
    crossing = min(crossings, key=lambda speed: abs(speed - closest), default=None)
    verdict = "too close" if separation < settings.separation else "clear"
    return Interference(branch, order, separation, closest, crossing, verdict)


def is_within_mesh_error(one: Interference, settings: ModalSettings) -> bool:
    """Whether a clear mode would be clear no longer, once lowered by its mesh's error."""
    return one.verdict == "clear" and without_mesh_error(one, settings).verdict != "clear"


def without_mesh_error(one: Interference, settings: ModalSettings) -> Interference:
    """As it is likely to be on a mesh with no error."""
    return interference(
        replace(one.branch, squares=one.branch.squares / (1 + one.branch.error) ** 2), one.order, settings
    )


def worth_listing(interferences: list[Interference]) -> list[Interference]:
    """Those that are not clear, those that cross in the diagram, and the nearest mode of every order."""
    nearest = {one.order: one for one in reversed(interferences)}
    return [one for one in interferences if one.verdict != "clear" or one.crossing or one is nearest[one.order]]


def unreached_orders(vibration: Vibration) -> list[int]:
    """Those that may meet a mode higher than any found."""
    settings, symmetry = vibration.settings, vibration.symmetry
    covered = {order: vibration.covered_for(symmetry.driven_by(order)) for order in settings.orders}
    return [order for order, highest in covered.items() if highest < settings.reach(order)]


def unstable_speed(vibration: Vibration, top: float) -> float | None:
    """The lowest speed, up to `top`, at which a mode has lost all its stiffness."""
    onsets = []
    for branch in vibration.branches:
        squares, speeds = branch.squares.min(axis=0), branch.interval.speeds
        if len(lost := np.flatnonzero(squares <= 0)):
            around = [lost[0], max(lost[0] - 1, 0)]
            onsets.append(float(np.sqrt(np.interp(0, squares[around], speeds[around] ** 2))))
    return min((speed for speed in onsets if speed <= top), default=None)


def least_separation(vibration: Vibration) -> float | None:
    """As a share: 0 for a crossing or an unstable mode, None if no mode has the shape of an excitation.

    A search drives a margin to its limit, so it is the lesser of that on the mesh and that without the mesh's error.
    """
    if unstable_speed(vibration, vibration.settings.high) is not None:
        return 0.0
    found = find_interferences(vibration)
    found += [without_mesh_error(one, vibration.settings) for one in found]
    return min((one.separation for one in found), default=None)


def _crossings(speeds: Floats, squares: Floats, order: int) -> list[float]:
    excess = squares - (order * speeds) ** 2
    before = np.flatnonzero((excess[:-1] > 0) != (excess[1:] > 0))
    shares = excess[before] / (excess[before] - excess[before + 1])
    return np.sqrt(speeds[before] ** 2 + shares * np.diff(speeds**2)[before]).tolist()
