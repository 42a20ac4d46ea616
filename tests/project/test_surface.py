"""What users' programs may rely on. A line of surface.txt is never removed or changed once released."""

import inspect
import runpy
from pathlib import Path

import pytest
import typer.main

import romashka
from romashka.cli.main import COMMANDS, build_application
from romashka.studies.schema.study import KINDS

ROOT = Path(__file__).resolve().parents[2]
PINNED = Path(__file__).with_name("surface.txt")


def python_lines():
    for name in romashka.__all__:
        member = getattr(romashka, name)
        yield f"python {name}"
        if inspect.isfunction(member):
            for place, argument in enumerate(inspect.signature(member).parameters.values(), start=1):
                yield f"python {name}({'*' if argument.kind is argument.KEYWORD_ONLY else place} {argument.name})"
        elif hasattr(member, "model_fields"):
            yield from (f"python {name}.{key}" for key, field in member.model_fields.items() if not field.exclude)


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
