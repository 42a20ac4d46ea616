"""The chain from a wheel's stress to a year's costs, and from two options' costs to the worth of the change."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...core.errors import RomashkaError, located
from ...economics.ledger import Ledger, yearly_budget
from ...inputs.unit_names import HOUR
from ..emissions.result import EmissionsResult
from .case import BASELINE, Option, UpgradeCase, key_of
from .station import Outage, Station
from .wheel import WheelFacts, WheelRisk, wheel_risk


@dataclass(frozen=True)
class Evidence:
    """What the named cases gave: stations and wheels by option, and one stop's venting."""

    stations: Mapping[str, Station]
    wheels: Mapping[str, WheelFacts]
    venting: EmissionsResult


@dataclass(frozen=True)
class Chain:
    """One option's expected year."""

    option: Option
    risk: WheelRisk | None
    wheel_rate: float | None
    outage: Outage
    downtime: float
    stops: float
    wheel_failures: float
    blowdowns: float
    costs: Mapping[str, float]

    @property
    def cost(self) -> float:
        return sum(self.costs.values())


def follow_chains(case: UpgradeCase, evidence: Evidence) -> dict[str, Chain]:
    chains = {}
    for name, option in case.options().items():
        with located(key_of(name)):
            chains[name] = _follow(case, option, evidence.stations[name], evidence.wheels.get(name), evidence.venting)
    return chains


def difference(case: UpgradeCase, chain: Chain, baseline: Chain) -> Ledger:
    """The alternative's cash flows less the baseline's."""
    price = (chain.option.price or 0.0) - (baseline.option.price or 0.0)
    return case.ledger(yearly_budget(case.years, price, baseline.cost, chain.cost))


def break_even_price(case: UpgradeCase, price: float, npv: float) -> float | None:
    """The NPV is linear in the price: each unit of it costs one, less the tax that its depreciation saves."""
    per_unit = -case.ledger(yearly_budget(case.years, 1.0, 0.0, 0.0)).flows.net_present_value(case.rate)
    return price + npv / per_unit if per_unit > 1e-9 else None


def require_repair_costs(options: Mapping[str, Option], stations: Mapping[str, Station]) -> None:
    """A part that fails as often in every option cancels out. Any other must have its cost stated."""
    rates = {}
    for name, option in options.items():
        station, wheels = stations[name], option.wheel_parts
        own = {part: option.failure_rates.get(part, rate) for part, rate in station.rates.items()}
        rates[name] = {p: None if p in wheels else rate for p, rate in own.items() if p not in station.spares}
    for name, own in rates.items():
        priced = {*options[name].repair_costs, *options[name].wheel_parts}
        for part in [part for part in own if part not in priced]:
            others = [other for other in options if other != name and BASELINE in (name, other)]
            if any(rates[other].get(part) != own[part] or part in options[other].repair_costs for other in others):
                raise RomashkaError(
                    f"{key_of(name)}.repair_costs.{part} is missing. This part differs between the options, "
                    "so give the cost of one failure, or 0."
                )


def _follow(
    case: UpgradeCase, option: Option, station: Station, facts: WheelFacts | None, venting: EmissionsResult
) -> Chain:
    year, wheels = case.yearly_running_time, option.wheel_parts
    risk, rate, wheel_cost = None, None, 0.0
    if option.wheel:
        with located("wheel"):
            risk = wheel_risk(option.wheel, facts, case.years, year) if facts else None
        rate, wheel_cost = risk.rate if risk else option.wheel.failure_rate, option.wheel.repair_cost or 0.0
    outage = station.outage(dict.fromkeys(wheels, rate or 0.0) | option.failure_rates, wheels)
    failures = {part: frequency * year for part, frequency in outage.failure_frequencies.items()}
    prices = option.repair_costs | dict.fromkeys(wheels, wheel_cost)
    downtime, stops = outage.unavailability * year, outage.stop_frequency * year
    blowdowns = stops * case.units_vented_per_stop + outage.quiet_wheel_frequency * year
    per_blowdown = (venting.value_per_stop or 0.0) + case.co2_price_per_t * venting.co2_equivalent_per_stop_t
    costs = {
        "lost throughput": downtime / HOUR * case.downtime_cost_per_h,
        "vented gas": blowdowns * per_blowdown,
        "repairs": sum(price * failures.get(part, 0.0) for part, price in prices.items()),
        "upkeep": option.yearly_upkeep or 0.0,
    }
    wheel_failures = sum(failures.get(part, 0.0) for part in dict.fromkeys(wheels))
    return Chain(option, risk, rate, outage, downtime, stops, wheel_failures, blowdowns, costs)
