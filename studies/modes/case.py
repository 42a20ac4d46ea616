"""The [modes] table of a wheel's case."""

from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from ...core.errors import RomashkaError
from ...inputs.case.quantities import Length, Mass, Measure, NotNegative, Positive, Pressure, Share, Speed
from ...inputs.case.section import Section
from ...mechanics.vibration.settings import (
    MAX_BLADE_COUNT,
    MAX_MODES,
    MAX_ORDER,
    MAX_SEPARATION,
    MIN_BLADE_COUNT,
    SEPARATION,
)
from ..impeller.case import Variant

MAX_SPEEDS = 100
MAX_ORDERS = 50

Order = Annotated[int, Field(ge=1, le=MAX_ORDER, strict=True)]
Orders = Annotated[tuple[Order, ...], Field(max_length=MAX_ORDERS)]
Speeds = tuple[Annotated[Speed, NotNegative], ...]


class Excitation(Section):
    """The pressure wave of each order, from which the resonant stress follows."""

    pressure: Annotated[Pressure, Positive]
    """Its amplitude on the walls of the passage, in the outer quarter of the radius."""
    damping: Annotated[Share, Field(gt=0, le=0.1)]
    """The damping ratio, as a share of critical damping; a steel wheel in gas has a few tenths of a per cent."""


class Balance(Section):
    """The balance grade, and the piece that breaks away."""

    grade: Annotated[float, Measure("mm/s"), Positive] = 0.0025
    """Eccentricity times angular speed: "2.5 mm/s" is grade G 2.5."""
    rotor_mass: Annotated[Mass, Positive] | None = None
    """The mass to which the grade applies; the wheel's own when left out."""
    lost_mass: Annotated[Mass, Positive] | None = None
    """The piece that breaks from the rim; on a sized wheel, the deepest scallop of one shroud panel when left out."""
    lost_radius: Annotated[Length, Positive] | None = None
    """The radius of the centre of `lost_mass`; the rim's when left out."""

    @model_validator(mode="after")
    def _check_piece(self) -> Self:
        if self.lost_radius and not self.lost_mass:
            raise RomashkaError("lost_radius needs lost_mass; add it.")
        return self


class Modes(Section):
    """Which frequencies to find, and what excites them."""

    count: Annotated[int, Field(ge=1, le=MAX_MODES)] | None = None
    """Modes for each nodal diameter. When left out, at least three, and enough to pass the highest excitation."""
    speeds: Annotated[Speeds, Field(max_length=MAX_SPEEDS)] = ()
    """The speeds at which frequencies are listed; the rated one when left out."""
    operating_range: Speeds | None = None
    """The lowest and the highest running speed; 70 % of the rated speed to the maximum continuous when left out."""
    engine_orders: Orders = (1, 2, 3, 4)
    """Excitations, in cycles a revolution, other than those of vanes."""
    vanes: Orders = ()
    """The number of vanes in each stationary row beside the wheel: guide vanes, diffuser, return channel."""
    vane_harmonics: Annotated[int, Field(ge=1, le=5)] = 2
    """How many multiples of each vane count excite the wheel."""
    separation: Annotated[Share, Field(ge=0, le=MAX_SEPARATION)] = SEPARATION
    """The margin that a frequency must keep from an excitation whose shape it matches."""
    blade_count: Annotated[int, Field(ge=MIN_BLADE_COUNT, le=MAX_BLADE_COUNT)] | None = None
    """Of an imported wheel that is solved whole: how often its blading repeats. Found from its shape when left out."""
    excitation: Excitation | None = None
    """Without it no resonant stress is given."""
    balance: Balance = Field(default_factory=Balance)
    """Unbalance after damage or repair."""

    @field_validator("speeds", "engine_orders", "vanes", mode="before")
    @classmethod
    def _one_or_many(cls, values: Any) -> Any:
        return [values] if isinstance(values, str | int | float) else values

    @field_validator("operating_range")
    @classmethod
    def _check_range(cls, speeds: Speeds | None) -> Speeds | None:
        if speeds is not None and not (len(speeds) == 2 and 0 < speeds[0] <= speeds[1]):
            raise RomashkaError('give two speeds above zero, the lower first, as in ["4700 rpm", "7100 rpm"].')
        return speeds

    @property
    def orders(self) -> dict[int, str]:
        """Every excitation in cycles a revolution, rising, with its source in words."""
        sources = {order: [f"engine order {order}"] for order in self.engine_orders}
        for vanes in dict.fromkeys(self.vanes):
            for multiple in range(1, self.vane_harmonics + 1):
                name = f"{vanes} vanes" if multiple == 1 else f"{multiple} × {vanes} vanes"
                sources.setdefault(multiple * vanes, []).append(name)
        return {order: ", ".join(sources[order]) for order in sorted(sources)}


class _Holder(Section):
    modes: Modes


def read_modes(variant: Variant) -> Modes:
    """A variant's table, checked."""
    return replace(variant.document, table={"modes": variant.case.modes or {}}).parse(_Holder).modes
