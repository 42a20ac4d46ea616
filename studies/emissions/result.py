"""What `emissions` returns, and its report."""

from collections.abc import Sequence

from ...economics.finance import money
from ...post.blocks import Block, Chapter, Chart, Report, Table, Text, show
from ...post.charts import RED, new_chart
from ...post.result import Result

ASSUMPTIONS = (
    "Volumes are stated at 20 °C and 101.325 kPa, and pressures are absolute.",
    "The gas left in the circuit is taken at the circuit's temperature. A composition is evaluated by GERG-2008.",
    "The rate is the mean over the venting; the flow is higher at its start.",
    "Figures marked 'while venting' divide that rate by a running unit's fuel flow or power. They must not be "
    "multiplied by a year's fuel or work: the year's averages are for that.",
    "Only methane counts towards the CO2 equivalent.",
)


class EmissionsResult(Result):
    """Volumes are at 20 °C and 101.325 kPa. A figure whose input was left out is None."""

    command: str = "emissions"
    vented_volume_m3: float
    density_kg_per_m3: float
    compressibility: float | None
    mass_per_stop_kg: float
    rate_kg_per_s: float
    stops_per_year: float
    yearly_volume_m3: float
    yearly_mass_t: float
    venting_kg_per_m3_fuel: float | None
    venting_kg_per_kwh: float | None
    yearly_kg_per_m3_fuel: float | None
    yearly_kg_per_kwh: float | None
    yearly_methane_t: float
    warming_potential: float
    warming_potential_source: str
    co2_equivalent_per_stop_t: float
    yearly_co2_equivalent_t: float
    currency: str
    value_per_stop: float | None
    yearly_value: float | None

    def summary(self) -> Sequence[Block]:
        rows = [
            ("Vented at one stop", self.vented_volume_m3, "m³"),
            ("Compressibility in the circuit", self.compressibility, ""),
            ("Density", self.density_kg_per_m3, "kg/m³"),
            ("Mass at one stop", self.mass_per_stop_kg, "kg"),
            ("Rate while venting", self.rate_kg_per_s, "kg/s"),
            ("Mass in a year", self.yearly_mass_t, "t"),
            ("Per unit of fuel, while venting", self.venting_kg_per_m3_fuel, "kg/m³"),
            ("Per unit of work, while venting", self.venting_kg_per_kwh, "kg/kWh"),
            ("Per unit of fuel, over a year", self.yearly_kg_per_m3_fuel, "kg/m³"),
            ("Per unit of work, over a year", self.yearly_kg_per_kwh, "kg/kWh"),
            ("Methane in a year", self.yearly_methane_t, "t"),
            ("CO2 equivalent in a year", self.yearly_co2_equivalent_t, "t"),
            ("Lost gas's value in a year", self.yearly_value and money(self.yearly_value), self.currency),
        ]
        verdict = (
            f"{self.stops_per_year:g} stops a year vent {show(self.yearly_mass_t)} t of gas, or "
            f"{show(self.yearly_co2_equivalent_t)} t of CO2 equivalent at a factor of {self.warming_potential:g} "
            f"({self.warming_potential_source})."
        )
        return [Text(verdict), Table(("Measure", "Value", "Unit"), [row for row in rows if row[1] is not None])]

    def report(self) -> Report:
        figure, axes = new_chart("Stops with venting in a year", "Gas vented in a year, t", (8, 3.2))
        most, tonnes = max(1.5 * self.stops_per_year, 1), self.mass_per_stop_kg / 1000
        axes.plot([0, most], [0, most * tonnes])
        axes.plot(self.stops_per_year, self.yearly_mass_t, "o", color=RED, label="This unit")
        axes.set(xlim=(0, most), ylim=(0, most * tonnes))
        axes.legend(frameon=False)
        saved = (
            f"{show(self.mass_per_stop_kg)} kg of gas and {show(self.co2_equivalent_per_stop_t)} t of CO2 equivalent"
        )
        worth = "" if self.value_per_stop is None else f", and gas worth {money(self.value_per_stop, self.currency)}"
        chart = Chart(figure, f"Each stop avoided saves {saved}{worth}.")
        return Report("Blowdown emissions", [Chapter("What fewer stops would save", [chart])], ASSUMPTIONS)
