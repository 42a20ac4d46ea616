"""The table reader on xlsx workbooks."""

import random
import zipfile
from datetime import datetime, timedelta

import numpy as np
import pytest
from openpyxl import Workbook

from romashka.core.errors import RomashkaError
from romashka.inputs.tables import workbook
from romashka.inputs.tables.options import TableOptions
from romashka.inputs.tables.reader import read_table

ROWS = [["hours", "count"], [1.234, 1], [5, 2]]


def save(folder, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    for cell in (cell for page in book for row in page for cell in row if cell.value == 0.35):
        cell.number_format = "0%"
    book.save(folder / "log.XLSX")
    return folder / "log.XLSX"


def test_cells_keep_their_meaning(tmp_path):
    rows = [
        [],
        [None, "Журнал"],
        [None, "Дата", "Наработка", "КПД, %", "Простой"],
        [None, datetime(2020, 4, 3, 6), 1.234, 0.35, timedelta(hours=30)],
        [None, "04.04.2020", "1 250,5", 34, timedelta(hours=1.5)],
        [None, "Итого", "=SUM(C4:C5)"],
    ]
    table = read_table(save(tmp_path, notes=[["Read me"], ["Exported by the shop"]], log=rows))
    dates, hours, efficiency, stop = table.columns
    assert dates.dates().tolist() == [datetime(2020, 4, 3, 6), datetime(2020, 4, 4)]
    assert hours.numbers().tolist() == [1.234, 1250.5]
    assert efficiency.numbers().tolist() == [35, 34]
    assert (stop.numbers().tolist(), stop.unit) == ([30, 1.5], "h")
    assert table.place(1).endswith("sheet 'log', row 5")


def test_two_tables_need_the_option(tmp_path):
    path = save(tmp_path, first=[["hours"], [9]], second=ROWS)
    with pytest.raises(RomashkaError, match="--sheet"):
        read_table(path)
    with pytest.raises(RomashkaError, match="Did you mean 'second'"):
        read_table(path, TableOptions(sheet="secnd"))
    for sheet in ("SECOND", "2"):
        assert read_table(path, TableOptions(sheet=sheet, decimal="comma")).columns[0].numbers().tolist() == [1.234, 5]


def test_formula_without_a_result_is_not_taken_as_empty(tmp_path):
    with pytest.raises(RomashkaError, match=r"row 4.*formulas"):
        read_table(save(tmp_path, log=[*ROWS, [6, "=B3*2"]])).columns[1].numbers(allow_empty=True)


def test_zip_bomb_is_refused_before_unpacking(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 10**6)
    path = save(tmp_path, log=ROWS)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2 * 10**6))
    with pytest.raises(RomashkaError, match="unpacked"):
        read_table(path)


def test_damaged_workbooks_give_values_or_a_refusal(tmp_path):
    with zipfile.ZipFile(save(tmp_path, log=ROWS)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    chance, refused = random.Random(1), 0
    for _ in range(60):
        victim = chance.choice(["xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml"])
        damaged = bytearray(parts[victim])
        damaged[chance.randrange(len(damaged))] = chance.choice(b'09<>"ZE-')
        with zipfile.ZipFile(tmp_path / "damaged.xlsx", "w") as archive:
            for name, content in {**parts, victim: bytes(damaged)}.items():
                archive.writestr(name, content)
        try:
            assert np.isfinite(read_table(tmp_path / "damaged.xlsx").columns[0].numbers()).all()
        except RomashkaError:
            refused += 1
    assert refused
