"""Write docs/reference.md, the reference of Python names, from their docstrings. Run it after changing one."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import BaseModel

import romashka

HEAD = """# Python reference

Made from the docstrings by `docs/make_reference.py`. Every name here is imported from `romashka`, and every example
runs as a test. [Python](python.md) shows how they work together.
"""
SECTION = re.compile(r"^(\w+)\n-{3,}\n", re.M)
ENTRY = re.compile(r"^(\S.*)\n?((?: {4}.*\n?)*)", re.M)


def members() -> Iterator[tuple[str, Any]]:
    """A method is public if its docstring has an example."""
    for name in sorted(romashka.__all__, key=str.casefold):
        member = getattr(romashka, name)
        yield name, member
        for own, method in inspect.getmembers(member, inspect.isroutine) if inspect.isclass(member) else ():
            if not own.startswith("_") and ">>> import romashka" in (inspect.getdoc(method) or ""):
                yield f"{name}.{own}", method


def entry(name: str, member: Any) -> str:
    opening, *sections = SECTION.split(inspect.getdoc(member) or "")
    parts = [f"{'###' if '.' in name else '##'} {name}", *_call(name, member), opening.strip()]
    if inspect.isclass(member) and issubclass(member, BaseModel):
        parts.append(_fields(member))
    for title, text in zip(sections[::2], sections[1::2], strict=True):
        body = f"```pycon\n{text.strip()}\n```" if title == "Examples" else _entries(text)
        parts += [f"**{title}**", body]
    return "\n\n".join(parts)


def page() -> str:
    return "\n\n".join([HEAD.strip(), *(entry(*pair) for pair in members())]) + "\n"


def _call(name: str, member: Any) -> list[str]:
    """Without the types, which the docstring gives in words."""
    if not inspect.isroutine(member) and "Parameters\n" not in (inspect.getdoc(member) or ""):
        return []
    parameters = [one for one in inspect.signature(member).parameters.values() if one.name != "self"]
    call = name + str(inspect.Signature([one.replace(annotation=one.empty) for one in parameters]))
    return [f"```text\n{textwrap.fill(call, 100, subsequent_indent='    ')}\n```"]


def _fields(model: type[BaseModel]) -> str:
    fields = {name: field.description for name, field in model.model_fields.items() if not field.exclude}
    if any(fields.values()):
        return "\n".join(f"- `{name}`: {' '.join((words or '').split())}" for name, words in fields.items())
    return f"Its fields are {', '.join(f'`{name}`' for name in fields)}."


def _entries(text: str) -> str:
    lines = []
    for head, words in ENTRY.findall(text):
        name, _, kind = head.partition(" : ")
        lines.append(f"- `{name}`" + f" ({kind})" * bool(kind) + f": {' '.join(words.split())}" * bool(words))
    return "\n".join(lines)


if __name__ == "__main__":
    Path(__file__).with_name("reference.md").write_text(page(), encoding="utf-8")
