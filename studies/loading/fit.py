"""A shrink fit: a contact pressure that varies along the bore, pushes and never pulls.

The wheel is solved once for each of a few pressure shapes. That leaves a contact problem of as many unknowns, so
the fit at any speed costs no further solve. The shaft is a thick ring in plane stress (Lamé) at each point.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...fem.surface import surface_rule
from ...geometry.wheel_mesh import WheelMesh
from ...inputs.arrays import Floats
from ...inputs.errors import RomashkaError
from ...materials.isotropic import IsotropicMaterial
from .case import Support
from .names import FIT, SPIN, TEMPERATURE, Weights
from .passage import bore_faces, radii_of

MOST_SEGMENTS = 8
LARGEST_INTERFERENCE = 0.02  # of the diameter: ten times a heavy fit


@dataclass(frozen=True, eq=False)
class Seat:
    """The bore and its pressure shapes, each 1 at its station and 0 at the next. Sums are over one sector."""

    radius: float
    stations: Floats  # (shapes,) along z
    forces: Floats  # (shapes, nodes, 3) of each shape at 1 Pa
    overlaps: Floats  # (shapes, shapes): the integral of each product of two shapes
    lopsidedness: float  # the side force of an even pressure, over its normal force

    @property
    def areas(self) -> Floats:
        return self.overlaps.sum(axis=1)

    def opening(self, displacement: Floats) -> Floats:
        """The bore's growth, integrated with each shape."""
        return np.einsum("sni,ni->s", self.forces, displacement)


def find_seat(wheel: WheelMesh, support: Support) -> Seat:
    rule = surface_rule(wheel.points, bore_faces(wheel, 'support.kind = "shrink-fit"'))
    radius = float(np.average(radii_of(rule.points), weights=rule.weights))
    _check_sizes(support, 2 * radius)
    heights = wheel.points[rule.faces, 2]
    length = np.ptp(heights)
    # No finer than the mesh can follow, or than an eighth of the radius, over which the pressure changes little.
    segments = int(np.clip(np.ceil(length / max(np.ptp(heights, axis=1).mean() / 2, radius / 8)), 2, MOST_SEGMENTS))
    stations = np.linspace(heights.min(), heights.max(), segments + 1)
    shapes = np.maximum(0, 1 - np.abs(rule.points[..., 2] - stations[:, None, None]) * segments / length)
    bearing = (shapes * rule.weights).sum(axis=(1, 2)) > 1e-3 * rule.weights.sum()  # not those over a relief groove
    stations, shapes = stations[bearing], shapes[bearing]
    forces = np.stack([rule.nodal_forces(-shape[..., None] * rule.normals) for shape in shapes])
    sideways = float(np.linalg.norm(forces.sum(axis=(0, 1))[:2]) / rule.weights.sum()) if wheel.sectors == 1 else 0.0
    return Seat(radius, stations, forces, np.einsum("afq,bfq,fq->ab", shapes, shapes, rule.weights), sideways)


@dataclass(frozen=True, eq=False)
class Fit:
    """Gaps are integrated with each pressure shape, and negative where wheel and shaft would overlap."""

    radius: float
    stations: Floats
    areas: Floats  # of each shape, over one sector
    flexibility: Floats  # the gap that 1 Pa of each shape opens, in wheel and shaft together
    gap_at_rest: Floats
    gaps: Mapping[str, Floats]  # what a unit of each load adds

    def gap(self, weights: Weights) -> Floats:
        """What the gap would be if nothing pressed on the bore."""
        return self.gap_at_rest + sum(weights.get((name, 0), 0.0) * gap for name, gap in self.gaps.items())

    def pressures(self, weights: Weights) -> Floats:
        """At each station: no tension, no overlap, and no pressure across a gap."""
        from scipy.optimize import nnls

        scale = self.flexibility.max()
        factor = np.linalg.cholesky(self.flexibility / scale)
        return nnls(factor.T, -np.linalg.solve(factor, self.gap(weights) / scale))[0]

    def with_contact(self, weights: Weights) -> Weights:
        return weights | {(FIT, shape): float(value) for shape, value in enumerate(self.pressures(weights))}


def make_fit(
    seat: Seat,
    support: Support,
    shaft: IsotropicMaterial,
    temperature: float,
    openings: Mapping[tuple[str, int], Floats],
) -> Fit:
    """`openings` are those of the free wheel's bore under a unit of each load and of each pressure shape."""
    outer, inner = seat.radius, (support.shaft_inner_diameter or 0.0) / 2
    modulus, ratio = float(shaft.modulus_at(temperature)), shaft.poisson_ratio
    compliance = outer / modulus * ((outer**2 + inner**2) / (outer**2 - inner**2) - ratio)
    shaft_growth = {
        SPIN: shaft.density * outer / (4 * modulus) * ((1 - ratio) * outer**2 + (3 + ratio) * inner**2),
        TEMPERATURE: outer * float(shaft.thermal_strain(temperature)),
    }
    of_wheel = np.stack([openings[FIT, shape] for shape in range(len(seat.stations))])
    return Fit(
        radius=seat.radius,
        stations=seat.stations,
        areas=seat.areas,
        flexibility=(of_wheel + of_wheel.T) / 2 + compliance * seat.overlaps,
        gap_at_rest=-(support.diametral_interference or 0.0) / 2 * seat.areas,
        gaps={
            name: opening - shaft_growth.get(name, 0.0) * seat.areas
            for (name, _), opening in openings.items()
            if name != FIT
        },
    )


def _check_sizes(support: Support, diameter: float) -> None:
    if (support.shaft_inner_diameter or 0.0) >= 0.99 * diameter:
        raise RomashkaError(
            f"support.shaft_inner_diameter leaves no wall; keep it well below the bore's {diameter * 1e3:.4g} mm."
        )
    if (support.diametral_interference or 0.0) > LARGEST_INTERFERENCE * diameter:
        raise RomashkaError(
            f"support.diametral_interference is over {LARGEST_INTERFERENCE:.0%} of the bore's {diameter * 1e3:.4g} mm, "
            "where real fits have 0.1 to 0.3 %; check its unit."
        )
