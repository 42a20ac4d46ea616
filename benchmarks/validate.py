"""Solve every validation case and write docs/validation.md. Run: python benchmarks/validate.py [GROUP ...]

With groups named, it prints those and writes nothing.
"""

import argparse
from pathlib import Path

from measuring import markdown_table
from validation.rows import Group, Row, group_names, load_group

PAGE = Path(__file__).resolve().parent.parent / "docs" / "validation.md"
OPENING = """# Validation

Each row compares a result with a closed form, a published benchmark or another program, and is also a test.
"Derived" marks a reference computed from a closed form or a one-dimensional model. This page is written by
`python benchmarks/validate.py`."""


def describe(row: Row) -> tuple[str, ...]:
    verdict = "" if row.passes else " **missed**"
    values = (f"{value:.5g} {row.unit}".strip() for value in (row.reference, row.value))
    return (
        row.case,
        row.quantity,
        *values,
        f"{100 * row.error:+.2g} %{verdict}",
        f"{100 * row.tolerance:g} %",
        row.mesh,
    )


def section(group: Group, rows: list[Row]) -> str:
    header = ("Case", "Quantity", "Reference", "Ours", "Error", "Allowed", "Mesh")
    return f"## {group.title}\n\n{group.text.strip()}\n\n{markdown_table(header, map(describe, rows))}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(group_names())}")
    chosen = parser.parse_args().groups
    groups = sorted(map(load_group, chosen or group_names()), key=lambda group: group.position)
    solved = [(group, [row for case in group.cases for row in case()]) for group in groups]
    page = "\n\n".join([OPENING, *(section(group, rows) for group, rows in solved)]) + "\n"
    print(page)
    if not chosen:
        PAGE.write_text(page, encoding="utf-8")
    if not all(row.passes for _, rows in solved for row in rows):
        raise SystemExit("A row misses its reference.")


if __name__ == "__main__":
    main()
