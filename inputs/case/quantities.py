"""Field types for case files: text with a unit outside, an SI float inside.

A new kind is one line: `Annotated[float, Measure("kJ/kg")]`. Defaults in the code are SI floats.
"""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field
from pydantic_core import core_schema

from ..unit_names import NONE
from ..units import format_quantity, parse_quantity, parse_unit

# Enough to give the same float back, few enough to print 8 mm as "8 mm".
SAVED_DIGITS = 14
# The context of validation in which a plain number is in SI units.
FROM_PYTHON = "from Python"


@dataclass(frozen=True)
class Measure:
    """Marks a float as a quantity that is written back in `unit`."""

    unit: str
    difference: bool = False

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.with_info_plain_validator_function(
            lambda value, info: parse_quantity(
                value, self.unit, difference=self.difference, plain_is_si=info.context == FROM_PYTHON
            ),
            serialization=core_schema.plain_serializer_function_ser_schema(self._write),
        )

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        is_bare = parse_unit(self.unit).dimension == NONE
        return {"type": ["string", "number"] if is_bare else "string", "examples": [f"1 {self.unit}"]}

    def _write(self, value: object) -> object:
        # In a union, pydantic offers every member's value to the first serialiser.
        return format_quantity(value, self.unit, SAVED_DIGITS) if isinstance(value, int | float) else value


Positive = Field(gt=0)
NotNegative = Field(ge=0)

Length = Annotated[float, Measure("mm")]
Volume = Annotated[float, Measure("m^3")]
Angle = Annotated[float, Measure("deg")]
Mass = Annotated[float, Measure("kg")]
Density = Annotated[float, Measure("kg/m^3")]
Seconds = Annotated[float, Measure("s")]
Duration = Annotated[float, Measure("h")]
Rate = Annotated[float, Measure("1/h")]
Frequency = Annotated[float, Measure("Hz")]
Speed = Annotated[float, Measure("rpm")]  # rad/s inside
Velocity = Annotated[float, Measure("m/s")]
MassFlow = Annotated[float, Measure("kg/s")]
VolumeFlow = Annotated[float, Measure("m^3/h")]
Force = Annotated[float, Measure("N")]
Torque = Annotated[float, Measure("N*m")]
Pressure = Annotated[float, Measure("MPa")]
Modulus = Annotated[float, Measure("GPa")]
Power = Annotated[float, Measure("kW")]
Energy = Annotated[float, Measure("kWh")]
Temperature = Annotated[float, Measure("°C"), Positive]  # kelvin inside
TemperatureDifference = Annotated[float, Measure("K", difference=True)]
Expansion = Annotated[float, Measure("1/K")]
Share = Annotated[float, Measure("%")]  # 0.02 or "2 %"
