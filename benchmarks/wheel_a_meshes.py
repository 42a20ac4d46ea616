"""Inputs of static_speed.py. Run: python wheel_a_meshes.py arrays|tenfold FILE"""

import sys
from pathlib import Path

import numpy as np
from measuring import SHARED

from romashka.geometry.imported.options import WheelFile
from romashka.geometry.imported.reader import import_wheel
from romashka.geometry.meshing.mesher import mesh_solid
from romashka.geometry.solid import MeshDensity
from romashka.geometry.solid_mesh import Region

WHEELS = SHARED / "data" / "wheels"
TENFOLD_UNKNOWNS = 2_120_000
FIRST_SCALE = 0.124


def write_arrays(path: Path) -> None:
    """The given mesh, for NGSolve."""
    mesh = import_wheel(WHEELS / "wheel-a-sector.inp", WheelFile(sectors=13, unit="mm")).shape
    bore = np.unique(mesh.faces[mesh.face_regions == Region.BORE])
    np.savez(path, points=mesh.points, cells=mesh.cells, ties=mesh.ties, bore=bore, sectors=mesh.sectors)


def write_tenfold(path: Path) -> None:
    """The same wheel, meshed finely, in the given mesh's format."""
    solid = import_wheel(WHEELS / "wheel-a-sector.step", WheelFile(sectors=13)).shape
    scale = FIRST_SCALE
    for _ in range(3):
        mesh = mesh_solid(solid, MeshDensity(scale=scale))
        excess = mesh.points.size / TENFOLD_UNKNOWNS
        print(f"scale {scale:.4f}: {mesh.points.size:,} unknowns", flush=True)
        if abs(excess - 1) < 0.1:
            break
        scale *= excess ** (1 / 1.85)
    nodes = np.column_stack([np.arange(len(mesh.points)) + 1, 1e3 * mesh.points])
    elements = np.column_stack([np.arange(len(mesh.cells)), mesh.cells]) + 1
    with path.open("w") as deck:
        np.savetxt(deck, nodes, "%d,%.12g,%.12g,%.12g", header="*NODE,NSET=NALL", comments="")
        np.savetxt(deck, elements, "%d", ",", header="*ELEMENT,TYPE=C3D10,ELSET=EALL", comments="")


if __name__ == "__main__":
    {"arrays": write_arrays, "tenfold": write_tenfold}[sys.argv[1]](Path(sys.argv[2]))
