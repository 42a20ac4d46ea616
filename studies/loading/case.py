"""The [load] and [support] tables of a wheel's case."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ...inputs.errors import RomashkaError
from ...inputs.quantities import Density, Length, NotNegative, Positive, Power, Pressure, Speed, Temperature, Torque
from ...inputs.section import Section

THICKEST_COATING = 0.01  # m


class Coating(Section):
    """A layer on the walls of the flow passage, with mass and no stiffness."""

    thickness: Annotated[Length, NotNegative]
    """Of the layer."""
    density: Annotated[Density, Positive]
    """Of the layer's material."""

    @model_validator(mode="after")
    def _check_thickness(self) -> Self:
        if self.thickness > THICKEST_COATING:
            raise RomashkaError(f"a thickness of {self.thickness * 1e3:g} mm is no thin layer; check its unit.")
        return self


class Load(Section):
    """What acts on the wheel at its rated speed."""

    speed: Annotated[Speed, NotNegative] | None = None
    """The rated speed; the duty's when left out."""
    inlet_pressure: Annotated[Pressure, NotNegative] | None = None
    """Static gas pressure at the eye. Only the rise to the tip loads the wheel."""
    outlet_pressure: Annotated[Pressure, NotNegative] | None = None
    """Static gas pressure at the tip."""
    torque: Torque | None = None
    """Drive torque, which the gas resists on the blades. Negative if an imported wheel's blades sweep forward."""
    power: Power | None = None
    """The wheel's shaft power, in place of the torque."""
    temperature: Temperature | None = None
    """One temperature for the whole wheel, which is free of stress at 20 °C."""
    inlet_temperature: Temperature | None = None
    """The wheel's temperature at the eye and within it."""
    outlet_temperature: Temperature | None = None
    """The wheel's temperature at the tip."""
    coating: Coating | None = None
    """An erosion coating, as added mass."""

    @model_validator(mode="after")
    def _check_combination(self) -> Self:
        for quantity in ("pressure", "temperature"):
            if (getattr(self, f"inlet_{quantity}") is None) != (getattr(self, f"outlet_{quantity}") is None):
                raise RomashkaError(f"give both inlet_{quantity} and outlet_{quantity}, or neither.")
        if self.temperature is not None and self.inlet_temperature is not None:
            raise RomashkaError("give either temperature, or inlet_temperature with outlet_temperature.")
        if self.torque is not None and self.power is not None:
            raise RomashkaError("give either torque or power; each follows from the other.")
        if self.power and self.speed == 0:
            raise RomashkaError("a wheel at rest takes no power; give the torque instead.")
        if self.pressure_rise < 0:
            raise RomashkaError("outlet_pressure is below inlet_pressure, but a compressor raises it; swap them.")
        return self

    @property
    def rated_speed(self) -> float:
        if self.speed is None:
            raise RomashkaError('load.speed is missing; add it, as in speed = "6750 rpm" under [load].')
        return self.speed

    @property
    def pressure_rise(self) -> float:
        return (self.outlet_pressure or 0.0) - (self.inlet_pressure or 0.0)

    @property
    def drive_torque(self) -> float:
        return self.power / self.rated_speed if self.power else self.torque or 0.0

    @property
    def temperatures(self) -> tuple[float, float] | None:
        """At the eye and at the tip."""
        if self.inlet_temperature is not None and self.outlet_temperature is not None:
            return self.inlet_temperature, self.outlet_temperature
        return None if self.temperature is None else (self.temperature, self.temperature)

    @property
    def is_spin_alone(self) -> bool:
        return not (self.pressure_rise or self.torque or self.power or self.temperatures or self.coating)


class Support(Section):
    """How the wheel is held."""

    kind: Literal["fixed", "free", "shrink-fit"] = "fixed"
    """Whether the bore cannot move, is held by nothing, or grips a shaft."""
    diametral_interference: Annotated[Length, Positive] | None = None
    """Of a shrink fit: the shaft's diameter less the bore's, at rest and at 20 °C."""
    shaft_material: str | None = None
    """Of a shrink fit: an isotropic material; the hub's when left out."""
    shaft_inner_diameter: Annotated[Length, NotNegative] | None = None
    """Of a shrink fit on a hollow shaft."""
    friction: Annotated[float, Field(gt=0, le=1)] = 0.12
    """Of a shrink fit: the coefficient of friction that gives its torque capacity."""

    @model_validator(mode="after")
    def _check_fit(self) -> Self:
        if self.kind == "shrink-fit" and self.diametral_interference is None:
            raise RomashkaError('a shrink fit needs diametral_interference, such as "0.2 mm"; add it.')
        return self

    @property
    def warnings(self) -> list[str]:
        """A variant may change the kind and cannot remove keys, so keys without effect are not refused."""
        keys = ("diametral_interference", "shaft_material", "shaft_inner_diameter", "friction")
        usual = Support()
        idle = [key for key in keys if getattr(self, key) != getattr(usual, key) and self.kind != "shrink-fit"]
        return [
            f'support.{key} has no effect, because support.kind is "{self.kind}", not "shrink-fit".' for key in idle
        ]
