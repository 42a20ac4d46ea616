"""Tables as CSV and xlsx, in which a user's text stays text."""

import csv
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..report.blocks import Cell

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
SIGNED_QUANTITY = re.compile(r"[+-]\d[\d.]*(?:e[+-]?\d+)?(?: [\w°%/^*]+)?")
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
MAX_COLUMN_WIDTH = 50


@dataclass(frozen=True)
class Formula:
    """A live spreadsheet formula, beginning with "=". Only these are ever written as formulas."""

    text: str
    number_format: str = "General"


Rows = Sequence[Sequence[Cell | Formula]]


def write_csv(path: Path, rows: Sequence[Sequence[Cell]]) -> None:
    """The first row is the header. The byte-order mark makes Excel read Cyrillic."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([_defused(cell) for cell in row] for row in rows)


def write_xlsx(path: Path, sheets: Mapping[str, Rows]) -> None:
    """One sheet per entry, its first row in bold."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        widths: dict[int, int] = {}
        for row_number, row in enumerate(rows, start=1):
            for column, value in enumerate(row, start=1):
                if isinstance(value, Formula):
                    sheet.cell(row_number, column, value.text).number_format = value.number_format
                elif isinstance(value, str):
                    sheet.cell(row_number, column, CONTROL_CHARACTERS.sub(" ", value)).data_type = "s"
                else:
                    sheet.cell(row_number, column, value)
                widths[column] = max(widths.get(column, 14), len(value) + 2 if isinstance(value, str) else 0)
        for column, width in widths.items():
            sheet.cell(1, column).font = Font(bold=True)
            sheet.column_dimensions[get_column_letter(column)].width = min(width, MAX_COLUMN_WIDTH)
    book.save(path)


def _defused(cell: Cell) -> Cell:
    is_risky = isinstance(cell, str) and cell.startswith(FORMULA_STARTS) and not SIGNED_QUANTITY.fullmatch(cell)
    return f"'{cell}" if is_risky else cell
