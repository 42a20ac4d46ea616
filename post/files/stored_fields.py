"""Finding the fields in a saved result folder."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...core.errors import RomashkaError, suggest
from ...inputs.tables.headers import fold
from ...mechanics.fields import WheelFields
from .folder import read_results
from .vtu import read_fields

if TYPE_CHECKING:
    import pyvista

# By the commands that store fields.
PEAKS = {"run": "peak_von_mises_mpa", "spin-test": "residual_von_mises_mpa", "repair": "peak_von_mises_mpa"}


@dataclass(frozen=True)
class StoredFields:
    """One row of a run's results."""

    variant: str
    material: str
    peak_mpa: float
    path: Path

    def load(self) -> WheelFields:
        return read_fields(self.path, self.variant, self.material)


@dataclass(frozen=True)
class ResultFolder:
    path: Path
    rows: tuple[StoredFields, ...]

    def variants(self) -> list[str]:
        return list(dict.fromkeys(row.variant for row in self.rows))

    def materials(self, variant: str) -> list[str]:
        return [row.material for row in self.rows if row.variant == variant]

    def highest_peak_mpa(self, material: str) -> float:
        """Over all variants, so that they share a colour scale."""
        return max(row.peak_mpa for row in self.rows if row.material == material)

    def find(self, variant: str | None, material: str | None) -> StoredFields:
        """The first variant or material stands for one that is not named."""
        variant = self._match("variant", variant, self.variants())
        material = self._match("material", material, self.materials(variant))
        return next(row for row in self.rows if (row.variant, row.material) == (variant, material))

    def _match(self, kind: str, name: str | None, choices: list[str]) -> str:
        if name in choices:
            return str(name)
        alike = [choice for choice in choices if name is None or fold(choice) == fold(name)]
        if not alike:
            raise RomashkaError(f"{self.path}: there is no {kind} '{name}'. {suggest(str(name), choices)}")
        return alike[0]


def open_folder(place: str | PathLike[str]) -> ResultFolder:
    """A folder that `run`, `spin-test` or `repair` wrote, or its results.json."""
    results = read_results(Path(place), *PEAKS)
    folder = Path(place) if Path(place).is_dir() else Path(place).parent
    try:
        rows = tuple(
            StoredFields(
                str(row["variant"]),
                str(row["material"]),
                float(row[PEAKS[results["command"]]]),
                folder / Path(row["fields_file"]).name,
            )
            for row in _rows(results)
            if row["fields_file"] or results["command"] == "run"
        )
    except (KeyError, TypeError, ValueError):
        rows = None
    if rows == () and results["command"] == "spin-test":
        raise RomashkaError(
            f"{folder}: the spin test left no fields, since each wheel collapsed or cannot yield. "
            "Use `run` for the elastic ones."
        )
    if not rows:
        raise RomashkaError(f"{folder}: its results.json lists no fields. Run the case again.")
    for row in rows:
        if not row.path.is_file():
            raise RomashkaError(f"{row.path}: this file of the result is missing. Put it back, or run the case again.")
    return ResultFolder(folder, rows)


def _rows(results: dict[str, Any]) -> list[dict[str, Any]]:
    if results["command"] == "repair":
        return [row for row in (results["before"], results["after"]) if row]
    return results["results"]


def read_wheel(
    folder: str | PathLike[str], variant: str | None = None, material: str | None = None
) -> "pyvista.UnstructuredGrid":
    """The whole wheel of a saved run as a pyvista mesh, in mm and MPa; by default the first variant and material.

    Parameters
    ----------
    folder : str or Path
        A result folder of `run` or `repair`, or of `spin-test`, whose fields are those left after the test.
    variant, material : str, optional
        Which of its rows.

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> disc = {"materials": ["30ХН2МФА"], "geometry": {"file": "examples/data/disc.step"}}
    >>> spun = {"load.speed": "14000 rpm", "support.kind": "free"}
    >>> folder = romashka.run(disc, overrides=spun).save("result", report=False)
    >>> round(float(romashka.read_wheel(folder)["hoop_stress_mpa"].max()), -1)
    220.0
    """
    from ...mechanics.grid import fields_grid

    return fields_grid(open_folder(folder).find(variant, material).load())
