"""STEP, STL and mesh files. Each carries a mark by which a later export knows that it may be replaced."""

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.errors import RomashkaError
from ...core.triangles import area_vectors, unit_vectors
from ...inputs.unit_names import MILLIMETRE
from ..imported.cad.skin import triangulate
from ..imported.cad.solid import load_whole
from ..kernel.calls import in_gmsh
from ..kernel.gmsh_api import gmsh
from ..mesh_surface import QUARTERS
from ..sectors import whole_wheel
from ..solid import Solid
from ..solid_mesh import SolidMesh

MARK = "Written by romashka"
MARK_REACH = 1024  # bytes from either end of the file
STL_DEFLECTION = 1e-4  # of the wheel's size
STL_ANGLE = 0.25  # radians between neighbouring facets
MESH_FORMATS = {".vtu": "vtu", ".vtk": "vtk42", ".msh": "gmsh22"}


def is_ours(path: Path) -> bool:
    with path.open("rb") as file:
        head = file.read(MARK_REACH)
        file.seek(max(0, path.stat().st_size - MARK_REACH))
        return MARK.encode() in head + file.read()


def step_file(solid: Solid) -> bytes:
    """The whole wheel as one solid."""
    return in_gmsh(_as_step, solid).replace(b"HEADER;", f"HEADER;\n/* {MARK} */".encode(), 1)


def sector_step_file(solid: Solid) -> bytes:
    """Only what the solid holds."""
    return step_file(replace(solid, sectors=1))


def stl_file(shape: Solid | SolidMesh) -> bytes:
    """The whole wheel's surface, binary."""
    if isinstance(shape, Solid):
        points, triangles = in_gmsh(_whole_as_triangles, shape)
    else:
        whole = whole_wheel(shape)
        points, triangles = whole.points / MILLIMETRE, whole.faces[:, QUARTERS].reshape(-1, 3)
    corners = points.astype(np.float32)[triangles]
    corners = corners[(corners != np.roll(corners, 1, axis=1)).any(axis=2).all(axis=1)]
    facets = np.zeros(len(corners), dtype=[("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    facets["normal"] = unit_vectors(area_vectors(corners))
    facets["corners"] = corners
    return f"{MARK}, in millimetres".ljust(80).encode() + len(facets).to_bytes(4, "little") + facets.tobytes()


def mesh_file(mesh: SolidMesh, suffix: str) -> bytes:
    """The ten-node tetrahedra, each with the number of its part from 1."""
    import meshio

    if mesh.interpolated and mesh.sectors == 1:
        raise RomashkaError(
            "a mesh file cannot carry the ties between sectors whose cuts do not match, so the wheel would be cracked. "
            "Export a deck (.inp), or leave geometry.full_wheel out."
        )
    parts: list[Any] = [mesh.cell_parts.astype(np.int32) + 1]
    data = {"gmsh:physical": parts, "gmsh:geometrical": parts} if suffix == ".msh" else {"part": parts}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"wheel{suffix}"
        written = meshio.Mesh(mesh.points / MILLIMETRE, [("tetra10", mesh.cells)], cell_data=data)
        meshio.write(path, written, MESH_FORMATS[suffix], binary=suffix != ".msh")
        content = path.read_bytes()
    if suffix == ".vtk":
        version, _, rest = content.split(b"\n", 2)
        return b"\n".join([version, MARK.encode(), rest])
    return content + (f"$Comments\n{MARK}\n$EndComments\n" if suffix == ".msh" else f"\n<!-- {MARK} -->\n").encode()


def _as_step(solid: Solid) -> bytes:
    load_whole(solid)
    gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "wheel.step"
        gmsh.write(str(path))
        return path.read_bytes()


def _whole_as_triangles(solid: Solid) -> tuple[Floats, Integers]:
    load_whole(solid)
    return triangulate(STL_DEFLECTION, STL_ANGLE)[:2]
