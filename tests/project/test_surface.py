"""What users' programs may rely on. A line of surface.txt is never removed or changed once released."""

import dataclasses
import inspect
import re
import runpy
from pathlib import Path

import pytest
import typer.main

import romashka
from romashka.cli.main import COMMANDS, build_application
from romashka.studies.schema.study import KINDS

ROOT = Path(__file__).resolve().parents[2]
PINNED = Path(__file__).with_name("surface.txt")


def argument_lines(name, function):
    arguments = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    for place, argument in enumerate(arguments, start=1):
        if argument.kind is not argument.VAR_KEYWORD:  # those are case keys
            yield f"python {name}({'*' if argument.kind is argument.KEYWORD_ONLY else place} {argument.name})"


def step_lines(name, kind):
    """A step's attributes are public if its docstring lists them, and its methods if theirs show an example."""
    listed = inspect.getdoc(kind).partition("Attributes\n")[2].partition("Examples\n")[0]
    for attribute in re.findall(r"\w+", " ".join(re.findall(r"^(\w[\w, ]*)(?::|$)", listed, re.M))):
        assert hasattr(kind, attribute) or attribute in kind.__dataclass_fields__
        yield f"python {name}.{attribute}"
    for method, function in inspect.getmembers(kind, inspect.isroutine):
        if ">>> import romashka" in (function.__doc__ or ""):
            yield from (f"python {name}.{method}", *argument_lines(f"{name}.{method}", function))


def python_lines():
    for name in romashka.__all__:
        member = getattr(romashka, name)
        yield f"python {name}"
        if inspect.isfunction(member) or member is romashka.Load:
            yield from argument_lines(name, member)
        elif hasattr(member, "model_fields"):
            yield from (f"python {name}.{key}" for key, field in member.model_fields.items() if not field.exclude)
        elif dataclasses.is_dataclass(member):
            yield from step_lines(name, member)


def command_lines():
    for name, command in typer.main.get_command(build_application()).commands.items():
        yield f"command {name}"
        yield from (f"command {name} {flag}" for option in command.params for flag in option.opts if flag[0] == "-")


def key_lines():
    key_rows = runpy.run_path(str(ROOT / "docs" / "make_keys.py"))["key_rows"]
    return (f"key {kind} {key}" for kind in KINDS for key, *_ in key_rows(kind))


def surface():
    return {*python_lines(), *command_lines(), *key_lines()}


def test_the_public_surface_is_the_pinned_one():
    pinned, present = set(PINNED.read_text(encoding="utf-8").splitlines()), surface()
    assert sorted(pinned - present) == [], "these were released and must keep working"
    assert sorted(present - pinned) == [], "add these to surface.txt, if they are meant to be public for good"


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example(cli, name):
    assert f"Example: romashka {name}" in " ".join(cli(name, "--help").stdout.split())
