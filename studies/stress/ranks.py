"""The materials of each variant, ranked against each other."""

from collections.abc import Sequence

from ...post.result import Record
from ..service.ranking import Candidate, places
from .rows import StressRow


class MaterialRank(Record):
    """A material's places among those of its variant, from 1 for the best. Equal values share a place."""

    variant: str
    material: str
    by_safety_factor: int
    by_mass: int
    by_tip_growth: int
    by_allowed_speed: int


def candidates_by_variant(rows: Sequence[StressRow]) -> dict[str, list[Candidate]]:
    by_variant: dict[str, list[Candidate]] = {}
    for row in rows:
        candidate = Candidate(row.material, row.safety_factor, row.mass_kg, row.tip_growth_mm, row.allowed_speed_rpm)
        by_variant.setdefault(row.variant, []).append(candidate)
    return by_variant


def rank_rows(rows: Sequence[StressRow]) -> tuple[MaterialRank, ...]:
    """In the order of the rows."""
    return tuple(
        _rank(variant, candidate, candidates)
        for variant, candidates in candidates_by_variant(rows).items()
        for candidate in candidates
    )


def _rank(variant: str, candidate: Candidate, candidates: Sequence[Candidate]) -> MaterialRank:
    margin, mass, growth, speed = places(candidate, candidates)
    return MaterialRank(
        variant=variant,
        material=candidate.material,
        by_safety_factor=margin,
        by_mass=mass,
        by_tip_growth=growth,
        by_allowed_speed=speed,
    )
