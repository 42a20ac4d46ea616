"""The keys of a ranking of units by risk."""

from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, model_validator

from ...core.errors import RomashkaError
from ...inputs.case.quantities import Measure, NotNegative
from ...inputs.case.section import Section
from ..systems.life_table import TIMED_CHOICES, Choice, LifeTable, Probability, Span

MAX_UNITS = 100_000
CAUSE_KEYS = ("fuel", "oxidiser", "ignition")


class Cause(Choice):
    """One cause of a combustible gas, or of air, being in the machine."""

    choices: ClassVar = {"probability": (), "durations": ("safety_factor",)}

    probability: Probability | None = None
    """The probability that the cause is present."""
    durations: tuple[Annotated[float, Measure("min"), NotNegative, Field(le=1e25)], ...] | None = None
    """How long it lasted, each time that it arose within the time observed."""
    safety_factor: Annotated[float, Field(ge=1, le=1000)] | None = None
    """Kσ, which multiplies the durations; 1 when left out."""


class IgnitionSource(Cause):
    """One source of heat or sparks."""

    sufficiency: Probability = 1.0
    """The probability that it is strong enough to light the mixture."""


class Failure(LifeTable):
    """Where the probability of failure within the horizon comes from."""

    choices: ClassVar = {"probability": (), "tree": ("set", "variant"), "blocks": ("set", "variant")} | TIMED_CHOICES

    probability: Probability | None = None
    """The probability itself."""
    tree: str | None = None
    """A fault tree (TOML or Open-PSA XML). The horizon is its mission time."""
    blocks: str | None = None
    """A block diagram, likewise."""
    set: dict[str, Any] | None = None
    """Keys of that file to override for this unit, such as { "events.bearing.age" = "41000 h" }."""
    variant: str | None = None
    """The variant of that file to use."""


class Unit(Section):
    """One unit. What it leaves out is taken from [defaults]."""

    severity: Probability | None = None
    """How grave an explosion would be, from 0 to 1."""
    explosion_probability: Probability | None = None
    """Q itself, in place of its causes."""
    fuel: dict[str, Cause] | None = None
    """The causes of combustible gas in the machine, by name. When left out, gas is always there."""
    oxidiser: dict[str, Cause] | None = None
    """The causes of air getting in, by name."""
    ignition: dict[str, IgnitionSource] | None = None
    """The sources of ignition, by name."""
    failure: Failure | None = None
    """Its probability of failure, P."""
    damage_index: Probability | None = None
    """DΣ. When left out, it is taken from the diagnosis."""
    record: str | None = None
    """Its record in the diagnosis, if that has another name than the unit."""

    @model_validator(mode="after")
    def _one_source_each(self) -> Self:
        if self.explosion_probability is not None and any(getattr(self, key) is not None for key in CAUSE_KEYS):
            raise RomashkaError("give explosion_probability or its causes (fuel, oxidiser, ignition), not both.")
        if self.damage_index is not None and self.record is not None:
            raise RomashkaError("give damage_index or a record of the diagnosis, not both.")
        for key in CAUSE_KEYS:
            if getattr(self, key) == {}:
                raise RomashkaError(f"{key} lists no cause; add one, or leave the key out.")
        return self

    def over(self, defaults: "Unit") -> "Unit":
        """Each key of this unit replaces the default as a whole, and so does another way to give the same figure."""
        own = {key: value for key, value in self if value is not None}
        if own.keys() & set(CAUSE_KEYS):
            own["explosion_probability"] = None
        if "record" in own:
            own["damage_index"] = None
        return defaults.model_copy(update=own)


class RiskCase(Section):
    """Units to be ranked by G = R × P × DΣ."""

    horizon: Span = 8760 * 3600.0
    """The time ahead within which a failure counts."""
    observed: Span = 8760 * 3600.0
    """The time over which the causes' durations were recorded."""
    diagnosis: str | None = None
    """A result folder of the command `diagnose`, or its case file, which is then run."""
    defaults: Unit = Unit()
    """What all the units have in common."""
    units: Annotated[dict[str, Unit], Field(max_length=MAX_UNITS)] = Field(default_factory=dict)
    """The units, by name."""
