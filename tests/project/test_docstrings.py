"""Every public name says what it takes, and has an example that runs on its own."""

import doctest
import inspect
import re

import pytest

import romashka

METHODS = {
    "Wheel": "from_duty from_file mesh to_file_coordinates",
    "WheelMesh": "to_skfem to_pyvista",
    "Support": "fixed free shrink_fit",
    "Solution": "to_pyvista to_skfem",
    "ModalSolution": "frequencies_at to_pyvista",
}
SLOW = {"optimise", "upgrade", "view"}
MEMBERS = {name: getattr(romashka, name) for name in romashka.__all__} | {
    f"{owner}.{name}": getattr(getattr(romashka, owner), name) for owner in METHODS for name in METHODS[owner].split()
}
# A result's example is that of the function that returns it, and TableOptions is described key by key.
WITH_EXAMPLES = [name for name in MEMBERS if not name.endswith(("Result", "Options"))]


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in WITH_EXAMPLES]
)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example, said = doctest.DocTestParser().get_doctest(inspect.getdoc(MEMBERS[name]), {}, name, None, 0), []
    outcome = doctest.DocTestRunner().run(example, out=said.append)
    assert (outcome.failed, outcome.attempted > 1) == (0, True), "".join(said)


@pytest.mark.parametrize("name", [name for name in MEMBERS if inspect.isroutine(MEMBERS[name]) or name == "Load"])
def test_every_parameter_is_described(name):
    described = inspect.getdoc(MEMBERS[name]).partition("Parameters\n")[2].partition("Examples\n")[0]
    listed = set(re.findall(r"\w+", " ".join(re.findall(r"^([*\w, ]+)(?::|$)", described, re.M))))
    assert set(inspect.signature(MEMBERS[name]).parameters) - {"self"} <= listed
