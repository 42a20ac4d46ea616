"""A gas path from a few numbers, or from tables along the hub and the tip. Blade angles are from the tangent."""

from dataclasses import dataclass
from math import pi, tan

import numpy as np

from ....core.arrays import Floats
from ....core.cylindrical import at_angles, meridional
from ....core.errors import RomashkaError
from ...blading.gas_path import Blade, GasPath
from ...blading.meridian import distinct
from ...generated.dimensions import Dimensions, Meridian
from ...generated.limits import MIN_THICKNESS
from ...lengths import millimetres
from ...outline import lengths_along
from ...sizing.ranges import check_blade_angle
from ..contour import Contour

SHARES = np.linspace(0, 1, 401)  # of a contour's length
SECTIONS = 7
OPEN_TIP_THICKNESS = 0.45  # of that at the hub
MAX_LOADING = 1.0  # the most change in a default angle's cotangent; a flatter blade may be steepened up to 90°


@dataclass(frozen=True, eq=False)
class _Camber:
    """At `SHARES` along one contour."""

    contour: Contour
    angles: Floats  # polar
    thicknesses: Floats


def contours(keys: Dimensions) -> tuple[Floats, Floats]:
    """Of the hub and of the tip, from the leading edge to the trailing edge. The hub ends at z = 0."""
    if keys.hub and keys.hub.contour and keys.tip and keys.tip.contour:
        hub, tip = (distinct(np.array(table)[:, ::-1], 0.0) for table in (keys.hub.contour, keys.tip.contour))
        hub = hub if hub[-1, 0] > hub[0, 0] else hub[::-1]
        tip = min(tip, tip[::-1], key=lambda way: float(np.square(way[[0, -1]] - hub[[0, -1]]).sum()))
        front = 1 if tip[:, 1].mean() + hub[0, 1] > hub[:, 1].mean() + hub[-1, 1] else -1
        return (hub - (0, hub[-1, 1])) * (1, front), (tip - (0, hub[-1, 1])) * (1, front)
    assert keys.outer_diameter and keys.hub_diameter and keys.eye_diameter and keys.axial_length and keys.outlet_width
    turn, outer, length = np.linspace(0, pi / 2, 200), keys.outer_diameter / 2, keys.axial_length
    hub, tip = (
        np.column_stack([outer - (outer - inlet / 2) * np.cos(turn), length - (length - end) * np.sin(turn)])
        for inlet, end in ((keys.hub_diameter, 0.0), (keys.eye_diameter, keys.outlet_width))
    )
    return hub, tip


def lay_out_gas_path(keys: Dimensions, walls: tuple[Floats, Floats]) -> GasPath:
    """`keys` has its defaults filled in. The blades trail clockwise, and the full one's root starts on x."""
    assert keys.blade_count
    hub, tip = _cambers(keys, *(Contour.through(wall, wall[-1, 0] / 4) for wall in walls))
    starts = [(0.0, 0.0), *([(keys.splitter_start or 0.0, pi / keys.blade_count)] if keys.splitters else [])]
    blades = [
        Blade(
            tuple(_section(keys, hub, tip, span, start, turn) for span in np.linspace(0, 1, SECTIONS)),
            keys.trailing_edge == "round",
        )
        for start, turn in starts
    ]
    return GasPath(*walls, tuple(blades), keys.blade_count)


def _cambers(keys: Dimensions, hub: Contour, tip: Contour) -> tuple[_Camber, _Camber]:
    """The trailing edge has the given lean. A default blade angle is bent so that the leading edge is radial."""
    tables = {"hub": keys.hub or Meridian(), "tip": keys.tip or Meridian()}
    cotangents = _cotangents(keys, tables, float(hub.at(0.0)[0] / tip.at(0.0)[0]))
    outlets = hub.at(hub.length), tip.at(tip.length)
    lean = tan(keys.lean or 0.0) * float(np.linalg.norm(outlets[1] - outlets[0])) / outlets[1][0]
    walls, loading = {"hub": hub, "tip": tip}, 4 * SHARES * (1 - SHARES)
    if free := next((name for name, table in tables.items() if table.blade_angle is None), None):
        excess = _wrap(hub, cotangents["hub"])[-1] - _wrap(tip, cotangents["tip"])[-1] - lean
        amount = (-1 if free == "hub" else 1) * excess / _wrap(walls[free], loading)[-1]
        steepest = max(MAX_LOADING, float((cotangents[free][1:-1] / loading[1:-1]).min()))
        cotangents[free] = cotangents[free] + np.clip(amount, -steepest, MAX_LOADING) * loading
    low, high = (-_wrap(walls[name], cotangents[name]) for name in walls)
    thicknesses = _thicknesses(keys, tables, 2 * outlets[0][0])
    return _Camber(hub, low, thicknesses["hub"]), _Camber(tip, high - high[-1] + low[-1] + lean, thicknesses["tip"])


def _cotangents(keys: Dimensions, tables: dict[str, Meridian], hub_ratio: float) -> dict[str, Floats]:
    """By default the gas meets the hub and the tip alike: r tan β is the same at both."""
    given = {name: _along(name, table, "blade_angle") for name, table in tables.items() if table.blade_angle}
    for name, angles in given.items():
        for angle in (angles.min(), angles.max()):
            check_blade_angle(angle, f"geometry.{name}.blade_angle reaches", "Check the angles and their unit.")
    inlet = keys.inlet_blade_angle or float(given["tip"][0])
    outlet = keys.outlet_blade_angle or float(next(iter(given.values()))[-1])
    inlets = {"hub": hub_ratio / tan(inlet), "tip": 1 / tan(inlet)}
    usual = {name: 1 / tan(outlet) + (first - 1 / tan(outlet)) * (1 - SHARES) ** 2 for name, first in inlets.items()}
    return usual | {name: 1 / np.tan(angles) for name, angles in given.items()}


def _thicknesses(keys: Dimensions, tables: dict[str, Meridian], diameter: float) -> dict[str, Floats]:
    given = {name: _along(name, table, "thickness") for name, table in tables.items() if table.thickness}
    for name, values in given.items():
        if values.min() < 0.999 * MIN_THICKNESS * diameter:
            raise RomashkaError(
                f"geometry.{name}.thickness falls to {millimetres(values.min())}, but must be at least "
                f"{millimetres(MIN_THICKNESS * diameter)}. Give it without the rounding of the edges, which is added."
            )
    hub = given["hub"] if "hub" in given else np.full(len(SHARES), keys.blade_thickness)
    tip = np.maximum(hub * (OPEN_TIP_THICKNESS if keys.kind == "open" else 1), MIN_THICKNESS * diameter)
    return {"hub": hub, "tip": given.get("tip", tip)}


def _along(name: str, table: Meridian, key: str) -> Floats:
    """A smooth curve through a table's values that never overshoots them."""
    from scipy.interpolate import PchipInterpolator

    values = getattr(table, key)
    if len(values) == 1:
        return np.full(len(SHARES), values[0])
    stations = np.array(table.stations) if table.stations else np.linspace(0, 1, len(values))
    if len(stations) != len(values):
        raise RomashkaError(
            f"geometry.{name}.{key} has {len(values)} values for {len(stations)} stations. Give one for each."
        )
    if stations[0] != 0 or stations[-1] != 1 or (np.diff(stations) <= 0).any():
        raise RomashkaError(f"geometry.{name}.stations must rise from 0 at the leading edge to 1 at the trailing edge.")
    return PchipInterpolator(stations, values)(SHARES)


def _wrap(contour: Contour, cotangents: Floats) -> Floats:
    """The polar angle that the blade has covered: r dθ = cot β dm."""
    from scipy.integrate import cumulative_simpson

    lengths = SHARES * contour.length
    return cumulative_simpson(cotangents / contour.at(lengths)[:, 0], x=lengths, initial=0)


def _section(keys: Dimensions, hub: _Camber, tip: _Camber, span: float, start: float, turn: float) -> Floats:
    """The thickness is laid off square to the camber line, within the section's own surface of revolution."""
    from scipy.interpolate import make_interp_spline

    def place(shares: Floats) -> Floats:
        low, high = (one.contour.at(shares * one.contour.length) for one in (hub, tip))
        return low + span * (high - low)

    angles = (1 - span) * hub.angles + span * tip.angles + turn
    thicknesses = (1 - span) * hub.thicknesses + span * tip.thicknesses
    camber = at_angles(place(SHARES), angles)
    lengths, meridians = lengths_along(camber), lengths_along(meridional(camber))
    by_length = make_interp_spline(lengths, np.column_stack([SHARES, angles, meridians, thicknesses]))
    first, last = float(np.interp(start, SHARES, lengths)), float(lengths[-1])
    if keys.trailing_edge == "round":  # so that it touches the rim
        last -= thicknesses[-1] / 2 * (1 / float(by_length(last, 1)[2]) - 1)
    crowded = (1 - np.cos(pi * SHARES)) / 2 if keys.trailing_edge == "round" else 1 - np.cos(pi / 2 * SHARES)
    travel = first + (last - first) * crowded
    (shares, angles, _, thicknesses), rates = by_length(travel).T, by_length(travel, 1).T
    half = thicknesses / 2 * _rounding(travel - first, (keys.leading_edge_ratio or 1.0) * thicknesses[0] / 2)
    half *= _rounding(last - travel, thicknesses[-1] / 2) if keys.trailing_edge == "round" else 1.0
    radii = place(shares)[:, 0]
    onward, around = -half * radii * rates[1] * rates[0] / rates[2], half * rates[2] / radii
    behind, ahead = (at_angles(place(shares + side * onward), angles + side * around) for side in (-1, 1))
    return np.vstack([behind[:0:-1], ahead])


def _rounding(travel: Floats, length: float) -> Floats:
    """A quarter of an ellipse, from 0 to 1."""
    return np.sqrt(1 - (1 - (travel / length).clip(0, 1)) ** 2)
