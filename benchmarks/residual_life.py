"""Accuracy, coverage and scaling of `residual-life`, all with its default settings."""

import argparse
import csv
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
from measuring import SHARED, Target, target_table
from simulated_fleets import KINDS, write_fleet

from romashka.studies.residual_life.records import UnitLife
from romashka.studies.residual_life.study import residual_life

DATA = SHARED / "data" / "degradation"
LASER_LIVES = {"101": 3781, "106": 3523, "110": 3374}
UNITS_IN_A_FLEET = 12


def is_covered(units: Sequence[UnitLife], remaining: np.ndarray) -> np.ndarray:
    """A unit that was given no interval counts as a miss."""
    low = np.array([np.inf if unit.remaining_low is None else unit.remaining_low for unit in units])
    high = np.array([np.inf if unit.remaining_high is None else unit.remaining_high for unit in units])
    return (low <= remaining) & (remaining <= high)


def lasers(folder: Path) -> Iterator[Target]:
    """No laser's readings after 2000 h; then only the left-out laser's are hidden."""
    early = {unit.name: unit for unit in residual_life(DATA / "gaas_laser_first_2000h.csv", limit=10).units}
    header, *lines = (DATA / "gaas_laser.csv").read_text().splitlines()
    for name, truth in LASER_LIVES.items():
        kept = [line for line in lines if line.split(",")[0] != name or float(line.split(",")[1]) <= 2000]
        (folder / "lasers.csv").write_text("\n".join([header, *kept]))
        left_out = next(unit for unit in residual_life(folder / "lasers.csv", limit=10).units if unit.name == name)
        for setting, unit in (("all lasers cut at 2000 h", early[name]), ("it alone cut at 2000 h", left_out)):
            error = (unit.life or np.inf) / truth - 1
            measured = f"{unit.life:.0f} h, {100 * error:+.1f} %"
            yield Target(f"Laser {name}, {setting}", f"{truth} h ± 10 %", measured, abs(error) <= 0.1)


def engines() -> Iterator[Target]:
    history = str(DATA / "cmapss_fd001_train.csv")
    result = residual_life(DATA / "cmapss_fd001_test.csv", overrides={"history": history})
    with (DATA / "cmapss_fd001_rul.csv").open() as file:
        by_name = {row["unit"]: float(row["rul"]) for row in csv.DictReader(file)}
    truth = np.array([by_name[unit.name] for unit in result.units])
    errors = np.array([unit.remaining_life for unit in result.units], dtype=float) - truth
    error, covered = np.sqrt(np.mean(errors**2)), is_covered(result.units, truth).mean()
    label = f"C-MAPSS FD001, RMSE on {len(truth)} test engines, neither truth nor forecast capped ({result.method})"
    yield Target(label, "≤ 21 cycles", f"{error:.1f} cycles", bool(error <= 21))
    yield Target("C-MAPSS FD001, coverage of 90 % intervals", "≥ 80 %", f"{100 * covered:.0f} %", bool(covered >= 0.8))


def coverage(folder: Path, fleets: int, first_seed: int) -> Iterator[Target]:
    hits_by_kind = {}
    for name, kind in KINDS.items():
        hits = hits_by_kind[name] = []
        for seed in range(first_seed, first_seed + fleets):
            lives = write_fleet(folder / "fleet.csv", kind, UNITS_IN_A_FLEET, seed)
            units = residual_life(folder / "fleet.csv", limit=kind.limit).units
            running = [number for number, unit in enumerate(units) if unit.status != "past the limit"]
            hits.append(is_covered(units, lives - [unit.age for unit in units])[running])
    every = [fleet for hits in hits_by_kind.values() for fleet in hits]
    for name, by_fleet in ({"all kinds": every} | hits_by_kind).items():
        # A fleet's units hit or miss together, so the standard error is that of the fleets.
        hits, error = np.concatenate(by_fleet), np.std([fleet.mean() for fleet in by_fleet]) / np.sqrt(len(by_fleet))
        measured = f"{100 * np.mean(hits):.1f} ± {100 * error:.1f} %"
        label = f"Coverage of 90 % intervals, simulated fleets of {UNITS_IN_A_FLEET}: {name}, {len(hits)} units"
        yield Target(label, "85-95 %", measured, bool(0.85 <= np.mean(hits) <= 0.95))


def scaling(folder: Path, count: int) -> Iterator[Target]:
    kind, seconds = KINDS["power, Weibull rates"], []
    for units in (count, 10 * count):
        write_fleet(folder / "fleet.csv", kind, units, seed=0)
        runs = []
        for _ in range(3):
            start = time.perf_counter()
            residual_life(folder / "fleet.csv", limit=kind.limit)
            runs.append(time.perf_counter() - start)
        seconds.append(median(runs))
    measured = f"{seconds[1] / seconds[0]:.1f} times ({seconds[0]:.2f} s, {seconds[1]:.2f} s)"
    yield Target(f"Time for {10 * count} units over {count}", "≤ 12 times", measured, seconds[1] <= 12 * seconds[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["lasers", "engines", "coverage", "scaling"])
    parser.add_argument("--fleets", type=int, default=40, help="simulated fleets of each kind")
    parser.add_argument("--seed", type=int, default=1000)
    parser.add_argument("--units", type=int, default=300, help="the smaller fleet of the timing")
    options = parser.parse_args()
    with TemporaryDirectory() as name:
        parts = {
            "lasers": lasers(Path(name)),
            "engines": engines(),
            "coverage": coverage(Path(name), options.fleets, options.seed),
            "scaling": scaling(Path(name), options.units),
        }
        print(
            target_table(
                target for part, targets in parts.items() if options.only in (None, part) for target in targets
            )
        )


if __name__ == "__main__":
    main()
