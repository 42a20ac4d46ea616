"""The forecasting methods by name."""

from typing import Literal

from .fleet_curve import fit_fleet_curve
from .paths import Fleet, Model
from .random_path import fit_random_path
from .random_rate import fit_random_rate
from .rate_laws import RateLaw

Method = Literal["random-path", "power", "linear", "exponential", "fleet-curve"]


def fit_model(method: Method, fleet: Fleet, law: RateLaw | None, confidence: float) -> Model:
    """Refuses a method that does not suit the readings, saying why."""
    if method == "random-path":
        return fit_random_path(fleet)
    if method == "fleet-curve":
        return fit_fleet_curve(fleet, confidence)
    return fit_random_rate(fleet, method, law)
