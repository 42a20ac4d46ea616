"""The keys of a block diagram and of a fault tree."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, StrictInt, StrictStr, model_validator

from ...core.errors import RomashkaError
from ...inputs.case.quantities import Duration, NotNegative, Share
from ...inputs.case.section import Section
from ...inputs.case.uncertain import MonteCarlo
from ...reliability.systems.limits import MAX_NODE_BUDGET, NODE_BUDGET
from ...reliability.systems.network import MAX_LINKS
from .life_table import TIMED_CHOICES, Choice, LifeTable, Probability, Span

MAX_SETS_LISTED = 10_000

Names = tuple[str, ...]
_REPAIRABLE = {choice: (*keys, "repair_time", "error_factor") for choice, keys in TIMED_CHOICES.items()} | {
    "like": ("age", "repair_time")
}


class MemberTable(LifeTable):
    like: str | None = None
    """Another part of the same type: this one fails on its own, by the same law, and shares its uncertain rate."""
    repair_time: Span | None = None
    """The mean time to restore the part. It gives availability."""
    error_factor: Annotated[float, Field(ge=1, le=1000)] | None = None
    """The rate or failure probability is lognormal: its mean as stated, its 95 % point this times its median."""


class PartTable(MemberTable):
    """A part of a block diagram."""

    choices: ClassVar = dict.fromkeys(["reliability", "failure_probability"], ("error_factor",)) | _REPAIRABLE

    reliability: Probability | None = None
    """The probability that it works throughout the mission."""
    failure_probability: Probability | None = None
    """The probability that it does not."""
    capacity: str | None = None
    """What it gives to a block that needs a capacity, such as "16 MW"."""


class EventTable(MemberTable):
    """A basic event of a fault tree."""

    choices: ClassVar = {"probability": ("error_factor",)} | _REPAIRABLE

    probability: Probability | None = None
    """The probability that it occurs within the mission."""


class LinkTable(Section):
    """A link of a network, whose two ends are the junctions "in" and "out"."""

    start: str = Field(alias="from")
    """A junction. One that bears the name of a part or block passes gas only while that works."""
    to: str
    """Another junction."""
    through: str | None = None
    """The part or block that must work for the link to pass gas. Without it the link never fails."""
    both_ways: bool = False
    """Gas can also pass backwards."""


class BlockTable(Choice):
    """A block: parts and other blocks, and what it needs of them. A name used twice is one shared object."""

    choices: ClassVar = {
        "series": (),
        "parallel": (),
        "of": ("needs",),
        "standby": ("needs", "start_probability"),
        "network": (),
    }

    series: Names | None = None
    """All of these must work."""
    parallel: Names | None = None
    """One of these must work; all run, and age, from the start."""
    of: Names | None = None
    """The members that `needs` draws on."""
    needs: StrictInt | StrictStr | None = None
    """How many members must work, or the capacity that they must give together, such as "32 MW"."""
    standby: Names | None = None
    """Cold standby: the first runs (or the first `needs`), and the others wait without ageing and start in turn."""
    start_probability: Probability | None = None
    """The probability that a cold spare starts when called; 1 when left out."""
    network: Annotated[tuple[LinkTable, ...], Field(max_length=MAX_LINKS)] | None = None
    """Links, of which a working chain must lead from "in" to "out"."""
    capacity: str | None = None
    """What this block gives to a block that needs a capacity."""


class GateTable(Choice):
    """A gate: it occurs when its inputs do."""

    choices: ClassVar = {"and": (), "or": (), "of": ("at_least",), "not": (), "xor": ()}

    every: Names | None = Field(None, alias="and")
    """All of these occur."""
    either: Names | None = Field(None, alias="or")
    """At least one of these occurs."""
    of: Names | None = None
    """The inputs that `at_least` counts."""
    at_least: int | None = None
    """How many of them must occur."""
    opposite: str | Names | None = Field(None, alias="not")
    """This one does not occur."""
    xor: Names | None = None
    """An odd number of these occurs: of two, exactly one."""


class CommonCauseTable(Section):
    """Equal parts that can fail together, by the beta-factor model."""

    of: Names
    """The parts or basic events."""
    beta: Probability
    """The share of each one's failure rate (or plain probability) that strikes all of them at once."""


class Maintenance(Section):
    """Planned stops of the whole system, for the coefficients of use."""

    period: Span = 8760 * 3600.0
    """The calendar time considered."""
    planned_downtime: Annotated[Duration, NotNegative]
    """The time in planned maintenance and repair within the period."""

    @model_validator(mode="after")
    def _fits_in_period(self) -> Self:
        if self.planned_downtime > self.period:
            raise RomashkaError("planned_downtime is longer than the period; correct one of them.")
        return self


class Sampling(MonteCarlo):
    confidence: Annotated[Share, Field(gt=0, lt=1)] = 0.9
    """The share of the draws that lies between the two bounds."""


class SystemCase(Section):
    takes_variants = True

    mission_time: Annotated[Duration, NotNegative, Field(le=1e25)] | None = None
    """The time over which the system must work. Needed when a part has a rate or a law."""
    common_causes: dict[str, CommonCauseTable] = Field(default_factory=dict)
    """Groups of parts that can fail together, by name."""
    maintenance: Maintenance | None = None
    """Planned stops."""
    monte_carlo: Sampling = Sampling()
    """How uncertain rates are drawn."""
    sets_listed: Annotated[int, Field(ge=0, le=MAX_SETS_LISTED)] = 20
    """How many of the likeliest minimal cuts and paths are listed."""
    node_budget: Annotated[int, Field(ge=10, le=MAX_NODE_BUDGET)] = NODE_BUDGET
    """The most nodes that a decision diagram may take. A million take about 50 MB."""


class BlocksCase(SystemCase):
    """A reliability block diagram."""

    system: str | None = None
    """The block that is the whole system; when left out, the one that no other holds."""
    blocks: dict[str, BlockTable] = Field(default_factory=dict)
    """The blocks, by name."""
    parts: dict[str, PartTable]
    """The parts, by name."""


class TreeCase(SystemCase):
    """A fault tree."""

    top: str | None = None
    """The top event; when left out, the gate that feeds no other."""
    file: str | None = None
    """An Open-PSA XML file. Gates, events and houses given here are added to its own, or replace them by name."""
    gates: dict[str, GateTable] = Field(default_factory=dict)
    """The gates, by name."""
    events: dict[str, EventTable] = Field(default_factory=dict)
    """The basic events, by name."""
    houses: dict[str, bool] = Field(default_factory=dict)
    """House events: conditions that are simply true or false."""
