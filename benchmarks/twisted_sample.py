"""Seeded random wheels with twisted blades: open and closed in turn, and every second pair with splitters."""

from typing import Any

import numpy as np

TIP_SPEED = {"open": 420.0, "closed": 300.0}  # m/s


def random_twisted_case(seed: int) -> dict[str, Any]:
    random = np.random.default_rng([19, seed])
    kind, is_split = ("open", "closed")[seed % 2], seed % 4 > 1
    diameter = float(np.exp(random.uniform(np.log(120), np.log(1000))))

    def length(low: float, high: float) -> str:
        return f"{diameter * random.uniform(low, high):.4g} mm"

    def angle(low: float, high: float) -> str:
        return f"{random.uniform(low, high):.1f} deg"

    geometry: dict[str, Any] = {
        "kind": kind,
        "outer_diameter": f"{diameter:.4g} mm",
        "eye_diameter": length(0.5, 0.72),
        "hub_diameter": length(0.2, 0.36),
        "outlet_width": length(0.03, 0.09),
        "axial_length": length(0.22, 0.38),
        "blade_count": int(random.integers(6, 12) if is_split else random.integers(11, 20)),
        "splitters": is_split,
        "inlet_blade_angle": angle(25, 42),
        "outlet_blade_angle": angle(35, 90),
        "lean": angle(-15, 30),
        "blade_thickness": length(0.006, 0.015),
        "leading_edge": str(random.choice(["round", "elliptic"])),
        "trailing_edge": str(random.choice(["cut", "round"])),
        "hub_disc_thickness": length(0.02, 0.06),
        "hub_disc_rim_thickness": length(0.006, 0.015),
        "back_face_depth": length(0, 0.1),
    }
    optional = {
        "fillet_radius": (0.5, length(0.004, 0.009)),
        "bore_diameter": (0.25, "0 mm"),
        "splitter_start": (0.5 * is_split, round(random.uniform(0.2, 0.5), 2)),
        "daisy": (0.2, {"depth": length(0.01, 0.04)}),
    }
    geometry |= {key: value for key, (chance, value) in optional.items() if random.random() < chance}
    speed = f"{TIP_SPEED[kind] / (diameter / 2000):.5g} rad/s"
    return {"materials": ["Ti-6Al-4V"], "load": {"speed": speed}, "support": {"kind": "free"}, "geometry": geometry}
