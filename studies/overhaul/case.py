"""The keys of an overhaul case. Every time is running time, and every amount is in one currency."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...core.errors import RomashkaError
from ...economics.finance import Currency, Money, Percentage, YearlyTime
from ...inputs.case.quantities import Duration, Measure, Power, Rate
from ...inputs.case.section import Section
from ...inputs.unit_names import HOUR
from ...reliability.systems.assigned_life import GROWTH_PER_ASSIGNED_LIFE

MAX_PARTIAL_REPAIRS = 30
MAX_TIME = 1e7 * HOUR

Span = Annotated[Duration, Field(ge=HOUR, le=MAX_TIME)]
Elapsed = Annotated[Duration, Field(ge=0, le=MAX_TIME)]
Efficiency = Annotated[Percentage, Field(ge=0.01, le=1)]
Loss = Annotated[Percentage, Field(ge=0, lt=1)]
FailureRate = Annotated[Rate, Field(ge=0, le=1)]


class Unit(Section):
    """The gas-pumping unit."""

    power: Annotated[Power, Field(gt=0, le=1e12)]
    """The mean shaft power that it delivers."""
    efficiency: Efficiency
    """When new."""
    lowest_efficiency: Efficiency | None = None
    """The critical efficiency, below which it may not run; half the new one when left out."""
    assigned_life: Span = 100_000 * HOUR
    """The maker's assigned life."""
    service_life: Span | None = None
    """The running time over which overhauls are planned; the assigned life when left out."""
    downtime_cost_per_h: Money = 0.0
    """What an hour out of service costs."""
    output_value_per_h: Money = 0.0
    """For a unit whose output falls with its efficiency: the hourly value of all its output."""
    income_per_h: Money | None = None
    """What an hour of running earns before fuel and repairs. It only turns costs into profits."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.lowest_efficiency is not None and self.lowest_efficiency >= self.efficiency:
            raise RomashkaError("lowest_efficiency must be below efficiency; correct one of them.")
        return self


class Fuel(Section):
    """The fuel gas."""

    price_per_1000_m3: Money
    """Its price."""
    heating_value: Annotated[float, Measure("MJ/m^3"), Field(ge=1e6, le=2e8)] = 33.4e6
    """Its lower heating value, at the same conditions as the price."""


class Wear(Section):
    """How efficiency falls between overhauls, with no partial repairs."""

    loss: Loss
    """The share of the efficiency that is lost, not points: from 30 % to 27 % is a loss of 10 %."""
    after: Span
    """The running time in which it is lost."""
    exponent: Annotated[float, Field(ge=0.2, le=5)] | None = None
    """The loss grows as this power of time; 1 when left out."""
    halfway_loss: Loss | None = None
    """The loss at half that time, for a parabola in place of a power."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.halfway_loss is None:
            return self
        if self.exponent is not None:
            raise RomashkaError("give exponent or halfway_loss, not both.")
        if not self.loss / 4 - 1e-12 <= self.halfway_loss <= 3 * self.loss / 4 + 1e-12:
            raise RomashkaError(
                "a parabola rises all the way only if halfway_loss is from a quarter to three quarters of loss; "
                "correct it, or give exponent."
            )
        return self


class Overhaul(Section):
    """One overhaul."""

    cost: Annotated[Money, Field(gt=0)]
    """Its price, without the downtime."""
    downtime: Elapsed = 0.0
    """The time out of service."""
    unrecovered: Loss = 0.0325
    """The share of the efficiency that each one leaves lost for good; 2.8 to 3.7 % has been measured."""
    interval: Span | None = None
    """The interval in use today, to be compared with the best one."""


class PartialRepair(Section):
    """Lesser repairs, equally spaced between overhauls."""

    cost: Money
    """The price of one, without the downtime."""
    downtime: Elapsed = 0.0
    """The time out of service."""
    recovery: Annotated[Percentage, Field(ge=0, le=1)]
    """The share that it takes away of the wear gathered since the repair before it."""
    count: Annotated[int, Field(ge=0, le=MAX_PARTIAL_REPAIRS)] | None = None
    """How many there are in a cycle; the best number when left out."""


class Ageing(Section):
    """A unit in service today, for the choice to run on, overhaul or replace."""

    age: Elapsed
    """Its running time since new."""
    overhauls: Annotated[int, Field(ge=0, le=100)]
    """The overhauls that it has had."""
    since_overhaul: Elapsed
    """Its running time since the last of them."""
    efficiency: Efficiency | None = None
    """Its measured efficiency today; worked out from the wear and the overhauls when left out."""
    failure_rate: FailureRate
    """The maker's failure rate for a new unit."""
    rate_growth: Annotated[Percentage, Field(ge=0, le=100)] = GROWTH_PER_ASSIGNED_LIFE
    """Past the assigned life, the rate is higher by this much for each assigned life run."""
    failure_cost: Money
    """The cost of one failure, without the downtime."""
    repair_time: Elapsed = 0.0
    """The mean time out of service after a failure."""
    horizon: Span
    """The running time over which the choices are compared: about one interval between overhauls."""
    discount_rate: Annotated[Percentage, Field(ge=0, le=10)] = 0.0
    """The yearly discount rate for this comparison."""
    yearly_running_time: YearlyTime | None = None
    """Needed with a discount rate."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.since_overhaul > self.age:
            raise RomashkaError("since_overhaul is longer than age; correct one of them.")
        if self.discount_rate and self.yearly_running_time is None:
            raise RomashkaError('a discount rate needs yearly_running_time; add it, such as "6000 h".')
        return self


class Replacement(Section):
    """A new unit of the same power, wear and assigned life."""

    cost: Money
    """Installed, less what the old one fetches."""
    downtime: Elapsed = 0.0
    """The time out of service."""
    efficiency: Efficiency | None = None
    """The old unit's new efficiency when left out."""
    failure_rate: FailureRate | None = None
    """The old unit's rate when new, if left out."""
    value_at_horizon: Money | None = None
    """What it is still worth at the horizon; its cost in proportion to the assigned life left, if left out."""


class OverhaulCase(Section):
    """The overhaul interval of a type of unit, and the choice for one that has aged."""

    currency: Currency = ""
    """A label for the amounts. Nothing is converted."""
    unit: Unit
    fuel: Fuel
    wear: Wear
    overhaul: Overhaul
    partial_repair: PartialRepair | None = None
    ageing: Ageing | None = None
    replacement: Replacement | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.replacement and not self.ageing:
            raise RomashkaError("[replacement] needs an [ageing] table that describes the unit in service; add it.")
        return self
