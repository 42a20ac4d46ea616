import json
from typing import Annotated

import typer

KINDS = "impeller, blocks, tree, residual-life, overhaul, diagnose, risk, invest, emissions or upgrade."


def command(kind: Annotated[str, typer.Argument(help=KINDS)] = "impeller") -> None:
    """Print the JSON Schema of a case file, for editors.

    Example: romashka schema impeller > impeller.schema.json
    """
    from ...studies.schema.study import schema

    print(json.dumps(schema(kind), indent=1))
