"""The tetrahedra of a mesh file, through meshio."""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

import meshio
import numpy as np

from ....core.arrays import Floats, Integers
from ....core.errors import RomashkaError
from ..files import as_text, file_bytes
from .abaqus import read_deck

MAX_ELEMENTS = 3_000_000
READING_TIME = 20.0  # seconds, and one more for each megabyte
CHOICES = (
    "The choices are a solid in STEP, IGES or BREP, or a mesh of tetrahedra in a format that meshio reads "
    "(.inp, .msh, .vtu, .vtk, .bdf, .mesh and others)."
)


def read_tetrahedra(path: Path) -> tuple[Floats, Integers]:
    """Points, and cells of four or ten nodes."""
    mesh = read_deck(path) if path.suffix.lower() == ".inp" else _read_apart(path)
    solid = [block for block in mesh.cells if block.dim == 3 and len(block)]
    if not solid:
        raise RomashkaError(f"it holds only surfaces, lines or points, and no volume elements. {CHOICES}")
    kinds = sorted({block.type for block in solid})
    widths = {np.shape(block.data)[1] for block in solid if block.type.startswith("tetra")}
    if widths not in ({4}, {10}) or not all(kind.startswith("tetra") for kind in kinds):
        raise RomashkaError(
            f"it has elements of the kinds {', '.join(kinds)}. Mesh the wheel with tetrahedra alone, all of four nodes "
            "or all of ten, or give its CAD file."
        )
    points = np.ascontiguousarray(mesh.points, dtype=np.float64)
    cells = np.concatenate([np.asarray(block.data, dtype=np.int64) for block in solid])
    if len(cells) > MAX_ELEMENTS:
        raise RomashkaError(f"it has {len(cells):,} elements, and the limit is {MAX_ELEMENTS:,}. Give one sector.")
    if points.ndim != 2 or points.shape[1] != 3 or cells.min() < 0 or cells.max() >= len(points):
        raise RomashkaError("its elements use nodes that it does not define. Is it cut short?")
    if not (np.abs(points) < 1e30).all():
        raise RomashkaError("some of its coordinates are not finite numbers. Save it again.")
    return points, cells


def _read_apart(path: Path) -> meshio.Mesh:
    """In a child process, because on a damaged file meshio's readers may print, exit, or loop for ever."""
    suffix = next((end for end in meshio.extension_to_filetypes if path.name.lower().endswith(end)), None)
    if suffix is None:
        raise RomashkaError(f"files ending in '{path.suffix}' are not read. {CHOICES}")
    data = file_bytes(path)
    text = as_text(data)
    if b"<!ENTITY" in data or "<!ENTITY" in (text or ""):
        raise RomashkaError("it declares XML entities, which are not read. Save it again from the mesher.")
    with tempfile.TemporaryDirectory() as folder:
        source = path
        # Formats that span several files must be read where they lie.
        if text is not None and suffix not in (".node", ".ele", ".xdmf", ".xmf"):
            source = Path(folder) / f"mesh{suffix}"
            source.write_bytes(_tidied(text, suffix).encode("ascii", "replace"))
        command = [sys.executable, "-P", str(Path(__file__).with_name("child.py")), str(source.resolve())]
        try:
            done = subprocess.run(command, capture_output=True, timeout=READING_TIME + len(data) / 1e6, check=False)
        except subprocess.TimeoutExpired:
            raise RomashkaError("meshio never finished reading it. Is it cut short? Save it again.") from None
    if done.returncode:
        reason = (done.stderr.decode(errors="replace").strip().splitlines() or ["it crashed"])[-1][:200]
        raise RomashkaError(f"meshio cannot read it as a {suffix} mesh ({reason}).")
    with np.load(io.BytesIO(done.stdout)) as arrays:
        names = [name for name in arrays.files if name != "points"]
        return meshio.Mesh(arrays["points"], [(name.split()[0], arrays[name]) for name in names])


def _tidied(text: str, suffix: str) -> str:
    """Many programs leave out the lines that open and close Nastran's bulk data, and meshio needs them."""
    if meshio.extension_to_filetypes[suffix] != ["nastran"]:
        return text.lstrip("\n")
    return ("" if "BEGIN BULK" in text else "BEGIN BULK\n") + text.rstrip() + "\nENDDATA\n"
