"""From a case's keys to a whole wheel with twisted blades."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import pi
from typing import Any

import numpy as np

from ...core.errors import RomashkaError
from ..blading.gas_path import GasPath
from ..generated.dimensions import Dimensions
from ..lengths import millimetres
from ..sizing.duty import Duty, SizingRules
from ..sizing.method import Sizing, size_inducer_wheel
from . import defaults, limits
from .blades.loft import BladeSurface, loft
from .blades.parametric import contours, lay_out_gas_path
from .contour import Line
from .erosion import eroded
from .impeller import TwistedImpeller
from .joining import LoftedBlades, join
from .scallops import with_scallops
from .walls import rim_through, tip_line, trailing_edge, trimmed_rim, wheel_wall

SIZED_KEYS = (
    *("outer_diameter", "eye_diameter", "hub_diameter", "outlet_width"),
    *("inlet_blade_angle", "outlet_blade_angle", "blade_count", "blade_thickness"),
)
# Of the outer diameter: a trailing edge that ends further inside the rim is remarked on, or refused.
NOTABLE_SHORTFALL, MAX_SHORTFALL = 0.003, 0.02


@dataclass(frozen=True)
class _Source:
    keys: Dimensions
    path: GasPath
    rim: Line
    full_rim: Line


def design_twisted(given: Dimensions, sizing: Sizing | None = None, path: GasPath | None = None) -> TwistedImpeller:
    """Fill in every dimension, from the duty's sizing where there is one, and check that they fit together.

    `path` is what the files of `given.blading` hold.
    """
    defaults.check_keys(given)
    keys = defaults.filled(given, {"kind": "closed", "blade_shape": "twisted"})
    sized = {key: getattr(sizing, key) for key in SIZED_KEYS} if sizing else {}
    source = _from_files(keys, path) if path else _from_numbers(keys, sized)
    blading, notes = _blading(source)
    notes = defaults.key_notes(given) + notes
    wheel = join(defaults.with_disc_sizes(source.keys, blading.untrimmed_diameter), blading)
    worn = eroded(wheel, blading) if given.erosion.wears else wheel
    from_files = ("blade_count",) if given.blading else ()
    assumed = [
        key
        for key, value in wheel.dimensions
        if value is not None and getattr(given, key) is None and key not in (*sized, *from_files, "blade_shape")
    ]
    warnings = (*(sizing.warnings if sizing else ()), *source.path.notes, *notes, *wheel.warnings)
    return with_scallops(replace(worn, sizing=sizing, warnings=warnings, assumed=tuple(assumed)), given.daisy)


def size_twisted(given: Dimensions, duty: Duty, rules: SizingRules) -> Sizing:
    """The inducer is sized round the eye and the hub that the case gives."""
    eye, hub = given.eye_diameter, given.hub_diameter
    if given.hub and given.hub.contour and given.tip and given.tip.contour:
        hub, eye = (2 * float(wall[0, 0]) for wall in contours(given))
    return size_inducer_wheel(duty, rules, eye, hub)


def _from_numbers(keys: Dimensions, sized: Mapping[str, Any]) -> _Source:
    trim = keys.outer_diameter if keys.hub and keys.hub.contour else None
    keys = defaults.with_contour_sizes(keys, sized)
    limits.check_contour_sizes(keys)
    walls = contours(keys)
    limits.check_contours(*walls)
    edge = np.array([wall[-1] for wall in walls])
    diameter = 2 * float(edge[:, 0].max())
    keys = defaults.with_blade_sizes(keys, sized, diameter)
    limits.check_blade_sizes(keys, diameter)
    limits.check_blade_count(keys.blade_count or 0)
    return _Source(keys, lay_out_gas_path(keys, walls), trimmed_rim(edge, trim), rim_through(edge))


def _from_files(keys: Dimensions, path: GasPath) -> _Source:
    count = keys.blade_count or path.blade_count
    if count is None:
        raise RomashkaError("The blade files do not say how many full blades there are. Give geometry.blade_count.")
    limits.check_blade_count(count)
    if path.blade_count not in (None, count):
        if path.blades[1:]:
            raise RomashkaError(
                f"geometry.blade_count is {count}, but the file places its splitters among {path.blade_count} full "
                "blades. Leave the key out, or correct the file."
            )
        note = f"The wheel has {count} blades, as geometry.blade_count says, in place of the file's {path.blade_count}."
        path = replace(path, notes=(*path.notes, note))
    keys, edge = keys.model_copy(update={"blade_count": count}), trailing_edge(path.blades[0])
    return _Source(keys, path, trimmed_rim(edge, keys.outer_diameter), rim_through(edge))


def _blading(source: _Source) -> tuple[LoftedBlades, list[str]]:
    path, rim, count = source.path, source.rim, source.keys.blade_count or 0
    sections = path.blades[0].sections
    hub, tip = (wheel_wall(*pair, source.full_rim) for pair in ((path.hub, sections[0]), (path.shroud, sections[-1])))
    notes: list[str] = []
    if source.keys.kind == "open":
        tip, notes = tip_line(path, tip)
    surfaces = _in_one_pitch([loft(blade, rim) for blade in path.blades], 2 * pi / count)
    blading = LoftedBlades(path, hub, tip, rim, surfaces, count, source.full_rim)
    return blading, notes + _shortfall_notes(surfaces, blading.outer_diameter) + limits.check_twist(surfaces[0])


def _in_one_pitch(surfaces: list[BladeSurface], pitch: float) -> tuple[BladeSurface, ...]:
    """The splitters, turned to lie between the full blade and the next one anticlockwise, in that order."""
    main, *splitters = surfaces
    aheads = [(splitter.outlet_angle - main.outlet_angle) % pitch for splitter in splitters]
    pairs = sorted(zip(aheads, splitters, strict=True), key=lambda pair: pair[0])
    return main, *(splitter.turned_to(main.outlet_angle + ahead) for ahead, splitter in pairs)


def _shortfall_notes(surfaces: tuple[BladeSurface, ...], diameter: float) -> list[str]:
    notes = []
    for index, surface in enumerate(surfaces):
        name = "splitter" if index else "full blade"
        fact = f"The {name}'s trailing edge ends up to {millimetres(surface.shortfall)} inside the rim"
        if surface.shortfall > MAX_SHORTFALL * diameter:
            raise RomashkaError(
                f"{fact}, but every blade must reach it. Set geometry.outer_diameter to "
                f"{millimetres(diameter - 2 * surface.shortfall)} to trim the wheel there, or bring it as CAD."
            )
        notes += [f"{fact}, and is carried on to it."] * (surface.shortfall > NOTABLE_SHORTFALL * diameter)
    return list(dict.fromkeys(notes))
