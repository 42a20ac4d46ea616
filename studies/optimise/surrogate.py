"""Gaussian processes over the solved designs, which take each design's error bar as its noise."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import log_ndtr, ndtr

from ...core.arrays import Floats

MIN_DEVIATION = 1e-6
BAR_IN_DEVIATIONS = 2.0


@dataclass(frozen=True)
class Reading:
    """A value and its error bar, both as relative changes."""

    value: float
    error: float


@dataclass(frozen=True)
class Score:
    """The cost is to be made least. Each excess is above zero where its limit is broken, error bar included."""

    cost: Reading
    excesses: tuple[Reading, ...] = ()

    @property
    def violation(self) -> float:
        return sum(max(0.0, excess.value) for excess in self.excesses)


class Model:
    """One quantity over the unit cube."""

    def __init__(self, places: Floats, readings: Sequence[Reading]) -> None:
        from sklearn.exceptions import ConvergenceWarning
        from sklearn.gaussian_process import GaussianProcessRegressor
        from sklearn.gaussian_process.kernels import ConstantKernel, Matern

        values, errors = np.array([(reading.value, reading.error) for reading in readings]).T
        self._mean, self._size = values.mean(), max(values.std(), errors.mean(), MIN_DEVIATION)
        self._places, self._values = places, (values - self._mean) / self._size
        self._noise = (errors / BAR_IN_DEVIATIONS / self._size) ** 2 + 1e-6
        # Lengths are held near the box's own size: a few designs cannot tell a wiggle from noise, or rule a key out.
        lengths: Any = np.ones(places.shape[1])
        kernel = ConstantKernel(1.0, (0.3, 100)) * Matern(lengths, (0.3, 6), nu=2.5)
        self._process = GaussianProcessRegressor(kernel, alpha=self._noise)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)
            self._process.fit(places, self._values)

    def predict(self, places: Floats) -> tuple[Floats, Floats]:
        """The mean and the standard deviation."""
        mean, deviation = self._process.predict(places, return_std=True)  # pyright: ignore[reportAssignmentType]
        return self._mean + self._size * mean, np.maximum(self._size * deviation, MIN_DEVIATION)

    def assume(self, place: Floats) -> None:
        """Take the prediction at a place as solved, so that the next design of the round goes elsewhere."""
        value = self._process.predict(place[None])
        self._places, self._values = np.vstack([self._places, place]), np.append(self._values, value)
        self._noise = np.append(self._noise, 1e-6)
        self._process.set_params(kernel=self._process.kernel_, optimizer=None, alpha=self._noise)
        self._process.fit(self._places, self._values)


class Surrogate:
    """The cost and every limit."""

    def __init__(self, places: Floats, scores: Sequence[Score]) -> None:
        self.cost = Model(places, [score.cost for score in scores])
        self._limits = [Model(places, column) for column in zip(*(score.excesses for score in scores), strict=True)]
        within = places[[not score.violation for score in scores]]
        # The smoothed best, so that one lucky mesh does not set the mark.
        self.best = float(self.cost.predict(within)[0].min()) if len(within) else None

    def log_promise(self, places: Floats) -> Floats:
        """Of the expected gain times the chance of keeping every limit; of the chance alone until a design does."""
        chance = np.zeros(len(places))
        for limit in self._limits:
            mean, deviation = limit.predict(places)
            chance += log_ndtr(-mean / deviation)
        if self.best is None:
            return chance
        mean, deviation = self.cost.predict(places)
        ahead = (self.best - mean) / deviation
        near = np.maximum(ahead, -6)  # beyond, only the tail's slope matters
        gain = deviation * (near * ndtr(near) + np.exp(-(near**2) / 2) / np.sqrt(2 * np.pi))
        return chance + np.log(gain) - (ahead**2 - near**2) / 2

    def assume(self, place: Floats) -> None:
        if all(limit.predict(place[None])[0][0] <= 0 for limit in self._limits):
            self.best = min(float(self.cost.predict(place[None])[0][0]), np.inf if self.best is None else self.best)
        for model in (self.cost, *self._limits):
            model.assume(place)
