"""The thesis's duty, and wheels made from it."""

from romashka.geometry.generated.design import design_impeller
from romashka.geometry.generated.dimensions import Dimensions
from romashka.geometry.sizing.duty import Duty, SizingRules
from romashka.geometry.sizing.method import size_wheel

DUTY = {
    "speed": "6750 rpm",
    "tip_speed": "265.072 m/s",
    "mass_flow": "230 kg/s",
    "inlet_density": "39 kg/m^3",
    "compression_ratio": 1.44,
}


def sized(duty=None, **rules):
    return size_wheel(Duty.model_validate(DUTY | (duty or {})), SizingRules.model_validate(rules))


def wheel(**dimensions):
    return design_impeller(sized(), Dimensions.model_validate(dimensions))


def wheel_of_case(case):
    return design_impeller(sized(case["duty"], **case["sizing"]), Dimensions.model_validate(case.get("geometry", {})))
