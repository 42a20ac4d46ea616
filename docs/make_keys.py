"""Write docs/keys.md, the reference of case keys, from the models. Run it after changing one."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from romashka.studies.schema.study import KINDS, schema

HEAD = """# Case keys

Made from the code by `docs/make_keys.py`. A key with a unit takes text such as `"8 mm"` in any unit of that kind;
see [case files](cases.md). `NAME` is a name of your own, and `[]` marks a list of tables.
"""
TYPES = {"number": "number", "integer": "whole number", "string": "text", "boolean": "true or false", "object": "table"}

Node = dict[str, Any]


def key_rows(kind: str) -> Iterator[tuple[str, str, str, str]]:
    """Key, type, default and meaning. A table that stands at several keys is spelt out at the first."""
    root = schema(kind)
    seen: dict[str, str] = {}

    def walk(table: Node, prefix: str) -> Iterator[tuple[str, str, str, str]]:
        for name, node in table.get("properties", {}).items():
            key, inner = prefix + name, list(_tables(node, prefix + name))
            default = json.dumps(node["default"], ensure_ascii=False) if "default" in node else ""
            twins = "".join(f" Keys as in `{seen[model]}`." for model, _ in inner if model in seen)
            meaning = " ".join(node.get("description", "").split()) + twins
            yield key, _type(node, root), "required" if name in table.get("required", ()) else default, meaning
            for model, place in inner:
                if model not in seen:
                    seen[model] = place
                    yield from walk(root["$defs"][model], f"{place}.")

    return walk(root, "")


def page() -> str:
    parts = [HEAD]
    for kind in KINDS:
        rows = [
            f"| `{key}` | " + " | ".join(cell.replace("|", "\\|") for cell in rest) + " |"
            for key, *rest in key_rows(kind)
        ]
        parts.append("\n".join([f"## {kind}\n", "| Key | Takes | Default | Meaning |", "|---|---|---|---|", *rows, ""]))
    return "\n".join(parts)


def _tables(node: Node, place: str) -> Iterator[tuple[str, str]]:
    if "$ref" in node:
        yield node["$ref"].split("/")[-1], place
    for choice in node.get("anyOf", ()):
        yield from _tables(choice, place)
    for child, suffix in (("items", "[]"), ("additionalProperties", ".NAME")):
        if isinstance(node.get(child), dict):
            yield from _tables(node[child], place + suffix)


def _type(node: Node, root: Node) -> str:
    if "$ref" in node:
        return _type(root["$defs"][node["$ref"].split("/")[-1]], root)
    if "anyOf" in node:
        return " or ".join(dict.fromkeys(_type(choice, root) for choice in node["anyOf"]))
    if "enum" in node or "const" in node:
        return ", ".join(f"`{word}`" for word in node.get("enum") or [node["const"]])
    if "examples" in node:
        return str(node["examples"][0]).removeprefix("1 ")
    if node.get("type") == "array":
        items = node.get("prefixItems") or [node.get("items", {})]
        return f"list ({', '.join(_type(item, root) for item in items)})"
    return TYPES.get(str(node.get("type")), "any")


if __name__ == "__main__":
    Path(__file__).with_name("keys.md").write_text(page(), encoding="utf-8")
