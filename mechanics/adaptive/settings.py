"""How well the peak is to be known, what that may cost, and how far it came."""

from dataclasses import dataclass
from typing import Literal

from ...geometry.solid_mesh import Region

PeakStatus = Literal["converged", "singular", "not-converged", "quick", "given-mesh"]
MIN_TOLERANCE, MAX_TOLERANCE = 0.002, 0.2
MIN_UNKNOWNS = 1000


@dataclass(frozen=True)
class RefinementSettings:
    """The arguments of `solve_adaptive`, with their defaults."""

    tolerance: float = 0.02
    scale: float = 1.0
    max_unknowns: int = 1_500_000
    max_time: float = 300.0
    watched: Region | None = None  # whose own peak is refined too, for a few meshes
