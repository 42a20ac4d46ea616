"""The cells of an xlsx workbook's sheets."""

import io
import re
import warnings
import zipfile
from collections.abc import Generator
from contextlib import contextmanager
from datetime import date, time, timedelta
from typing import Any

from ...core.errors import RomashkaError, located, suggest
from .cells import Grid, StoredNumber, check_size, is_value

MAX_UNPACKED_BYTES = 200_000_000
MAX_WORKBOOK_CELLS = 3_000_000
MAX_WORKBOOK_PARTS = 2_000
_MAX_TAGS = 4 * MAX_WORKBOOK_CELLS
_MAX_TAGS_BESIDE_CELLS = 500_000

# A formula with no stored result, as programs other than a spreadsheet write it.
_UNCALCULATED = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_sheets(data: bytes, sheet: str | None) -> dict[str, Grid]:
    """The named sheet, or else every visible one."""
    with _as_refusal():
        uncalculated = _inspect_archive(data)
        grids = _read(data, sheet, formulas=False)
        if uncalculated:
            grids = {name: _with_formulas(grids[name], grid) for name, grid in _read(data, sheet, True).items()}
    return grids


@contextmanager
def _as_refusal() -> Generator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            yield
        except (RomashkaError, MemoryError):
            raise
        except Exception as error:  # openpyxl lets out whatever its zip and XML parsers raise
            raise RomashkaError(
                "this is not a sound xlsx workbook. Open it in a spreadsheet and save it as xlsx or CSV."
            ) from error


def _inspect_archive(data: bytes) -> bool:
    """Refuse a workbook that unpacks past the limits, and say whether any formula lacks its result."""
    too_large = RomashkaError(
        f"the workbook is past the limit of {MAX_UNPACKED_BYTES // 10**6} MB unpacked, {MAX_WORKBOOK_CELLS:,} cells "
        f"or {MAX_WORKBOOK_PARTS:,} parts. Save the one sheet as CSV."
    )
    tags, cells, uncalculated = 0, 0, False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if len(parts) > MAX_WORKBOOK_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise too_large
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile(part.filename)
            with archive.open(part) as stream:
                content = stream.read(part.file_size + 1)
            own_tags = content.count(b"<")
            tags += own_tags
            cells += content.count(b"<c ") + content.count(b"<c>")
            slow_to_read = part.filename.endswith(("styles.xml", "workbook.xml", ".rels", "Types].xml"))
            if tags > _MAX_TAGS or cells > MAX_WORKBOOK_CELLS or (slow_to_read and own_tags > _MAX_TAGS_BESIDE_CELLS):
                raise too_large
            uncalculated = uncalculated or (b"</f>" in content and _UNCALCULATED.search(content) is not None)
    return uncalculated


def _read(data: bytes, sheet: str | None, formulas: bool) -> dict[str, Grid]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False)
    try:
        return {page.title: _grid(page) for page in _chosen(book.worksheets, sheet)}
    finally:
        book.close()


def _chosen(pages: list[Any], sheet: str | None) -> list[Any]:
    if sheet is None:
        return [page for page in pages if page.sheet_state == "visible"]
    wanted = sheet.strip().casefold()
    named = [page for page in pages if page.title.strip().casefold() == wanted]
    numbered = [page for number, page in enumerate(pages, 1) if str(number) == wanted]
    if not named and not numbered:
        raise RomashkaError(f"there is no sheet '{sheet}'. {suggest(sheet, [page.title for page in pages])}")
    return named[:1] or numbered


def _grid(page: Any) -> Grid:
    page.reset_dimensions()  # the size that a sheet declares is often wrong
    rows: list[list[str]] = []
    row_numbers: list[int] = []
    seen = 0
    with located(f"sheet '{page.title}'"):
        for number, row in enumerate(page.iter_rows(), 1):
            seen += len(row)
            cells = [_text(cell) for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            check_size(number, len(cells), seen)
            if cells:
                rows.append(cells)
                row_numbers.append(number)
    return Grid(rows, row_numbers)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A cell shown as 35 % holds 0.35; the user's header speaks of what is shown.
        shown_as_percent = "%" in cell.number_format and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)
        return StoredNumber(f"{value * 100:.15g} %" if shown_as_percent else repr(value))
    if isinstance(value, timedelta):
        return StoredNumber(f"{value.total_seconds() / 3600!r} h")
    if isinstance(value, date | time):
        return value.isoformat().removesuffix("T00:00:00")
    return str(value).strip()


def _with_formulas(results: Grid, formulas: Grid) -> Grid:
    """Show a formula where its result is absent, so that the cell is refused and not taken as empty."""
    known = dict(zip(results.row_numbers, results.rows, strict=True))
    rows = []
    for number, row in zip(formulas.row_numbers, formulas.rows, strict=True):
        stored = known.get(number, [])
        rows.append([(stored[index] if index < len(stored) else "") or cell for index, cell in enumerate(row)])
    return Grid(rows, formulas.row_numbers)


def holds_table(grid: Grid) -> bool:
    """False for a cover or a sheet of notes, whose rows have no numbers or dates."""
    return len(grid.rows) > 1 and any(is_value(cell) for row in grid.rows[:200] for cell in row)
