"""From a project's keys to its budget, with the turboexpander's power and saving."""

import numpy as np

from ...core.errors import located
from ...economics.expander import expand
from ...economics.gas import Gas
from ...economics.ledger import Budget
from ...inputs.units import in_unit
from .case import InvestCase, Turboexpander, Yearly
from .result import ExpanderRecord


def project_budget(case: InvestCase) -> Budget:
    assert case.investment is not None and case.years is not None
    yearly = case.yearly or Yearly()
    income = yearly.income + (run_expander(case.turboexpander).yearly_saving if case.turboexpander else 0.0)
    cost = yearly.cost + case.investment.maintenance * case.investment.equipment
    times = np.arange(case.years + 1.0)
    running = ((times > 0) | case.conventions.saving_in_year_zero).astype(np.float64)
    set_aside = np.zeros_like(times)
    if case.conventions.depreciation_as_cash:
        life = case.depreciation_years or case.years
        set_aside = case.investment.equipment / life * running * np.clip(life - times + 1, 0, 1)
    salvage = case.investment.salvage * (times == case.years)
    return Budget(times, case.investment.total * (times == 0), income * running + salvage, cost * running, set_aside)


def project_conventions(case: InvestCase) -> list[str]:
    first = "The investment is made at year 0 and is not discounted; income and cost fall at each year's end"
    return [
        f"{first}, and a full year's at year 0 too (saving_in_year_zero)."
        if case.conventions.saving_in_year_zero
        else f"{first}, from year 1.",
        "Depreciation is counted as money spent (depreciation_as_cash), so the equipment is paid for twice."
        if case.conventions.depreciation_as_cash
        else "Depreciation is not counted as money spent.",
    ]


def run_expander(unit: Turboexpander) -> ExpanderRecord:
    """Energy = power × load factor × running time, and the saving is its price."""
    from_gas, outlet, throttled, mass_flow = None, None, None, unit.mass_flow
    if unit.composition is not None:
        assert unit.inlet_pressure and unit.inlet_temperature and unit.outlet_pressure and unit.efficiency
        gas = Gas.of(unit.composition)
        with located("turboexpander"):
            fall = expand(gas, unit.inlet_pressure, unit.inlet_temperature, unit.outlet_pressure, unit.efficiency)
            mass_flow = mass_flow or (unit.gas_flow or 0.0) * gas.standard_density
        from_gas = mass_flow * fall.work * unit.generator_efficiency
        outlet, throttled = in_unit(fall.outlet_temperature, "°C"), in_unit(fall.throttled_temperature, "°C")
    power = unit.power or from_gas or 0.0
    energy = in_unit(power * unit.load_factor * unit.yearly_running_time, "kWh")
    return ExpanderRecord(
        power_kw=power / 1000,
        power_from_gas_kw=None if from_gas is None else from_gas / 1000,
        mass_flow_kg_per_s=mass_flow,
        outlet_temperature_c=outlet,
        throttled_temperature_c=throttled,
        yearly_energy_kwh=energy,
        yearly_saving=energy * unit.price_per_kwh,
    )


def expander_warnings(unit: Turboexpander, found: ExpanderRecord) -> list[str]:
    warnings = []
    lowest = in_unit(unit.lowest_outlet_temperature, "°C")
    if found.outlet_temperature_c is not None and found.outlet_temperature_c < lowest:
        warnings.append(
            f"The gas leaves the expander at {found.outlet_temperature_c:.1f} °C, below the limit of {lowest:g} °C: "
            "hydrates, ice and condensate may form. Preheat it, and put the heat's cost in yearly.cost."
        )
    if found.power_from_gas_kw is not None and found.power_kw > found.power_from_gas_kw:
        warnings.append(
            f"The saving rests on the given {found.power_kw:g} kW, but this gas yields only "
            f"{found.power_from_gas_kw:.4g} kW."
        )
    return warnings
