import json
from typing import Annotated, Any

import typer

from ...post.report.blocks import Block, Bullets, Table, Text
from ..terminal import print_blocks

COLUMNS = {
    "name": "Material",
    "density_kg_per_m3": "Density, kg/m³",
    "youngs_modulus_gpa": "E, GPa",
    "poisson_ratio": "ν",
    "yield_strength_mpa": "Yield, MPa",
    "ultimate_strength_mpa": "Ultimate, MPa",
    "description": "What it is",
}


def command(
    name: Annotated[str | None, typer.Argument(help="One material, to see its sources.", show_default=False)] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON in place of the table.")] = False,
) -> None:
    """List the material library, or one material with its sources.

    Example: romashka materials 30KhN2MFA
    """
    from ...materials.listing import list_materials

    listing = list_materials(name)
    if as_json:
        print(json.dumps(listing))
    else:
        print_blocks(_overview(listing["materials"]) if name is None else _details(listing["materials"][0]))


def _overview(materials: list[dict[str, Any]]) -> list[Block]:
    return [
        Table(list(COLUMNS.values()), [[material[key] for key in COLUMNS] for material in materials]),
        Text("None of these is a design allowable. `romashka materials NAME` gives sources, caveats and other names."),
    ]


def _details(material: dict[str, Any]) -> list[Block]:
    rows = [(key, _in_lines(value), material["sources"][key]) for key, value in material["table"].items()]
    return [
        Text(f"{material['name']}: {material['description']}. Also found as: {', '.join(material['aliases'])}."),
        Table(["Key", "Value", "Source"], rows),
        Bullets(material["notes"]),
    ]


def _in_lines(value: Any) -> str:
    return "\n".join(", ".join(row.values()) for row in value) if isinstance(value, list) else str(value)
