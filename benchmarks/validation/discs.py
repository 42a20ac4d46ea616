"""A flat ring as a wheel, so that closed forms test the same path as a user's case."""

import numpy as np

from romashka import Wheel, WheelMesh, solve
from romashka.core.arrays import Floats
from romashka.geometry.imported.findings import Findings, ImportedWheel
from romashka.geometry.imported.placement import Placement
from romashka.geometry.mesh_surface import boundary_faces, on_cuts, smooth_patches
from romashka.geometry.solid_mesh import Region, SolidMesh
from romashka.materials.library import find_material
from romashka.materials.material import Material
from romashka.mechanics.state import WheelState
from romashka.studies.impeller.loads import LoadTable, SupportTable

from .meshes import sector, steps

# T300/5208 graphite-epoxy, as in Kaw's Mechanics of Composite Materials.
GRAPHITE_EPOXY = {
    "youngs_modulus_1": "181 GPa",
    "youngs_modulus_2": "10.3 GPa",
    "shear_modulus_12": "7.17 GPa",
    "poisson_ratio_12": 0.28,
    "tensile_strength_1": "1500 MPa",
    "compressive_strength_1": "1500 MPa",
    "tensile_strength_2": "40 MPa",
    "compressive_strength_2": "246 MPa",
    "shear_strength_12": "68 MPa",
}


def disc_wheel(
    inner: float, outer: float, thickness: float, rings: int = 16, layers: int = 1, sectors: int = 72
) -> WheelMesh:
    body, supports = sector(np.geomspace(inner, outer, rings + 1), steps(0, thickness, layers), sectors, 1)
    points, cells = body.mesh.points, body.mesh.cells.astype(np.int64)
    faces = boundary_faces(cells)[0]
    faces = faces[~on_cuts(faces, supports.ties)]
    on_bore, on_rim = (np.isin(faces, body.nodes(first=radius)).all(axis=1) for radius in (inner, outer))
    regions = np.select([on_bore, on_rim], [Region.BORE, Region.RIM], Region.HUB_DISC)
    parts, dry = np.zeros(len(cells), np.int64), np.zeros(len(faces), bool)
    mesh = SolidMesh(points, cells, parts, faces, regions, smooth_patches(points, faces), dry, sectors, supports.ties)
    volume = np.pi * (outer**2 - inner**2) * thickness
    findings = Findings("m", Placement(), 2 * outer, thickness, 2 * inner, volume, sectors, "a flat ring")
    return Wheel(ImportedWheel(mesh, findings)).mesh()


def material(**table: object) -> Material:
    return find_material("own", {"own": table})


def solved(wheel: WheelMesh, made_of: Material, load: dict[str, object], **support: object) -> WheelState:
    """`load` and `support` hold the keys of a case."""
    tables = LoadTable.model_validate(load), SupportTable.model_validate(support)
    return solve(wheel, made_of, tables[0].as_load(), tables[1].as_support({})).state


def at_radius(state: WheelState, values: Floats, radius: float) -> float:
    """The mean of a nodal field over the ring of nodes nearest to a radius."""
    distances = np.abs(np.hypot(*state.mesh.points[:, :2].T) - radius)
    return float(values[distances <= distances.min() + 1e-9].mean())


def size(wheel: WheelMesh) -> str:
    return f"{wheel.points.size:,} unknowns"
