"""The integral damage index DΣ and its three classes."""

from collections.abc import Mapping
from typing import Literal

DamageClass = Literal["no damage", "damage", "critical"]
NO_DAMAGE_UP_TO = 0.45
DAMAGE_UP_TO = 0.8


def damage_index(outputs: Mapping[str, float], severities: Mapping[str, float]) -> float:
    """DΣ = Σ w_m D_m: the net's outputs, each weighted by the severity of its kind (0 to 1)."""
    return min(1.0, sum(share * severities[kind] for kind, share in outputs.items()))


def damage_class(index: float) -> DamageClass:
    if index <= NO_DAMAGE_UP_TO:
        return "no damage"
    return "damage" if index <= DAMAGE_UP_TO else "critical"
