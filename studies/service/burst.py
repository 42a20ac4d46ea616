"""The burst speed."""

import numpy as np

from ...fem.surface import surface_rule
from ...inputs.arrays import Floats
from ...inputs.unit_names import MEGAPASCAL, RPM
from ...materials.isotropic import IsotropicMaterial
from ...materials.material import part_materials
from ..loading.passage import radii_of
from ..loading.state import WheelState
from .case import Service
from .records import Burst
from .section import ring_areas
from .speeds import SpeedRange

FIRST_FAILURE = "first failure at the peak"


def assess_burst(state: WheelState, service: Service, speeds: SpeedRange) -> Burst:
    """Robinson's rule, which rests on yielding to even the hoop stress out, so it is kept for ductile wheels."""
    radii, areas = ring_areas(state.mesh)
    pull, area = _hoop_force(state), float(sum(rings.sum() for rings in areas.values()))
    mean = pull * state.response.rated_speed**2 / area / MEGAPASCAL if area else None
    parts = part_materials(state.material)
    ductile = [part for part in parts if isinstance(part, IsotropicMaterial) and part.yield_strength]
    if len(ductile) < len(parts) or not area:
        speed = speeds.speed_at(1.0)
        return Burst(speed_rpm=speed and speed / RPM, basis=FIRST_FAILURE, mean_hoop_stress_mpa=mean)
    temperatures = state.model.temperature_at(np.outer(radii, [1, 0, 0]))
    capacity = sum(rings @ ductile[part].ultimate_at(temperatures) for part, rings in areas.items())
    strength = "ultimate" if all(part.ultimate_strength for part in ductile) else "yield (no ultimate is given)"
    return Burst(
        speed_rpm=float(np.sqrt(service.burst_utilisation * capacity / pull)) / RPM,
        basis=f"mean hoop stress at {100 * service.burst_utilisation:g} % of {strength}",
        mean_hoop_stress_mpa=mean,
    )


def _hoop_force(state: WheelState) -> float:
    """Across one meridional section of the free wheel at 1 rad/s, from the equilibrium of half of it."""
    model, wheel = state.model, state.mesh
    masses = state.body.volumes * model.by_element([zone.material.density for zone in model.zones])
    moment = masses @ _mean_over_elements(radii_of(wheel.points)[wheel.cells])
    if coating := model.coating:
        rule = surface_rule(wheel.points, coating.faces)
        moment += (coating.values * rule.weights * radii_of(rule.points)).sum()
    return float(moment) * wheel.sectors / (2 * np.pi)


def _mean_over_elements(values: Floats) -> Floats:
    """Of a quadratic field, from its (elements, 10) nodal values."""
    return values[:, 4:].sum(axis=1) / 5 - values[:, :4].sum(axis=1) / 20
