"""How fast the error falls as the mesh is refined."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from romashka.core.arrays import Floats
from romashka.fem.elements.mapping import map_mesh
from romashka.fem.elements.quadrature import FINE
from romashka.fem.load_case import LoadCase, Spin
from romashka.fem.model import Isotropic, MaterialField, RollerSupport
from romashka.fem.static import solve_static
from romashka.fem.tensors import hoop_stress

from ..meshes import sector, steps
from ..rows import Group, Row

BORE, RIM, YOUNG, POISSON, DENSITY, SPEED = 0.05, 0.1, 210e9, 0.3, 7850.0, 1000.0
TEXT = """
A spinning tube in plane strain (radii 50 and 100 mm) has an exact three-dimensional answer. Each mesh of curved
elements halves the size h of the one before. Quadratic elements should lose error as h³ in displacement and as
h² in stress; the error is the root mean square over the volume, and the rows give the power of h observed.
"""


def exact(radius: Floats) -> tuple[Floats, Floats]:
    """Radial displacement and hoop stress."""
    poisson, young = POISSON / (1 - POISSON), YOUNG / (1 - POISSON**2)
    scale, hole = DENSITY * SPEED**2 / 8, (BORE * RIM / radius) ** 2
    radial = scale * (3 + poisson) * (BORE**2 + RIM**2 - hole - radius**2)
    hoop = scale * ((3 + poisson) * (BORE**2 + RIM**2 + hole) - (1 + 3 * poisson) * radius**2)
    return radius * (hoop - poisson * radial) / young, hoop


def errors(fineness: int) -> Floats:
    body, cyclic = sector(steps(BORE, RIM, 2 * fineness), steps(0, 0.025, fineness), sectors=18, around=fineness)
    ends = RollerSupport(np.concatenate([body.nodes(third=0), body.nodes(third=0.025)]), np.array([0.0, 0.0, 1.0]))
    material, supports = MaterialField(Isotropic(YOUNG, POISSON), DENSITY), replace(cyclic, held=(ends,))
    (solution,) = solve_static(body.mesh, material, supports, [LoadCase(Spin(SPEED))], tolerance=1e-10)
    cells, weights = body.mesh.cells, map_mesh(body.mesh).weights
    points, moved, stress = (
        FINE.values @ field[cells] for field in (body.mesh.points, solution.displacement, solution.stress)
    )
    radius = np.hypot(points[..., 0], points[..., 1])
    growth, hoop = exact(radius)
    misses = (
        np.linalg.norm(moved - (growth / radius)[..., None] * points * [1, 1, 0], axis=-1),
        hoop_stress(stress, points) - hoop,
    )
    return np.sqrt(
        [
            (weights * miss**2).sum() / (weights * size**2).sum()
            for miss, size in zip(misses, (growth, hoop), strict=True)
        ]
    )


def spinning_tube() -> list[Row]:
    found = {fineness: errors(fineness) for fineness in (2, 4, 8)}
    return [
        Row(
            "Spinning tube",
            f"rate in {name}: error {found[coarse][index]:.1e} to {found[fine][index]:.1e}",
            theory,
            np.log2(found[coarse][index] / found[fine][index]),
            "",
            0.1,
            f"{2 * coarse} to {2 * fine} elements through the wall",
        )
        for index, (name, theory) in enumerate((("displacement", 3), ("hoop stress", 2)))
        for coarse, fine in pairwise(found)
    ]


GROUP = Group("Convergence rates", 20, TEXT, (spinning_tube,))
