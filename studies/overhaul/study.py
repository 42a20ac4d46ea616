"""The `overhaul` job."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError, located
from ...core.wording import capitalised
from ...inputs.case.document import Overrides, Source, read_document
from ...inputs.unit_names import HOUR
from ...reliability.overhaul.interval import (
    MAX_OVERHAULS,
    Plan,
    best_cycle,
    cheapest,
    conditions,
    life_plan,
    life_plans,
)
from ...reliability.overhaul.machine import Machine, Repairs, WearCurve
from .case import MAX_PARTIAL_REPAIRS, OverhaulCase
from .choices import cheapest_choice, choice_records, follow_choices
from .result import Choice, OverhaulPlan, OverhaulResult, WearTrial

_FAR_PAST_THE_DATA = 1.5
_TRIAL_PACES = (0.75, 1.25)
_NO_PLAN = (
    "no plan of overhauls keeps above the lowest efficiency for the whole service life. "
    "Shorten unit.service_life or lower unit.lowest_efficiency."
)


def overhaul(source: Source, *, overrides: Overrides | None = None) -> OverhaulResult:
    """The interval between overhauls that pays best; with [ageing], also whether to run on, overhaul or replace.

    Parameters
    ----------
    source : str, Path or dict
        A case file, or the same tables as a mapping. Its quantities are text with their units.
    overrides : dict, optional
        Values by dotted key, as `--set` gives them. None removes a key.

    Returns
    -------
    OverhaulResult

    Examples
    --------
    >>> import romashka
    >>> _ = romashka.examples("examples")
    >>> result = romashka.overhaul("examples/overhaul.toml")
    >>> result.best in result.plans
    True
    """
    document = read_document(source, overrides)
    case = document.parse(OverhaulCase)
    machine, repairs = _machine(case), _repairs(case)
    life, counts = case.unit.service_life or case.unit.assigned_life, _partial_counts(case)
    plans = life_plans(machine, repairs, life, counts)
    best = cheapest(plans)
    with located(document.name):
        outcomes, left_out = follow_choices(case, machine, repairs)
        if best is None and not outcomes:
            raise RomashkaError(_NO_PLAN)
    current = None
    if case.overhaul.interval:
        overhauls = min(max(round(life / case.overhaul.interval) - 1, 0), MAX_OVERHAULS)
        current = life_plan(machine, repairs, life, overhauls, counts)
    choices = choice_records(outcomes, machine)
    cycle = best_cycle(machine, repairs, life, counts)
    return OverhaulResult(
        inputs=case.as_table(),
        warnings=(*_plan_warnings(case, best, current), *left_out, *_choice_warnings(case, best, choices)),
        currency=case.currency,
        service_life_h=life / HOUR,
        best=_record(best, case, machine) if best else None,
        current=_record(current, case, machine) if current else None,
        single_cycle=_record(cycle, case, machine) if cycle else None,
        plans=tuple(_record(plan, case, machine) for plan in plans),
        choices=choices,
        best_choice=cheapest_choice(choices),
        wear_trials=tuple(_wear_trial(case, pace, best) for pace in _TRIAL_PACES),
        efficiency_history=_history(best, machine, repairs) if best else None,
        outcomes=tuple(outcomes),
    )


def _wear_trial(case: OverhaulCase, pace: float, planned: Plan | None) -> WearTrial:
    machine, repairs = _machine(case, pace), _repairs(case)
    life = case.unit.service_life or case.unit.assigned_life
    best = cheapest(life_plans(machine, repairs, life, _partial_counts(case)))
    kept = planned and life_plan(machine, repairs, life, planned.overhauls, [planned.partial_repairs])
    try:
        choice = cheapest_choice(choice_records(follow_choices(case, machine, repairs)[0], machine))
    except RomashkaError:  # at this pace the unit in service has no efficiency left
        choice = None
    return WearTrial(
        pace=pace,
        best=_record(best, case, machine) if best else None,
        extra_cost_per_h=(kept.cost_rate - best.cost_rate) * HOUR if kept and best else None,
        best_choice=choice,
    )


def _machine(case: OverhaulCase, pace: float = 1.0) -> Machine:
    unit, wear = case.unit, case.wear
    return Machine(
        power=unit.power,
        efficiency=unit.efficiency,
        lowest_efficiency=unit.lowest_efficiency or unit.efficiency / 2,
        fuel_price=case.fuel.price_per_1000_m3 / 1000 / case.fuel.heating_value,
        wear=WearCurve(wear.loss, wear.after / pace, wear.exponent or 1.0, wear.halfway_loss),
        output_value=unit.output_value_per_h / HOUR,
    )


def _repairs(case: OverhaulCase) -> Repairs:
    idle, partial = case.unit.downtime_cost_per_h / HOUR, case.partial_repair
    return Repairs(
        overhaul_cost=case.overhaul.cost + idle * case.overhaul.downtime,
        unrecovered=case.overhaul.unrecovered,
        partial_cost=partial.cost + idle * partial.downtime if partial else 0.0,
        recovery=partial.recovery if partial else 0.0,
    )


def _partial_counts(case: OverhaulCase) -> Sequence[int]:
    if case.partial_repair is None:
        return [0]
    return range(MAX_PARTIAL_REPAIRS + 1) if case.partial_repair.count is None else [case.partial_repair.count]


def _record(plan: Plan, case: OverhaulCase, machine: Machine) -> OverhaulPlan:
    income = case.unit.income_per_h
    profit = None if income is None else income - HOUR * (float(machine.fuel_cost(machine.efficiency)) + plan.cost_rate)
    return OverhaulPlan(
        interval_h=plan.interval / HOUR,
        overhauls=plan.overhauls,
        partial_repairs=plan.partial_repairs,
        loss_cost=plan.loss_cost,
        repair_cost=plan.repair_cost,
        cost_per_h=plan.cost_rate * HOUR,
        lowest_efficiency=plan.lowest_condition * machine.efficiency,
        profit_per_h=profit,
        profit_per_cycle=None if profit is None else profit * plan.interval / HOUR,
    )


def _history(plan: Plan, machine: Machine, repairs: Repairs) -> tuple[Floats, Floats]:
    """Hours and efficiency over the service life."""
    stretches = plan.cycles * (plan.partial_repairs + 1)
    shares = np.linspace(0, 1, max(2, 400 // stretches))
    condition = conditions(machine, repairs, plan.interval, plan.cycles, plan.partial_repairs, shares)
    hours = (np.arange(stretches)[:, None] + shares) * plan.interval / (plan.partial_repairs + 1) / HOUR
    return hours.ravel(), machine.efficiency * condition.ravel()


def _plan_warnings(case: OverhaulCase, best: Plan | None, current: Plan | None) -> list[str]:
    if best is None:
        return [capitalised(_NO_PLAN)]
    found = []
    if best.interval > _FAR_PAST_THE_DATA * case.wear.after:
        found.append(
            f"The best interval lies far past wear.after ({case.wear.after / HOUR:.0f} h), where the wear is a guess."
        )
    if best.interval > (case.overhaul.interval or best.interval) * (1 + 1e-9):
        found.append("Only efficiency is weighed. Do not exceed an interval that the maker sets for safety.")
    if case.overhaul.interval and current is None:
        found.append("At today's interval the efficiency falls below the lowest allowed.")
    open_count = case.partial_repair and case.partial_repair.count is None
    if best.overhauls == MAX_OVERHAULS or (open_count and best.partial_repairs == MAX_PARTIAL_REPAIRS):
        found.append(
            f"The best plan is at the limit of {MAX_OVERHAULS} overhauls or {MAX_PARTIAL_REPAIRS} partial repairs "
            "in a cycle; more may pay. Check their costs."
        )
    return found


def _choice_warnings(case: OverhaulCase, best: Plan | None, choices: Sequence[Choice]) -> list[str]:
    found = []
    if choices and not any(choice.allowed for choice in choices):
        found.append("No choice keeps above the lowest efficiency to the horizon. Shorten ageing.horizon.")
    if case.ageing and best and case.ageing.horizon > _FAR_PAST_THE_DATA * best.interval:
        found.append("The choices hold no later overhaul, yet the horizon is well over the best interval. Shorten it.")
    return found
