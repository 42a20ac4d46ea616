"""Finding the mode shapes in a saved result folder."""

from dataclasses import dataclass
from pathlib import Path

from ...core.errors import RomashkaError
from .folder import read_results


@dataclass(frozen=True)
class ModeFolder:
    path: Path
    files: dict[str, Path]  # by variant and material, in words


def open_mode_folder(place: Path) -> ModeFolder:
    """A folder that `modes` wrote, or its results.json."""
    results, folder = read_results(place, "modes"), place if place.is_dir() else place.parent
    try:
        rows = results["results"]
        files = {f"{row['variant']}, {row['material']}": folder / Path(row["shapes_file"]).name for row in rows}
    except (KeyError, TypeError):
        files = {}
    if not files:
        raise RomashkaError(f"{folder}: its results.json lists no mode shapes. Run the case again.")
    for path in files.values():
        if not path.is_file():
            raise RomashkaError(f"{path}: this file of the result is missing. Put it back, or run the case again.")
    return ModeFolder(folder, files)
