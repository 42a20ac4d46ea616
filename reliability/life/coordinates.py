"""The coordinates in which a law is searched for: where it lies, and the logarithm of its shape.

A law is placed by the time at which a chosen share has failed. With a share near the middle of the failures the two
coordinates are almost independent, however heavy the censoring; with a share of 10 % the first one is the B10 life.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from ...core.arrays import Floats
from .laws import Exponential, Law, Lognormal, Normal


@dataclass(frozen=True)
class Coordinates:
    """`share` None places a law by its own scale. `reference` is a typical time, which keeps the numbers near one."""

    kind: type[Law]
    share: float | None
    reference: float

    @property
    def unknowns(self) -> int:
        return 1 if self.kind is Exponential else 2

    def laws(self, points: Floats) -> Law:
        """The laws at an array of points, with a last axis of length one for the times to broadcast along."""
        return self._law(points[..., :1], points[..., -1:])

    def law(self, point: Floats) -> Law:
        """The law at one point, checked."""
        with np.errstate(all="ignore"):
            return self.kind(*(float(np.ravel(value)[0]) for value in self.laws(point).parameters.values()))

    def point(self, law: Law) -> Floats:
        """The inverse of `law`."""
        time = law.parameters["scale"] if self.share is None else float(law.quantile(self.share))
        if isinstance(law, Normal):
            return np.array([time / self.reference - 1, np.log(law.deviation / self.reference)])
        return np.log([time / self.reference, law.parameters.get("shape", 1.0)])[: self.unknowns]

    def value(self, axis: int, coordinate: Any) -> Any:
        """The time (axis 0), or the shape or deviation (axis 1), that a coordinate stands for."""
        if self.kind is Normal:
            return self.reference * (np.exp(coordinate) if axis else 1 + coordinate)
        return np.exp(coordinate) * (1.0 if axis else self.reference)

    def _law(self, place: Any, log_shape: Any) -> Law:
        time, shape = self.value(0, place), self.value(1, log_shape)
        if self.kind is Normal:
            return Normal(time - shape * special.ndtri(self.share), shape)
        names = ("rate",) if self.kind is Exponential else ("median",) if self.kind is Lognormal else ("scale",)
        standard = self.kind(**dict.fromkeys(names, 1.0), **({"shape": shape} if self.unknowns == 2 else {}))
        return standard.scaled(time if self.share is None else time / standard.quantile(self.share))
