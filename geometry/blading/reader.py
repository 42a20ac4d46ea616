"""Read the gas path that the keys of [geometry.blading] name."""

import re
from pathlib import Path

from ...core.errors import RomashkaError
from ...core.wording import all_of
from ..outline import lengths_along
from .edges import finished
from .formats.bladegen import data_files, read_bladegen
from .formats.columns import given_columns
from .formats.geomturbo import read_geomturbo
from .formats.point_files import PointFiles, is_turbogrid
from .frame import placed
from .gas_path import GasPath
from .length_units import METRES
from .options import Blading
from .stacking import Layer, check_reach, covering, stacked
from .written import WrittenPath


def read_gas_path(keys: Blading) -> GasPath:
    """The paths in `keys` are absolute, or relative to the working folder."""
    path, placement, diameter = placed(_written(keys))
    stacks = _full_blade_first([(blade.name, stacked(blade, path, diameter)) for blade in path.blades], path.notes)
    hub = covering(path.hub, [layers[0] for _, layers in stacks], diameter, path.notes)
    shroud = covering(path.shroud, [layers[-1] for _, layers in stacks], diameter, path.notes)
    for _, layers in stacks:
        check_reach(layers)
    blades = tuple(
        finished(name, [one.loop for one in layers], [one.written.corners for one in layers], diameter, path.notes)
        for name, layers in stacks
    )
    return GasPath(hub, shroud, blades, path.blade_count, tuple(path.notes), placement)


def blading_files(keys: Blading) -> tuple[Path, ...]:
    """Every file that is read, in a fixed order."""
    _check_keys(keys)
    if keys.file:
        return (Path(keys.file), *(data_files(Path(keys.file)) if _is_bladegen(keys.file) else ()))
    return (Path(keys.hub or ""), Path(keys.shroud or ""), *_matches(keys.main), *_matches(keys.splitter))


def _check_keys(keys: Blading) -> None:
    if keys.file:
        if others := [key for key in ("hub", "shroud", "main", "splitter", "columns") if getattr(keys, key)]:
            raise RomashkaError(
                f"geometry.blading: 'file' holds the whole gas path; leave out {all_of(others)}, or it."
            )
    elif missing := [key for key in ("hub", "shroud", "main") if not getattr(keys, key)]:
        raise RomashkaError(
            f"geometry.blading lacks {all_of(missing)}. Give hub, shroud and main, or one file that holds them all."
        )
    if keys.row is not None and (not keys.file or _is_bladegen(keys.file)):
        raise RomashkaError("geometry.blading.row chooses among the rows of a .geomTurbo file; leave it out.")


def _is_bladegen(file: str) -> bool:
    return file.lower().endswith(".inf")


def _matches(pattern: str | None) -> list[Path]:
    """With the numbers in their names in order: 2 before 10."""
    if not pattern:
        return []
    path = Path(pattern)
    if not set(path.name) & set("*?[") or path.exists():
        return [path]
    if not (files := [file for file in path.parent.glob(re.sub(r"\*+", "*", path.name)) if file.is_file()]):
        raise RomashkaError(f"{path}: no file matches this pattern. Check it and the folder's name.")
    return sorted(files, key=lambda file: (re.sub(r"\d+", lambda digits: digits[0].zfill(20), file.name), file.name))


def _written(keys: Blading) -> WrittenPath:
    first, *others = blading_files(keys)
    unit = METRES[keys.unit] if keys.unit else None
    if keys.file:
        return read_bladegen(first, unit) if _is_bladegen(keys.file) else read_geomturbo(first, unit, keys.row)
    main, splitter = _matches(keys.main), _matches(keys.splitter)
    if twice := [file for file in main if file in (first, others[0], *splitter)]:
        raise RomashkaError(f"{twice[0]}: both geometry.blading.main and another key name it. Narrow the pattern.")
    files = PointFiles(unit, given_columns(keys.columns) if keys.columns else None)
    blades = files.blades(main, "the full blade") + (files.blades(splitter, "the splitter") if splitter else [])
    hub, shroud = (files.wall(wall, files.columns if is_turbogrid(main[0]) else None) for wall in (first, others[0]))
    return WrittenPath(hub, shroud, blades, files.units_read[0], notes=files.notes)


def _full_blade_first(stacks: list[tuple[str, list[Layer]]], notes: list[str]) -> list[tuple[str, list[Layer]]]:
    lengths = [lengths_along(layers[0].loop.meridian)[-1] for _, layers in stacks]
    if max(lengths) > 1.05 * lengths[0]:
        stacks.insert(0, stacks.pop(lengths.index(max(lengths))))
        notes.append(f"The longest blade is read as the full one, though it is given as {stacks[0][0]}.")
    outlets = [layers[0].loop.meridian[-1, 0] for _, layers in stacks]
    for (name, layers), outlet in zip(stacks, outlets, strict=True):
        if abs(outlet / outlets[0] - 1) > 0.1:
            raise RomashkaError(
                f"{layers[0].written.place}: {name} ends at r = {outlet * 1e3:.4g} mm, and {stacks[0][0]} at "
                f"{outlets[0] * 1e3:.4g} mm. A splitter must reach the outlet; tandem blades cannot be built."
            )
    return stacks
