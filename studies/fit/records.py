"""Life records as read from a table, and the checks that every layout of table shares."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.errors import RomashkaError
from ...inputs.tables.columns import Column
from ...reliability.life.sample import Sample
from ...reliability.life.trend import History

MAX_IN_A_ROW = 1e9


@dataclass(frozen=True)
class Records:
    """`histories` are those of repaired units, where the table gives the order of their failures."""

    sample: Sample
    time_unit: str | None
    histories: tuple[History, ...] = ()
    warnings: tuple[str, ...] = ()


def refuse_first(column: Column, faulty: Flags, fault: str) -> None:
    """Refuse the first faulty row; `{}` in the text stands for its cell."""
    if faulty.any():
        index = int(faulty.argmax())
        raise RomashkaError(f"{column.place(index)}: {fault.replace('{}', column.cells[index][:60])}")


def read_counts(column: Column, empty: float | None = None) -> Floats:
    counts = np.nan_to_num(column.numbers(allow_empty=empty is not None), nan=empty or 0.0)
    faulty = (counts < 0) | (counts != np.round(counts)) | (counts > MAX_IN_A_ROW)
    refuse_first(column, faulty, f"the count {{}} is not a whole number from 0 to {MAX_IN_A_ROW:,.0f}. Correct it.")
    return counts


def rows_by_unit(column: Column | None, rows: int) -> dict[str, Integers]:
    """Each unit's rows in the file's order. Names that differ only in letter case or spaces are one unit."""
    if column is None:
        return {"": np.arange(rows)}
    refuse_first(column, np.array([not cell for cell in column.cells]), "the unit's name is missing. Fill it in.")
    found: dict[str, list[int]] = {}
    for index, cell in enumerate(column.cells):
        found.setdefault("".join(cell.casefold().split()), []).append(index)
    return {str(column.cells[indices[0]]): np.array(indices) for indices in found.values()}
