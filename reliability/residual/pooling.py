"""Letting rival methods widen an interval.

Paths that fit the readings equally well can part widely beyond them, and a back-test inside the records cannot always
tell them apart. An interval from one method alone then misses for the whole fleet at once.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from .fleet_curve import FleetCurve
from .methods import Method
from .paths import QUANTILE_COUNT, Lives, Model
from .random_rate import RandomRate

CHOSEN_SHARE = 0.5
MIN_WEIGHT = 0.01


def by_closeness(models: Mapping[Method, Model]) -> list[Method]:
    """The closest fit first. A random path, which alone learns from failures, comes before all."""
    return sorted(models, key=lambda name: _criteria(models).get(name, -np.inf))


def method_weights(models: Mapping[Method, Model], chosen: Method) -> dict[Method, float]:
    """Half for the chosen method, which comes first; the other half is shared out by Akaike's criterion."""
    criteria = _criteria(models)
    least = min(criteria.values(), default=0.0)
    odds = {name: float(np.exp((least - value) / 2)) for name, value in criteria.items()}
    weights = {name: (1 - CHOSEN_SHARE) * value / sum(odds.values()) for name, value in odds.items()}
    rivals = {name: weight for name, weight in weights.items() if name != chosen and weight > MIN_WEIGHT}
    return {chosen: 1 - sum(rivals.values()), **rivals}  # pyright: ignore[reportReturnType]


def pooled(forecasts: Sequence[Lives], weights: Sequence[float]) -> Lives:
    """The mixture of the forecasts."""
    return Lives.weighted(np.concatenate([lives.quantiles for lives in forecasts]), np.repeat(weights, QUANTILE_COUNT))


def _criteria(models: Mapping[Method, Model]) -> dict[Method, float]:
    return {name: model.akaike for name, model in models.items() if isinstance(model, RandomRate | FleetCurve)}
