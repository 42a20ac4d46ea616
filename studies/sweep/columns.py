"""A sweep's rows as plain columns, for spreadsheets, pandas and charts."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...core.errors import RomashkaError
from ...inputs.case.section import folded
from ...inputs.units import parse_unit, split_quantity
from ...post.report.blocks import Cell
from .rows import SweepRow
from .span import number_in

MEASURES = (
    "peak_von_mises_mpa",
    "peak_uncertainty_mpa",
    "peak_status",
    "peak_place",
    "safety_factor",
    "speed_rpm",
    "allowed_speed_rpm",
    "lift_off_speed_rpm",
    "max_displacement_mm",
    "eye_growth_mm",
    "tip_growth_mm",
    "mass_kg",
    "polar_inertia_kg_m2",
    "unknowns",
    "start_stop_cycles",
    "tip_towards_casing_mm",
)


@dataclass(frozen=True, eq=False)
class Parameter:
    """Something that differs between rows: numbers in one unit, or words. None is the case's own value."""

    key: str
    unit: str
    cells: Sequence[Any]

    @property
    def header(self) -> str:
        return f"{self.key} ({self.unit})" if self.unit else self.key

    @cached_property
    def levels(self) -> list[Any]:
        levels = list(dict.fromkeys(self.cells))
        return sorted(levels) if self.is_numeric else levels

    @cached_property
    def is_numeric(self) -> bool:
        return all(isinstance(cell, int | float) for cell in self.cells)

    def words(self, cell: Any) -> str:
        if cell is None:
            return "as in the case"
        return cell if isinstance(cell, str) else f"{cell:.6g} {self.unit}".strip()


def key_columns(keys: Sequence[str], rows: Sequence[SweepRow]) -> list[Parameter]:
    """One for each swept key but `materials`, which every row names anyway."""
    return [key_column(key, [row.values.get(key) for row in rows]) for key in keys if folded(key) != "materials"]


def parameters(keys: Sequence[str], rows: Sequence[SweepRow]) -> list[Parameter]:
    """The swept keys, the variant and the material, as far as they differ between these rows."""
    named = [Parameter(name, "", [getattr(row, name) for row in rows]) for name in ("variant", "material")]
    return [parameter for parameter in (*key_columns(keys, rows), *named) if len(parameter.levels) > 1]


def flat_rows(keys: Sequence[str], rows: Sequence[SweepRow]) -> list[dict[str, Cell]]:
    columns = key_columns(keys, rows)
    return [
        {"point": row.point, "variant": row.variant, "material": row.material}
        | {column.header: column.cells[index] for column in columns}
        | {name: getattr(row, name, None) for name in ("status", *MEASURES, "reason")}
        | {"warnings": " ".join(row.warnings) or None}
        for index, row in enumerate(rows)
    ]


def key_column(key: str, values: Sequence[Any]) -> Parameter:
    """Quantities are put in the unit of the first."""
    texts = [
        value if value is None or isinstance(value, str) else json.dumps(value, ensure_ascii=False) for value in values
    ]
    try:
        unit = split_quantity(next((text for text in texts if text is not None), ""))[1]
        parse_unit(unit)
        numbers = {text: float(f"{number_in(text, unit):.12g}") for text in set(texts) if text is not None}
    except RomashkaError:
        return Parameter(key, "", texts)
    pairs = zip(values, texts, strict=True)
    return Parameter(
        key, unit, [v if v is None or (isinstance(v, int) and not unit) else numbers[t or ""] for v, t in pairs]
    )
