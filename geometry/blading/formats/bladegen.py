"""The .inf file that BladeGen and CFturbo write beside their TurboGrid curves."""

from dataclasses import replace
from pathlib import Path

from ....core.errors import RomashkaError, located
from ....inputs.text import resolve_path
from ..length_units import metres_in, settle_unit
from ..written import WrittenPath
from .point_files import CARTESIAN, PointFiles
from .point_lists import read_lines


def data_files(path: Path) -> tuple[Path, ...]:
    """The hub, the shroud and the profiles."""
    entries = _entries(path)
    files = []
    for part in ("Hub", "Shroud", "Profile"):
        if not (name := entries.get(f"{part.lower()} data file")):
            raise RomashkaError(f"{path}: the line '{part} Data File: ...' is missing. Add it.")
        # Written on Windows, a name may be in another letter case, or in a folder that is not here.
        file = resolve_path(name.strip('"'), path.parent)
        beside = (other for other in sorted(path.parent.iterdir()) if other.name.lower() == file.name.lower())
        files.append(file if file.exists() else next(beside, file))
    return tuple(files)


def read_bladegen(path: Path, given_unit: float | None) -> WrittenPath:
    entries, (hub, shroud, profile) = _entries(path), data_files(path)
    with located(path):
        unit = settle_unit(metres_in(entries.get("geometry units", "")), given_unit)
        axis = entries.get("axis of rotation", "").lower().lstrip("+-")
        if axis not in ("", "x", "y", "z"):
            raise RomashkaError(f"the axis of rotation is '{axis}'; it must be X, Y or Z.")
        count, per_set = (_count(entries, f"number of {what}") for what in ("blade sets", "blades per set"))
    files = PointFiles(unit, CARTESIAN)
    blades = files.blades([profile], "the blade")
    if per_set not in (None, len(blades)):
        raise RomashkaError(
            f"{path}: it states {per_set} blades per set, but {profile.name} holds {len(blades)}. "
            "Start each blade there with a line such as '## Splitter'."
        )
    written = WrittenPath(files.wall(hub), files.wall(shroud), blades, unit, axis or "zxy", count, files.notes)
    if entries.get("coordinate system orientation", "").lower().startswith("left"):
        note = f"{path.name} calls its coordinates left-handed. They are read as right-handed, as a mirror image."
        return replace(written, notes=[*written.notes, note])
    return written


def _entries(path: Path) -> dict[str, str]:
    pairs = (line.partition(":") for line in read_lines(path) if not line.startswith("!"))
    return {" ".join(key.lower().split()): value.strip() for key, _, value in pairs}


def _count(entries: dict[str, str], key: str) -> int | None:
    if key in entries and not (entries[key].isdecimal() and 0 < float(entries[key]) < 1000):
        raise RomashkaError(f"the {key} is '{entries[key]}'; write a whole number from 1.")
    return int(entries[key]) if key in entries else None
