"""Seeded random duties of pipeline compressors, as cases."""

from math import pi
from random import Random
from typing import Any

SEED = 2024
COUNT = 40


def random_case(index: int, seed: int = SEED) -> dict[str, Any]:
    """A wheel of 300-1200 mm; every second one has a daisy cut. The flow ranges from flat blades to steep ones."""
    draw = Random(f"{seed}/{index}")
    diameter, tip_speed, density = draw.uniform(0.3, 1.2), draw.uniform(180, 300), draw.uniform(15, 60)
    flow_coefficient = draw.uniform(0.015, 0.09)
    case: dict[str, Any] = {
        "materials": ["30ХН2МФА"],
        "duty": {
            "speed": f"{60 * tip_speed / (pi * diameter):.0f} rpm",
            "tip_speed": f"{tip_speed:.1f} m/s",
            "mass_flow": f"{flow_coefficient * density * pi * diameter**2 * tip_speed / 4:.1f} kg/s",
            "inlet_density": f"{density:.1f} kg/m^3",
            "compression_ratio": round(draw.uniform(1.15, 1.7), 2),
        },
        "sizing": {"head_coefficient": round(draw.uniform(0.45, 0.68), 2)},
    }
    if index % 2:
        depth = 1000 * diameter * draw.uniform(0.015, 0.095)
        case["geometry"] = {
            "daisy": {"depth": f"{depth:.0f} mm", "discs": draw.choice(["both", "both", "shroud", "hub"])}
        }
    return case


def random_cases(count: int = COUNT, seed: int = SEED) -> list[dict[str, Any]]:
    return [random_case(index, seed) for index in range(count)]
