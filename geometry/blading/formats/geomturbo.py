"""NUMECA's .geomTurbo: the channel and the impeller's row."""

import math
from pathlib import Path

import numpy as np

from ....core.arrays import Floats
from ....core.cylindrical import meridional
from ....core.errors import RomashkaError, located
from ..length_units import metres_in, settle_unit
from ..meridian import LEAST_RADIUS_RATIO
from ..written import Curve, WrittenBlade, WrittenPath
from .geomturbo_blocks import Block, PointList, parse_blocks
from .point_lists import read_lines


def read_geomturbo(path: Path, given_unit: float | None, row_key: int | str | None) -> WrittenPath:
    lines = read_lines(path)
    notes: list[str] = []
    with located(path):
        if not any(line.lower().startswith(("geometry turbo", "ni_begin", "sectional")) for line in lines):
            raise RomashkaError(
                "this is neither a .geomTurbo file nor BladeGen's .inf. "
                "Give .curve files and tables as geometry.blading.hub, shroud and main."
            )
        whole = parse_blocks(lines)
        row = _impeller(whole.find("nirow") or [whole], row_key, notes)
        unit = _unit(whole, row, given_unit)
        hub, shroud = (Curve(f"{path}, the {name}", _wall(whole, name) * unit) for name in ("hub", "shroud"))
        blades = [_blade(path, name, sides, unit) for name, sides in _sides(row)]
        return WrittenPath(hub, shroud, blades, unit, "z", _blade_count(row), notes + _left_out(row, unit))


def _unit(whole: Block, row: Block, given: float | None) -> float:
    named = next(filter(None, (metres_in(word) for block in whole.walk() for word in block.values("units"))), None)
    factor = next((factor for factor in whole.numbers("units-factor") if factor > 0), None)
    if named and factor and not (math.isclose(named, factor) or math.isclose(named, 1 / factor, rel_tol=1e-3)):
        raise RomashkaError(f"UNITS is {named:g} m, but UNITS-FACTOR is {factor:g}. Correct one of them.")
    if scales := [scale for scale in whole.numbers("scale-geometry-factor") if scale != 1]:
        raise RomashkaError(
            f"SCALE-GEOMETRY-FACTOR is {scales[0]:g}, and the points may or may not be scaled by it already. "
            "Set it to 1, and UNITS-FACTOR to the metres in one unit of the points."
        )
    if named or factor:
        return settle_unit(named or factor, given)
    # A blade's own factor stands at 1 unless someone has set it, so there it gives way to the case.
    own = {factor for factor in row.numbers("units") if factor > 0}
    if len(own) > 1:
        raise RomashkaError(f"the blades state different units, {sorted(own)}. Export them in one.")
    return given if given and own == {1.0} else settle_unit(next(iter(own), None), given)


def _impeller(rows: list[Block], key: int | str | None, notes: list[str]) -> Block:
    listing = ", ".join(f"{number} '{row.name()}'" for number, row in enumerate(rows, 1))
    if key is not None:
        wanted = str(key).strip().lower()
        chosen = [row for number, row in enumerate(rows, 1) if wanted in (str(number), row.name().lower())]
    elif len(rows) == 1:
        return rows[0]
    else:
        turning = [row for row in rows if any(row.numbers("rotation_speed"))]
        chosen = turning if len(turning) == 1 else [row for row in turning or rows if _turns_outwards(row)]
    if len(chosen) != 1:
        fault = "it is not clear which row is the impeller" if key is None else f"no single row is {key!r}"
        raise RomashkaError(f"{fault}. Give geometry.blading.row as a number or a name: {listing}.")
    if key is None:
        notes.append(
            f"Of the rows {listing}, number {rows.index(chosen[0]) + 1} is taken as the impeller. "
            "geometry.blading.row chooses another."
        )
    return chosen[0]


def _turns_outwards(row: Block) -> bool:
    """Guide vanes keep their radius, and those of a diffuser or a return channel their axial place."""
    sides = [one for block in row.walk() for group in block.lists for one in group if one.points.shape[1] == 3]
    if not sides:
        return False
    first, last = np.mean([sorted(meridional(side.points[[0, -1]]).tolist()) for side in sides], axis=0)
    return bool(last[0] > LEAST_RADIUS_RATIO * first[0] and abs(last[1] - first[1]) > 0.15 * (last[0] - first[0]))


def _wall(whole: Block, name: str) -> Floats:
    curves = {
        curve.name().lower(): [one.points for block in curve.walk() for group in block.lists for one in group]
        for curve in whole.find("basic_curve")
    }
    channels = [block for block in whole.find("channel_curve") if name in (*block.kind.split(), block.name().lower())]
    vertices = [vertex.lower().split() for channel in channels for vertex in channel.values("vertex")]
    used = dict.fromkeys(" ".join(words[1:-1]) for words in vertices) or [one for one in curves if one.startswith(name)]
    if unknown := [one for one in used if one not in curves]:
        raise RomashkaError(f"the {name} passes through '{unknown[0]}', which is not a basic curve. Export it again.")
    plain = [one.points for block in whole.walk() for group in block.lists for one in group if one.label == name]
    if not (pieces := [piece for one in used for piece in curves[one]] or plain):
        raise RomashkaError(f"the file holds no {name}. Export it with the channel.")
    return _chained(list(map(meridional, pieces)), name)


def _chained(pieces: list[Floats], name: str) -> Floats:
    """End to end, whichever way each is written."""
    chain, size = pieces[0], np.ptp(np.vstack(pieces), axis=0).max()
    for piece in pieces[1:]:
        ways = [(one, other) for one in (chain, chain[::-1]) for other in (piece, piece[::-1])]
        gaps = [np.linalg.norm(one[-1] - other[0]) for one, other in ways]
        if min(gaps) > 0.01 * size:
            raise RomashkaError(f"the curves of the {name} do not meet end to end. Export it as one curve.")
        one, other = ways[int(np.argmin(gaps))]
        chain = np.vstack([one, other[1:]])
    return chain


def _sides(row: Block) -> list[tuple[str, list[list[PointList]]]]:
    """Each blade's name, and the lists of its two sides."""
    blades = []
    for holder in row.find("niblade") or [row]:
        groups = [group for block in holder.walk() for group in block.lists if group]
        sides = [group for group in groups if group[0].label in ("suction", "pressure")]
        if not sides:
            raise RomashkaError("a blade has no suction and pressure sides. Export its sections with the file.")
        for start in range(0, len(sides), 2):
            name = f"'{holder.name()}'" if holder.name() else f"blade {len(blades) + 1}"
            blades.append((name, sides[start : start + 2]))
    return blades


def _blade(path: Path, name: str, sides: list[list[PointList]], unit: float) -> WrittenBlade:
    if len({side[0].label for side in sides}) != 2 or len(sides[0]) != len(sides[1]):
        counts = " and ".join(f"{len(side)} {side[0].label}" for side in sides)
        raise RomashkaError(f"{name} has {counts} sections. Each needs both its sides; export it again.")
    sections = []
    for number, (one, other) in enumerate(zip(*sides, strict=True), 1):
        place = f"{path}, section {number} of {name} (lines {one.line} and {other.line})"
        if any(side.points.shape[1] != 3 or len(side.points) < 4 for side in (one, other)):
            raise RomashkaError(f"line {one.line}: each side of a section needs four or more points in space.")
        sections.append(Curve(place, _loop(one.points, other.points) * unit))
    return WrittenBlade(name, sections)


def _loop(one: Floats, other: Floats) -> Floats:
    if np.linalg.norm(one[0] - other[0]) > np.linalg.norm(one[0] - other[-1]):
        other = other[::-1]
    return np.vstack([one, other[::-1]])


def _blade_count(row: Block) -> int | None:
    counts = set(row.numbers("periodicity") or row.numbers("number_of_blades"))
    # AutoGrid leaves 0 or 1 in a blade whose row holds the count.
    counts |= {count for count in row.numbers("number_of_blades") if count > 1}
    if len(counts) > 1 or any(not 1 <= count < 1000 or count % 1 for count in counts):
        stated = " and ".join(f"{count:g}" for count in sorted(counts))
        raise RomashkaError(f"the number of blades is given as {stated}. Make PERIODICITY and number_of_blades agree.")
    return int(counts.pop()) if counts else None


def _left_out(row: Block, unit: float) -> list[str]:
    notes = []
    for block in row.walk():
        if block.kind.startswith(("nitipgap", "nishroudgap", "nihubgap")):
            widths = [width for edge in ("leading", "trailing") for width in block.numbers(f"width_at_{edge}_edge")]
            size = f" of {' to '.join(f'{width * unit * 1e3:.3g}' for width in widths)} mm" if widths else ""
            note = f"The file's {'hub' if 'hub' in block.kind else 'tip'} gap{size} is not cut from the blades."
            notes += [note] if any(widths) or not widths else []
        elif "fillet" in block.kind:
            notes.append("The file's fillets are not read; geometry.fillet_radius sets them.")
        elif block.kind.startswith("ninonaxi") and (any(block.numbers("repetition")) or block.lists or block.blocks):
            notes.append("The file's non-axisymmetric wall is not read; the contour is used all round.")
    return list(dict.fromkeys(notes))
