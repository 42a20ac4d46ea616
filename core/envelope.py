"""The bounds of a quantity along lines."""

import numpy as np

from .arrays import Floats


def envelope(places: Floats, values: Floats, stations: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest value with which polylines cross each station; inf and -inf where none does.

    `places` and `values` are (..., points): one polyline, or many.
    """
    starts, steps = places[..., :-1].ravel(), np.diff(places).ravel()
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = (stations[:, None] - starts) / steps
        crossings, crosses = values[..., :-1].ravel() + shares * np.diff(values).ravel(), (shares >= 0) & (shares <= 1)
    return np.where(crosses, crossings, np.inf).min(axis=1), np.where(crosses, crossings, -np.inf).max(axis=1)
