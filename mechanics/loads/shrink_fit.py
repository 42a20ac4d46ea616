"""A shrink fit: a contact pressure that varies along the bore, pushes and never pulls.

The wheel is solved once for each of a few pressure shapes. That leaves a contact problem of as many unknowns, so
the fit at any speed costs no further solve. It is solved as non-negative least squares (Lawson and Hanson, Solving
Least Squares Problems, chapter 23). The shaft is a thick ring in plane stress at each point (Lamé's solution, in
Timoshenko and Goodier, Theory of Elasticity, chapter 4).
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.cylindrical import radii_of
from ...core.errors import RomashkaError
from ...fem.elements.surface import surface_quadrature
from ...geometry.solid_mesh import SolidMesh
from ...materials.isotropic import IsotropicMaterial
from .names import FIT, SPIN, TEMPERATURE, LoadFactors
from .passage import bore_faces
from .support import Support

MAX_SEGMENTS = 8
MAX_INTERFERENCE = 0.02  # of the diameter: ten times a heavy fit


@dataclass(frozen=True, eq=False)
class BoreSurface:
    """The bore and its pressure shapes, each 1 at its station and 0 at the next. Sums are over one sector."""

    radius: float
    stations: Floats  # (shapes,) along z
    forces: Floats  # (shapes, nodes, 3) of each shape at 1 Pa
    overlaps: Floats  # (shapes, shapes): the integral of each product of two shapes
    side_force_ratio: float  # the side force of an even pressure, over its normal force

    @property
    def areas(self) -> Floats:
        return self.overlaps.sum(axis=1)

    def opening(self, displacement: Floats) -> Floats:
        """The bore's growth, integrated with each shape."""
        return np.einsum("sni,ni->s", self.forces, displacement)


def bore_surface(mesh: SolidMesh, support: Support) -> BoreSurface:
    rule = surface_quadrature(mesh.points, bore_faces(mesh, 'support.kind = "shrink-fit"'))
    radius = float(np.average(radii_of(rule.points), weights=rule.weights))
    _check_sizes(support, 2 * radius)
    heights = mesh.points[rule.faces, 2]
    length = np.ptp(heights)
    # No finer than the mesh can follow, or than an eighth of the radius, over which the pressure changes little.
    segments = int(np.clip(np.ceil(length / max(np.ptp(heights, axis=1).mean() / 2, radius / 8)), 2, MAX_SEGMENTS))
    stations = np.linspace(heights.min(), heights.max(), segments + 1)
    shapes = np.maximum(0, 1 - np.abs(rule.points[..., 2] - stations[:, None, None]) * segments / length)
    bearing = (shapes * rule.weights).sum(axis=(1, 2)) > 1e-3 * rule.weights.sum()  # not those over a relief groove
    stations, shapes = stations[bearing], shapes[bearing]
    forces = np.stack([rule.nodal_forces(-shape[..., None] * rule.normals) for shape in shapes])
    sideways = float(np.linalg.norm(forces.sum(axis=(0, 1))[:2]) / rule.weights.sum()) if mesh.sectors == 1 else 0.0
    return BoreSurface(radius, stations, forces, np.einsum("afq,bfq,fq->ab", shapes, shapes, rule.weights), sideways)


@dataclass(frozen=True, eq=False)
class FitContact:
    """Gaps are integrated with each pressure shape, and negative where wheel and shaft would overlap."""

    radius: float
    stations: Floats
    areas: Floats  # of each shape, over one sector
    flexibility: Floats  # the gap that 1 Pa of each shape opens, in wheel and shaft together
    gap_at_rest: Floats
    gaps: Mapping[str, Floats]  # what a unit of each load adds

    def gap(self, factors: LoadFactors) -> Floats:
        """What the gap would be if nothing pressed on the bore."""
        return self.gap_at_rest + sum(factors.get((name, 0), 0.0) * gap for name, gap in self.gaps.items())

    def pressures(self, factors: LoadFactors) -> Floats:
        """At each station: no tension, no overlap, and no pressure across a gap."""
        from scipy.optimize import nnls

        scale = self.flexibility.max()
        factor = np.linalg.cholesky(self.flexibility / scale)
        return nnls(factor.T, -np.linalg.solve(factor, self.gap(factors) / scale))[0]

    def with_contact(self, factors: LoadFactors) -> LoadFactors:
        return factors | {(FIT, shape): float(value) for shape, value in enumerate(self.pressures(factors))}


def fit_contact(
    bore: BoreSurface,
    support: Support,
    shaft: IsotropicMaterial,
    temperature: float,
    openings: Mapping[tuple[str, int], Floats],
) -> FitContact:
    """`openings` are those of the free wheel's bore under a unit of each load and of each pressure shape."""
    outer, inner = bore.radius, support.shaft_inner_diameter / 2
    modulus, ratio = float(shaft.modulus_at(temperature)), shaft.poisson_ratio
    compliance = outer / modulus * ((outer**2 + inner**2) / (outer**2 - inner**2) - ratio)
    shaft_growth = {
        SPIN: shaft.density * outer / (4 * modulus) * ((1 - ratio) * outer**2 + (3 + ratio) * inner**2),
        TEMPERATURE: outer * float(shaft.thermal_strain(temperature)),
    }
    of_wheel = np.stack([openings[FIT, shape] for shape in range(len(bore.stations))])
    return FitContact(
        radius=bore.radius,
        stations=bore.stations,
        areas=bore.areas,
        flexibility=(of_wheel + of_wheel.T) / 2 + compliance * bore.overlaps,
        gap_at_rest=-support.diametral_interference / 2 * bore.areas,
        gaps={
            name: opening - shaft_growth.get(name, 0.0) * bore.areas
            for (name, _), opening in openings.items()
            if name != FIT
        },
    )


def _check_sizes(support: Support, diameter: float) -> None:
    if support.shaft_inner_diameter >= 0.99 * diameter:
        raise RomashkaError(
            f"support.shaft_inner_diameter leaves no wall; keep it well below the bore's {diameter * 1e3:.4g} mm."
        )
    if support.diametral_interference > MAX_INTERFERENCE * diameter:
        raise RomashkaError(
            f"support.diametral_interference is over {MAX_INTERFERENCE:.0%} of the bore's {diameter * 1e3:.4g} mm, "
            "where real fits have 0.1 to 0.3 %; check its unit."
        )
