"""Sweeps: what sharing saves, what a second worker gains, memory, and the cost of scheduling a point.

    python benchmarks/sweep_speed.py [sharing] [workers] [scheduling] [--small]

All on the reference wheel. The sharing part solves converged peaks. The geometry points are daisy depths from 10 to
60 mm, each on one quick mesh, which keeps the run to a few minutes and makes the fixed costs weigh more.
"""

import argparse
import json
import tempfile
import time
import tomllib
from pathlib import Path

import tomli_w
from measuring import ROMASHKA, Target, Usage, measure, target_table

import romashka
from romashka.studies.sweep.running import runner, solvers

THESIS = Path(__file__).resolve().parents[1] / "cases" / "thesis.toml"
ONE_RATIO = ["30ХН2МФА", "13Cr4Ni", "Inconel 718", "carbon-magnesium"]
TWO_RATIOS = ["30ХН2МФА", "13Cr4Ni", "carbon-magnesium", "Ti-6Al-4V"]
SOLVE_SECONDS, MANY_WORKERS = 8.0, 100  # a converged point on one core
MEMORY_NOISE = 1.1


def reference_case(table: dict, **more: object) -> dict:
    duty = tomllib.loads(THESIS.read_text(encoding="utf-8"))["duty"]
    return {"materials": ONE_RATIO[:1], "duty": duty, "sweep": table, **more}


def timed(case: dict, workers: int) -> Usage:
    """The whole command in a new folder."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.toml").write_text(tomli_w.dumps(case), encoding="utf-8")
        command = [*ROMASHKA, "sweep", "case.toml", "--json", "--no-report", "--workers", workers]
        usage = measure(command, threads=workers, folder=Path(folder))
    assert not json.loads(usage.output)["failed_count"]
    return usage


def sharing(small: bool) -> list[Target]:
    speeds = {"from": "5000 rpm", "to": "8000 rpm", "count": 2 if small else 25}
    mesh, targets = {"refine": not small}, []
    for label, materials, distinct in (
        ("one Poisson ratio", ONE_RATIO, ONE_RATIO[:1]),
        ("two Poisson ratios", TWO_RATIOS, TWO_RATIOS[::3]),
    ):
        few = timed(reference_case({"materials": distinct}, mesh=mesh), 2).seconds
        many = timed(reference_case({"materials": materials, "load.speed": speeds}, mesh=mesh), 2).seconds
        name = f"{4 * speeds['count']} points of speed and material against one for each ratio; {label}"
        targets.append(Target(name, "≤ 1.5", f"{many / few:.2f} ({many:.1f} s, {few:.1f} s)", many <= 1.5 * few))
    return targets


def workers(small: bool) -> list[Target]:
    def depths(count: int) -> dict:
        table = {"geometry.daisy.depth": {"from": "10 mm", "to": "60 mm", "count": count}}
        return reference_case(table, mesh={"refine": False, "scale": 2 if small else 1})

    count, fewer = (3, 2) if small else (40, 10)
    one, two, short = timed(depths(count), 1), timed(depths(count), 2), timed(depths(fewer), 2)
    gain, growth = one.seconds / two.seconds, two.gigabytes / short.gigabytes
    return [
        Target(
            f"{count} geometry points, two one-thread workers against one",
            "≥ 1.7",
            f"{gain:.2f} ({one.seconds:.0f} s, {two.seconds:.0f} s)",
            gain >= 1.7,
        ),
        Target(
            f"Peak memory of all processes, {count} points against {fewer}",
            "no growth (within 10 %)",
            f"{growth:.2f} ({two.gigabytes:.2f} GB, {short.gigabytes:.2f} GB)",
            growth <= MEMORY_NOISE,
        ),
    ]


def scheduling(small: bool) -> list[Target]:
    """Every point is its own task and is checked, sent, answered with a real row at once, and saved."""
    count = 200 if small else 10_000
    with tempfile.TemporaryDirectory() as folder:
        romashka.sweep(reference_case({"mesh.scale": 2}, mesh={"refine": False}), folder=folder)
        solvers.PROGRAM = (str(Path(__file__).with_name("peers") / "instant_solver.py"), folder)
        solve, spent = runner.Runner.solve, []

        def timed_solve(*arguments: object, **options: object) -> object:
            began = time.perf_counter()
            outcomes = solve(*arguments, **options)
            spent.append(time.perf_counter() - began)
            return outcomes

        runner.Runner.solve = timed_solve
        table = {"geometry.fillet_radius": {"from": "5 mm", "to": "10 mm", "count": count}}
        began = time.perf_counter()
        result = romashka.sweep(reference_case(table), folder=folder, workers=2)
        whole = time.perf_counter() - began
    assert (result.solve_count, result.failed_count) == (count, 0)
    overlapped, serial = spent[0] / count, (whole - spent[0]) / count
    # Scheduling goes on while others solve, so it only caps the rate; checking and collecting come before and after.
    per_point = serial + max((SOLVE_SECONDS + overlapped) / MANY_WORKERS, overlapped)
    return [
        Target(f"Scheduling and saving a point, over {count:,}", "", f"{1e3 * overlapped:.1f} ms", None),
        Target("Checking a point before, and collecting it after", "", f"{1e3 * serial:.1f} ms", None),
        Target(
            f"Speed-up of {MANY_WORKERS} workers at {SOLVE_SECONDS:g} s a point, worked out from these",
            "",
            f"{SOLVE_SECONDS / per_point:.0f}; scheduling saturates at {SOLVE_SECONDS / overlapped:,.0f} workers",
            None,
        ),
    ]


def main() -> None:
    parts = {part.__name__: part for part in (sharing, workers, scheduling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--small", action="store_true", help="only prove that the script runs")
    options = parser.parse_args()
    print(target_table(target for name in options.parts or parts for target in parts[name](options.small)))


if __name__ == "__main__":
    main()
