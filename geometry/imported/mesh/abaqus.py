"""The mesh of an Abaqus or CalculiX deck, as a meshio mesh.

meshio's own reader keeps only the last *NODE block, ends a block at a comment, and takes ten times as long.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import meshio
import numpy as np

from ....core.arrays import Floats, Integers
from ....core.errors import RomashkaError
from ....inputs.text import resolve_path
from ..files import file_text

MAX_INCLUDE_DEPTH = 8
MAX_INCLUDES = 200
GENERATORS = ("NGEN", "NCOPY", "NFILL", "NMAP", "ELGEN", "ELCOPY")


@dataclass(frozen=True)
class _Block:
    keyword: str
    parameters: dict[str, str]
    data: str


def read_deck(path: Path) -> meshio.Mesh:
    """Nodes and tetrahedra. Supports, loads and materials come from the case, not from the deck."""
    blocks = list(_blocks(_expanded(path, 0, [])))
    _refuse_what_moves_nodes(blocks)
    rows = [_node_rows(block) for block in blocks if block.keyword == "NODE" and block.data.strip()]
    if not rows:
        raise RomashkaError("it has no *NODE block, so it holds no mesh.")
    nodes = np.concatenate(rows)
    numbers = nodes[:, 0].astype(np.int64)
    order = np.argsort(numbers, kind="stable")
    numbers = numbers[order]
    if (twice := numbers[1:][np.diff(numbers) == 0]).size:
        raise RomashkaError(f"node {twice[0]} is defined twice. Write the wheel as one part, with nodes numbered once.")
    cells = []
    for block in blocks:
        if block.keyword == "ELEMENT" and (found := _elements(block)):
            cells.append((found[0], order[_positions(numbers, found[1])]))
    return meshio.Mesh(nodes[:, 1:], cells)


def _expanded(path: Path, depth: int, seen: list[Path]) -> str:
    """The deck's text without comments, with the files that it names put in place."""
    seen.append(path)
    if depth > MAX_INCLUDE_DEPTH or len(seen) > MAX_INCLUDES:
        raise RomashkaError(f"*INCLUDE goes over {MAX_INCLUDE_DEPTH} deep or {MAX_INCLUDES} files. Does it loop?")

    def replaced(match: re.Match[str]) -> str:
        line = match[0].strip()
        if line.startswith("**"):
            return ""
        keyword, parameters = _header(line[1:])
        if keyword not in ("INCLUDE", "NODE", "ELEMENT") or "INPUT" not in parameters:
            return f"\n{line}"
        text = _expanded(resolve_path(parameters["INPUT"], path.parent), depth + 1, seen)
        return text if keyword == "INCLUDE" else f"\n{line}{text}"

    return re.sub(r"\n[ \t]*\*.*", replaced, "\n" + file_text(path))


def _blocks(text: str) -> Iterator[_Block]:
    for piece in text.split("\n*")[1:]:
        header, _, data = piece.partition("\n")
        while header.rstrip().endswith(",") and re.match(r"[ \t]*[A-Za-z]+[ \t]*=", data):
            more, _, data = data.partition("\n")
            header += more
        yield _Block(*_header(header), data)


def _header(line: str) -> tuple[str, dict[str, str]]:
    keyword, *parameters = line.split(",")
    pairs = (parameter.partition("=") for parameter in parameters)
    return keyword.strip().upper(), {name.strip().upper(): value.strip().strip('"') for name, _, value in pairs}


def _refuse_what_moves_nodes(blocks: list[_Block]) -> None:
    cure = "Write the deck flat, without parts and assemblies, with every node's x, y and z listed."
    instances = [block for block in blocks if block.keyword == "INSTANCE"]
    if len(instances) > 1 or any(block.data.strip() for block in instances):
        raise RomashkaError(f"it places parts by *INSTANCE, which is not read. {cure}")
    for block in blocks:
        polar = block.keyword == "NODE" and block.parameters.get("SYSTEM", "R").upper() != "R"
        if polar or block.keyword in GENERATORS or (block.keyword == "SYSTEM" and block.data.strip()):
            raise RomashkaError(f"*{block.keyword}{', SYSTEM' * polar} makes or moves nodes, which is not read. {cure}")


def _node_rows(block: _Block) -> Floats:
    data = block.data.strip()
    values = _numbers(data, np.float64)
    if values is not None and len(values) == 4 * (data.count("\n") + 1) and data.count(",") * 4 == len(values) * 3:
        return values.reshape(-1, 4)
    return np.array([_node_row(line) for line in data.splitlines() if line.strip(", \t")]).reshape(-1, 4)


def _node_row(line: str) -> list[float]:
    """The format's full freedom: fields left empty or out are zero, exponents may be Fortran's, normals may follow."""
    fields = [field.strip() or "0" for field in line.upper().replace("D", "E").split(",")]
    if line.rstrip(", \t").count(",") > 3 and "." not in line:
        raise RomashkaError(f"the *NODE line '{line.strip()[:80]}' seems to use decimal commas. Write decimal points.")
    try:
        return [int(fields[0]), *map(float, [*fields[1:], "0", "0", "0"][:3])]
    except ValueError:
        raise RomashkaError(f"the *NODE line '{line.strip()[:80]}' is not a node number and coordinates.") from None


def _elements(block: _Block) -> tuple[str, Integers] | None:
    """None for the springs, masses and plane elements that preprocessors add to mark surfaces."""
    name = block.parameters.get("TYPE", "").upper()
    match = re.match(r"D?C3D(4|10)(?!\d)", name)
    if match is None:
        if re.match(r"D?C3D|SC\d|S\d|STRI|B3\d|$", name):
            raise RomashkaError(
                f"it has elements of type '{name}', and only tetrahedra (C3D4, C3D10) are solved. "
                "Mesh the wheel with those, or give its CAD file."
            )
        return None
    width = int(match[1]) + 1
    values = _numbers(block.data.strip(), np.int64)
    if values is None or len(values) % width:
        raise RomashkaError(f"a *ELEMENT block of {name} must hold {width} whole numbers an element. Is it cut short?")
    return ("tetra" if width == 5 else "tetra10"), values.reshape(-1, width)[:, 1:]


def _numbers(data: str, kind: type) -> np.ndarray | None:
    """None if anything else stands among them."""
    try:
        return np.fromstring(data.replace(",", " ") + " 0", dtype=kind, sep=" ")[:-1] if data else np.zeros(0, kind)
    except ValueError:
        return None


def _positions(numbers: Integers, wanted: Integers) -> Integers:
    """Where the wanted node numbers stand in the sorted list."""
    in_a_row = numbers[-1] - numbers[0] == len(numbers) - 1
    positions = (wanted - numbers[0] if in_a_row else np.searchsorted(numbers, wanted)).clip(0, len(numbers) - 1)
    if (missing := wanted[numbers[positions] != wanted]).size:
        raise RomashkaError(f"an element uses node {missing[0]}, which no *NODE block defines.")
    return positions
