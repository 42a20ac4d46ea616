"""Every shipped case and every example in the manual runs."""

import re
import runpy
import shlex
import tomllib
from pathlib import Path

import jsonschema
import pytest

import romashka
from romashka.studies.schema.study import KINDS

ROOT = Path(__file__).resolve().parents[2]
CASES = sorted((ROOT / "cases").glob("*.toml"))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(console|python|toml)\n(.*?)^```", re.M | re.S)


def run_lines(path):
    return re.findall(r"^# Run: romashka (.*)", path.read_text(encoding="utf-8"), re.M)


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.name)
def test_a_shipped_case_fits_its_schema(case):
    command = run_lines(case)[0].split()[0]
    schema = romashka.schema(command if command in KINDS else "impeller")
    jsonschema.validate(tomllib.loads(case.read_text(encoding="utf-8")), schema)


def test_the_schema_catches_a_misspelt_key():
    with pytest.raises(jsonschema.ValidationError, match="tip_sped"):
        jsonschema.validate({"load": {"tip_sped": "1 m/s"}}, romashka.schema())


@pytest.mark.parametrize("name", ["keys", "reference"])
def test_a_reference_is_current(name):
    page = runpy.run_path(str(ROOT / "docs" / f"make_{name}.py"))["page"]()
    assert (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8") == page, f"run python docs/make_{name}.py"


def test_every_picture_is_shown_and_every_source_cited():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    pictures = {path.name for path in (ROOT / "docs" / "pictures").iterdir()}
    assert pictures == set(re.findall(r"pictures/([\w-]+\.png)", manual))
    assert set(re.findall(r'<a id="(\w+)">', manual)) == set(re.findall(r"bibliography\.md#(\w+)", manual))


def test_a_changed_example_is_not_replaced(cli, tmp_path):
    assert "romashka run thesis.toml" in cli("examples").stdout
    (tmp_path / "examples" / "thesis.toml").write_text("mine")
    assert cli("examples").status == 2
    assert (tmp_path / "examples" / "thesis.toml").read_text() == "mine"


@pytest.mark.slow
@pytest.mark.parametrize("line", [line for path in [*CASES, ROOT / "cases/data/README.md"] for line in run_lines(path)])
def test_a_shipped_case_runs(cli, tmp_path, line):
    romashka.examples(tmp_path)
    assert cli(*shlex.split(line), "--json", "--out", "out").json["format"] == 1
    assert 2000 < (tmp_path / "out" / "report.html").stat().st_size < (8e6 if "thesis" in line else 16e6)


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda path: path.name)
def test_the_examples_of_a_page_run(cli, tmp_path, page):
    romashka.examples(tmp_path)
    names = {"__name__": "__main__"}
    for language, text in blocks(page):
        if language == "python":
            exec(compile(text, page.name, "exec"), names)
        elif language == "toml":
            assert tomllib.loads(text)
            if named := re.match(r"# (\S+\.toml)\n", text):
                (tmp_path / named[1]).write_text(text, encoding="utf-8")
        else:
            for line in re.findall(r"^\$ romashka (.*)", text, re.M):
                outcome = cli(*shlex.split(line))
                assert outcome.status == 0, f"{line}: {outcome.stderr}"
