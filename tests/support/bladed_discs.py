"""Small cyclic bodies for the tests of `modes`, as meshes that need no gmsh."""

import numpy as np
from validation.meshes import cylindrical, sector, steps

from romashka.fem.model import Isotropic, MaterialField

STEEL = MaterialField(Isotropic(200e9, 0.3), 7800.0)
STEEL_TABLE = {
    "density": "7800 kg/m^3",
    "youngs_modulus": "200 GPa",
    "poisson_ratio": 0.3,
    "yield_strength": "600 MPa",
    "ultimate_strength": "800 MPa",
}


def ribbed_sector(sectors, rib=1.0, inner=0.04, radial=3, around=2, thickness=0.01):
    """A disc of radius 200 mm with a swept rib in each sector, which is `rib` times its own thickness high."""

    def shape(radius, angle, height):
        crest = np.sin(sectors * angle / 2) ** 2 * (radius - inner) / (0.2 - inner)
        return cylindrical(radius, angle + 2 * rib * (radius - inner), height * (1 + rib * crest))

    return sector(steps(inner, 0.2, radial), steps(0, thickness, 1), sectors, around, shape)


def mesh_case(folder, points, cells, geometry, **tables):
    """A case on a mesh, which is written to `folder`."""
    path = folder / "wheel.inp"
    with path.open("w") as deck:
        nodes = np.column_stack([np.arange(len(points)) + 1, 1e3 * points])
        np.savetxt(deck, nodes, "%d,%.12g,%.12g,%.12g", header="*NODE,NSET=NALL", comments="")
        elements = np.column_stack([np.arange(len(cells)), cells]) + 1
        np.savetxt(deck, elements, "%d", ",", header="*ELEMENT,TYPE=C3D10,ELSET=EALL", comments="")
    return {
        "materials": ["steel"],
        "material": {"steel": STEEL_TABLE},
        "geometry": {"file": str(path), "unit": "mm", "axis": "z"} | geometry,
        "load": {"speed": "6000 rpm"},
    } | tables
