import ast
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LAYERS = ["cli", "studies", "post", "fem", "reliability", "economics", "geometry", "materials", "inputs"]


def imports(path):
    """The first part of every name that a module imports: one of our layers or another package."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) + 1 - node.level] if node.level else ()
            yield [*start, *(node.module or "").split(".")][0]


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_down(layer):
    forbidden = {"romashka", *LAYERS[: LAYERS.index(layer)]}
    forbidden |= {"gmsh"} if layer != "geometry" else set()
    forbidden |= {"geometry", "materials"} if layer == "fem" else set()
    forbidden |= {"geometry", "vtk", "pyvista"} if layer in ("reliability", "economics") else set()
    found = {str(path): forbidden.intersection(imports(path)) for path in (ROOT / layer).rglob("*.py")}
    assert {path: names for path, names in found.items() if names} == {}


def test_every_sub_package_is_listed_for_the_wheel():
    folders = {path.parent for layer in [*LAYERS, "cases"] for path in (ROOT / layer).rglob("*.py")}
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    assert {"romashka", *(".".join(["romashka", *folder.relative_to(ROOT).parts]) for folder in folders)} <= set(listed)


def test_help_loads_nothing_heavy():
    script = "import sys, romashka.cli.main as cli; cli.build_application(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True, check=True).stdout
    assert not {"gmsh", "vtk", "pyvista", "scipy", "numba", "matplotlib", "dask", "numpy"} & set(loaded.split())


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda path: path.name
)
def test_links_between_pages_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
