"""What `risk` returns."""

from ...post.result import Record, Result
from ...reliability.diagnosis.damage import DamageClass


class RankedUnit(Record):
    """A unit that could not be ranked has a `problem`, no rank, and those of its figures that are known."""

    name: str
    rank: int | None = None
    """In the repair queue, from 1. Units that tie share a rank."""
    priority: float | None = None
    """G = R × P × DΣ."""
    risk: float | None = None
    """R = Q × severity."""
    explosion_probability: float | None = None
    severity: float | None = None
    failure_probability: float | None = None
    damage_index: float | None = None
    damage_class: DamageClass | None = None
    reason: str = ""
    """Why it stands where it does."""
    sources: tuple[str, ...] = ()
    """Where Q, P and DΣ come from."""
    problem: str | None = None


class RiskResult(Result):
    """What `risk` returns; see there for an example. A field's name ends in its unit, as in results.json.

    The repair queue: the most urgent unit first, and last those that could not be ranked.
    """

    command: str = "risk"
    units: tuple[RankedUnit, ...]
