"""The burst speed."""

from dataclasses import dataclass

import numpy as np

from ...core.cylindrical import radii_of
from ...fem.elements.surface import surface_quadrature
from ...geometry.jacobians import cell_means
from ...materials.isotropic import IsotropicMaterial
from ...materials.material import part_materials
from ..loads.names import SPIN, load_factor
from ..state import WheelState
from .section import ring_areas
from .speeds import SpeedRange

FIRST_FAILURE = "first failure at the peak"


@dataclass(frozen=True)
class BurstEstimate:
    speed: float | None
    basis: str  # in words
    mean_hoop_stress: float | None  # at the rated speed


def estimate_burst(state: WheelState, utilisation_factor: float, speeds: SpeedRange) -> BurstEstimate:
    """Robinson's rule (Trans. ASME 66, 1944): a disc bursts when its mean hoop stress nears the ultimate strength.

    It rests on yielding to even the hoop stress out, so it is kept for ductile wheels.
    """
    radii, areas = ring_areas(state.mesh)
    pull, area = _hoop_force(state), float(sum(rings.sum() for rings in areas.values()))
    rated = state.response.rated_speed
    mean = pull * load_factor(SPIN, rated, rated) / area if area else None
    parts = part_materials(state.material)
    ductile = [part for part in parts if isinstance(part, IsotropicMaterial) and part.yield_strength]
    if len(ductile) < len(parts) or not area:
        return BurstEstimate(speeds.speed_at(1.0), FIRST_FAILURE, mean)
    temperatures = state.model.temperature_at(np.outer(radii, [1, 0, 0]))
    capacity = sum(rings @ ductile[part].ultimate_at(temperatures) for part, rings in areas.items())
    strength = "ultimate" if all(part.ultimate_strength for part in ductile) else "yield (no ultimate is given)"
    basis = f"mean hoop stress at {100 * utilisation_factor:g} % of {strength}"
    return BurstEstimate(float(np.sqrt(utilisation_factor * capacity / pull)), basis, mean)


def _hoop_force(state: WheelState) -> float:
    """Across one meridional section of the free wheel at 1 rad/s, from the equilibrium of half of it."""
    model, mesh = state.model, state.mesh
    masses = state.body.volumes * model.densities()
    moment = masses @ cell_means(radii_of(mesh.points), mesh.cells)
    if coating := model.coating:
        rule = surface_quadrature(mesh.points, coating.faces)
        moment += (coating.values * rule.weights * radii_of(rule.points)).sum()
    return float(moment) * mesh.sectors / (2 * np.pi)
