"""The figures of one solved system."""

from pydantic import Field, InstanceOf

from ...post.result import Record
from ...reliability.systems.model import Model


class PartFigures(Record):
    name: str
    reliability: float
    probability: float
    """Of failure within the mission."""
    failure_rate_per_h: float | None
    """In the long run, under repair; None for a plain probability."""
    repair_time_h: float | None
    unavailability: float | None


class BlockFigures(Record):
    name: str
    reliability: float
    probability: float
    weakest_member: str | None
    """Of a series or an or gate: the member likeliest to fail, if one stands out."""


class Importance(Record):
    """Of one independent event: a part, a common cause or a whole cold standby.

    With Q the probability that the system fails, Q0 the same if the event cannot occur and Q1 if it has. The ratios are
    None when Q is 0.
    """

    name: str
    probability: float
    birnbaum: float
    """Q1 - Q0."""
    gain_if_perfect: float
    """Q - Q0: what the system's reliability gains if the event cannot occur."""
    fussell_vesely: float | None
    """(Q - Q0) / Q."""
    risk_achievement_worth: float | None
    """Q1 / Q."""
    risk_reduction_worth: float | None
    """Q / Q0. None also when it is infinite."""
    risk_reduction_is_infinite: bool


class MinimalSet(Record):
    members: tuple[str, ...]
    probability: float
    """That all of a cut fail, or that all of a path work."""


class Repair(Record):
    """The long run, in which every failed part is repaired."""

    availability: float
    unavailability: float
    failure_frequency_per_h: float | None
    mean_up_time_h: float | None
    mean_down_time_h: float | None
    estimated_reliability: float | None
    """exp(-mission time / mean up time): good when repairs are short beside lives."""
    operational_availability: float
    """Availability times the reliability without repair."""
    technical_use: float | None
    """The share of the period spent neither in forced repair nor in planned stops."""


class Bounds(Record):
    """The spread of the answer over the uncertain rates."""

    confidence: float
    mean_probability: float
    median_probability: float
    probability_low: float
    probability_high: float
    reliability_low: float
    reliability_high: float


class Curve(Record):
    times_h: tuple[float, ...]
    reliability: tuple[float, ...]
    probability: tuple[float, ...]


class Answer(Record):
    top: str
    mission_time_h: float | None
    reliability: float
    """The probability that the system works throughout the mission, without repair."""
    probability: float
    """That it fails: the probability of the top event."""
    mean_life_h: float | None
    """To the first failure, without repair. None if nothing depends on time or the system may never fail."""
    repair: Repair | None
    planned_use: float | None
    bounds: Bounds | None
    weakest_links: tuple[str, ...]
    """The events, if several tie, whose removal gains most."""
    minimal_cut_set_count: int | None
    """None if the sets outgrow the node budget."""
    minimal_path_set_count: int | None
    """None also for a tree with negation."""
    cut_sets: tuple[MinimalSet, ...]
    path_sets: tuple[MinimalSet, ...]
    importances: tuple[Importance, ...]
    blocks: tuple[BlockFigures, ...]
    parts: tuple[PartFigures, ...]
    curve: Curve | None
    structure: InstanceOf[Model] = Field(exclude=True, repr=False)


class Variant(Answer):
    name: str
    gain: float
    """Its reliability less that of the base case."""
    availability_gain: float | None
