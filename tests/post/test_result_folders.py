import errno
import subprocess
import sys

import openpyxl
import pytest

from romashka import RomashkaError
from romashka.post.files.folder import read_results, write_folder
from romashka.post.files.sheets import Formula, write_csv, write_xlsx
from romashka.post.report.blocks import Chapter, Chart, Report, Table, Text, show
from romashka.post.report.charts import new_chart
from romashka.post.result import Result, text_writer

MARKUP = "<script>alert(1)</script> $\\frac{$"


class Sample(Result):
    command: str = "sample"
    value_mm: float

    def summary(self):
        return [Text(MARKUP), Table([MARKUP], [[self.value_mm]])]

    def report(self):
        figure, axes = new_chart(MARKUP)
        axes.bar([MARKUP], [10])
        axes.set_yscale("log")
        return Report(MARKUP, [Chapter(MARKUP, [Chart(figure, MARKUP)])], [MARKUP])

    def files(self):
        return {}


def visible(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if not path.name.startswith(".")}


def test_users_text_stays_text_in_the_page(tmp_path):
    Sample(inputs={MARKUP: MARKUP}, warnings=(MARKUP,), value_mm=1).save(tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert read_results(tmp_path, "sample")["value_mm"] == 1


def test_users_text_stays_text_in_sheets(tmp_path):
    write_csv(tmp_path / "a.csv", [["=1+1", "-5 mm", -5]])
    assert (tmp_path / "a.csv").read_text(encoding="utf-8-sig") == "'=1+1,-5 mm,-5\n"
    write_xlsx(tmp_path / "a.xlsx", {"Sheet": [["=1+1", Formula("=1+1")]]})
    assert [cell.data_type for cell in openpyxl.load_workbook(tmp_path / "a.xlsx").active[1]] == ["s", "f"]


def test_only_our_own_files_are_replaced(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    write_folder(tmp_path, {"a": text_writer("1"), "b": text_writer("1")})
    write_folder(tmp_path, {"a": text_writer("2")})
    with pytest.raises(RomashkaError, match="did not write"):
        write_folder(tmp_path, {"a": text_writer("3"), "notes.txt": text_writer("3")})
    assert visible(tmp_path) == {"a": "2", "notes.txt": "mine"}


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_old_result(tmp_path, failure):
    def fail(path):
        path.write_text("half")
        raise failure

    write_folder(tmp_path, {"a": text_writer("1"), "b": text_writer("1")})
    with pytest.raises((RomashkaError, KeyboardInterrupt)):
        write_folder(tmp_path, {"a": text_writer("2"), "b": fail})
    assert visible(tmp_path) == {"a": "1", "b": "1"}


def test_a_kill_between_two_moves_is_finished_by_the_next_reader(tmp_path):
    Sample(inputs={}, value_mm=1).save(tmp_path, report=False)
    script = """
import os, sys, pathlib
from romashka.post.files.folder import write_folder
move = pathlib.Path.replace
pathlib.Path.replace = lambda self, target: (move(self, target), os._exit(9))
new = '{"format": 1, "command": "sample", "value_mm": 2}'
writers = {"a": lambda path: path.write_text("2"), "results.json": lambda path: path.write_text(new)}
write_folder(pathlib.Path(sys.argv[1]), writers)
"""
    assert subprocess.run([sys.executable, "-P", "-c", script, tmp_path], check=False).returncode == 9
    assert read_results(tmp_path, "sample")["value_mm"] == 2
    assert visible(tmp_path)["a"] == "2"


def test_a_result_cannot_hold_nan():
    with pytest.raises(ValueError, match="finite"):
        Sample(inputs={}, value_mm=float("nan"))


@pytest.mark.parametrize(("value", "text"), [(0.999987654, "0.99998765"), (1.0, "1"), (12345.6, "12346"), (None, "–")])
def test_numbers_in_tables(value, text):
    assert show(value) == text
