"""Life laws fitted to samples whose answer is known."""

import math

import romashka

from ..rows import Group, Row

TEXT = """- **Mostly running**: failures at 1, 2, 3, 4 and 5, and 100 units still running at 6. The Weibull reference is
  the root of the likelihood equation; the exponential one is the failures over the total time.
- **A failure at time 0** (0, 10, 25, 40) and **four equal failures** (at 7) have no Weibull estimate. `fit` says why,
  and the rows are the laws that it goes on with."""


def mostly_running() -> list[Row]:
    status, count = ["failed"] * 5 + ["running"], [1] * 5 + [100]
    fits = romashka.fit({"hours": [1, 2, 3, 4, 5, 6], "status": status, "count": count}).fits
    return [
        Row("Mostly running", "Weibull shape", 1.215545, fits["weibull"].shape, "", 1e-5),
        Row("Mostly running", "Weibull scale", 71.83222, fits["weibull"].scale, "h", 1e-5),
        Row("Mostly running", "exponential rate", 5 / 615, fits["exponential"].rate, "1/h", 1e-5),
    ]


def without_a_weibull_estimate() -> list[Row]:
    normal = romashka.fit({"hours": [0, 10, 25, 40]}).fits["normal"]
    exponential = romashka.fit({"hours": [7, 7, 7, 7]}).fits["exponential"]
    return [
        Row("A failure at time 0", "normal deviation", math.sqrt(2325 / 4 - 18.75**2), normal.deviation, "h", 1e-5),
        Row("Four equal failures", "exponential rate", 1 / 7, exponential.rate, "1/h", 1e-5),
    ]


GROUP = Group("Life data", 90, TEXT, (mostly_running, without_a_weibull_estimate))
