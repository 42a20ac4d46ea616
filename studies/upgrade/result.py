"""What `upgrade` returns."""

from typing import Literal

from ...post.result import Record, Result
from ..invest.spread import Spread


class Link(Record):
    """One number of the chain. It is "assumed" if it was stated, by you or by a material's data, and not worked out."""

    name: str
    value: float
    unit: str
    origin: Literal["computed", "assumed"]
    source: str


class Outcome(Record):
    """One option's expected year, in today's prices. The wheel's figures are None where no link gives them."""

    name: str
    price: float
    wheel_failure_probability: float | None
    wheel_failure_rate_per_h: float | None
    availability: float
    yearly_downtime_h: float
    yearly_forced_stops: float
    yearly_vented_gas_t: float
    yearly_co2_equivalent_t: float
    yearly_throughput_cost: float
    yearly_gas_cost: float
    yearly_repair_cost: float
    yearly_upkeep: float
    yearly_cost: float
    links: tuple[Link, ...]


class Alternative(Outcome):
    """An option with its worth against the baseline. `spread` is None if nothing is given a range."""

    yearly_saving: float
    npv: float
    irr: tuple[float, ...]
    discounted_payback_years: float | None
    break_even_price: float | None
    spread: Spread | None


class UpgradeResult(Result):
    """What `upgrade` returns; see there for an example. A field's name ends in its unit, as in results.json.

    Amounts are in `currency`. `best` names the option with the highest NPV, which may be the baseline.
    """

    command: str = "upgrade"
    currency: str
    best: str
    baseline: Outcome
    alternatives: tuple[Alternative, ...]
    conventions: tuple[str, ...]
