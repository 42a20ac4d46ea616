"""How `fit` scales with the number of records, and how often its bounds cover the truth.

python benchmarks/life_fit.py scaling [--records 10000]
python benchmarks/life_fit.py coverage [--trials 400]
"""

import argparse
import math
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
from measuring import Target, target_table

import romashka
from romashka.reliability.life.bounds import confidence_bounds
from romashka.reliability.life.estimation import estimate_law
from romashka.reliability.life.laws import Exponential, Gamma, Law, Lognormal, Normal, Weibull
from romashka.reliability.life.sample import Sample

MAX_GROWTH = 12
CONFIDENCE = 0.9
TRUE_LAWS = (Exponential(0.01), Weibull(1.8, 100), Gamma(2.5, 40), Normal(100, 20), Lognormal(80, 0.7))
SCHEMES = ("10 failures", "30 units, half still running", "40 units, inspected")


def seconds_to_fit(records: int, folder: Path) -> float:
    """From the CSV file to the result, in this process, so that starting Python does not flatter the ratio."""
    chance = np.random.default_rng(records)
    lives, stops = 9000 * chance.weibull(1.7, records), chance.uniform(1, 25_000, records)
    rows = (
        f"{min(pair):.4f},{'failed' if pair[0] < pair[1] else 'running'}" for pair in zip(lives, stops, strict=True)
    )
    path = folder / "lives.csv"
    path.write_text("\n".join(["hours,status", *rows]), encoding="utf-8")
    runs = []
    for _ in range(3):
        start = time.process_time()
        romashka.fit(path)
        runs.append(time.process_time() - start)
    return median(runs)


def scaling(records: int) -> list[Target]:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (seconds_to_fit(count, Path(folder)) for count in (records, 10 * records))
    measure = f"Processor time of a fit of {10 * records:,} records over one of {records:,}"
    measured = f"{large / small:.1f} ({large:.1f} s and {small:.1f} s)"
    return [Target(measure, f"at most {MAX_GROWTH}", measured, large <= MAX_GROWTH * small)]


def draw(law: Law, scheme: str, chance: np.random.Generator) -> Sample:
    lives = law.quantile(chance.random(int(scheme.split()[0])))
    if scheme == SCHEMES[0]:
        return Sample.of(lives, lives)
    if scheme == SCHEMES[1]:
        stops = law.quantile(chance.uniform(0.2, 0.8, len(lives)))
        return Sample.of(np.minimum(lives, stops), np.where(lives < stops, lives, np.inf))
    visits = np.r_[0, law.quantile([0.15, 0.35, 0.55, 0.75]), np.inf]
    found = np.searchsorted(visits, lives)
    return Sample.of(visits[found - 1], visits[found])


def coverage(law: Law, scheme: str, trials: int) -> Target:
    chance = np.random.default_rng([TRUE_LAWS.index(law), SCHEMES.index(scheme)])
    truth = {**law.parameters, "b10": float(law.quantile(0.1))}
    covered = dict.fromkeys(truth, 0)
    for _ in range(trials):
        sample = draw(law, scheme, chance)
        for key, (low, high) in confidence_bounds(estimate_law(type(law), sample), sample, CONFIDENCE).items():
            covered[key] += (low is None or low <= truth[key]) and (high is None or truth[key] <= high)
    allowed = 3 * math.sqrt(CONFIDENCE * (1 - CONFIDENCE) / trials)
    return Target(
        f"Coverage, {law.name}: {scheme}",
        f"{100 * CONFIDENCE:g} ± {100 * allowed:.1f} %",
        ", ".join(f"{key} {100 * count / trials:.1f} %" for key, count in covered.items()),
        all(abs(count / trials - CONFIDENCE) <= allowed for count in covered.values()),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("scaling", "coverage"), nargs="?", default="scaling")
    parser.add_argument("--records", type=int, default=10_000, help="in the smaller table")
    parser.add_argument("--trials", type=int, default=400, help="the target is three standard errors of so many")
    asked = parser.parse_args()
    if asked.part == "scaling":
        print(target_table(scaling(asked.records)))
    else:
        print(target_table(coverage(law, scheme, asked.trials) for law in TRUE_LAWS for scheme in SCHEMES))


if __name__ == "__main__":
    main()
