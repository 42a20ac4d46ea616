"""The Aralia fault trees: exact answers, time and memory, beside SCRAM. About five minutes in all.

SCRAM is stopped after --cap seconds on a tree, so its total is a lower bound. It can count minimal cuts only by
writing them all out, so its time for the probability alone is given too.
"""

import argparse
import json
import math
import os
import re
import shutil
import subprocess
import tempfile
import time
import tomllib
from dataclasses import dataclass
from pathlib import Path

from measuring import ROMASHKA, SHARED, Target, Usage, markdown_table, measure, target_table

TREES = SHARED / "data" / "fault-trees"
MAX_SECONDS, MAX_GIGABYTES = 120, 8


@dataclass(frozen=True)
class Outcome:
    name: str
    ours: Usage
    answer: dict
    is_right: bool
    scram_seconds: float
    scram_probability_seconds: float


def is_published(name: str, answer: dict) -> bool:
    """The published probabilities have six digits; trees with negation have no agreed count."""
    checks = tomllib.loads((SHARED / "acceptance" / "checks.toml").read_text(encoding="utf-8"))["check"]
    claims = " ".join(next(check["expect"] for check in checks if check["name"] == name))
    (probability,), counts = re.findall(r"probability, ([^,]+)", claims), re.findall(r"count == (\d+)", claims)
    close = math.isclose(answer["probability"], float(probability), rel_tol=1e-5)
    return close and all(answer["minimal_cut_set_count"] == int(count) for count in counts)


def time_scram(path: Path, largest_cut: int, cap: float) -> float:
    command = ["scram", "--bdd", "--probability", "true", "--limit-order", str(largest_cut), "-o", os.devnull, path]
    start = time.perf_counter()
    try:
        subprocess.run(command, timeout=cap, check=True, capture_output=True)
    except subprocess.TimeoutExpired:
        return cap
    return time.perf_counter() - start


def solve(path: Path) -> Usage:
    with tempfile.TemporaryDirectory() as folder:
        return measure([*ROMASHKA, "tree", path, "--no-report", "--json", "--out", folder])


def run(path: Path, cap: float) -> Outcome:
    usage = solve(path)
    answer = json.loads(usage.output)
    peer = time_scram(path, 1000, cap), time_scram(path, 1, cap)
    return Outcome(path.stem, usage, answer, is_published(path.stem, answer), *peer)


def total(seconds: list[float], cap: float) -> str:
    capped = sum(each >= cap for each in seconds)
    return f"at least {sum(seconds):.0f} s ({capped} stopped)" if capped else f"{sum(seconds):.1f} s"


def targets(outcomes: list[Outcome], cap: float) -> list[Target]:
    right, ours = sum(each.is_right for each in outcomes), sum(each.ours.seconds for each in outcomes)
    slowest = max(outcomes, key=lambda each: each.ours.seconds)
    largest = max(outcomes, key=lambda each: each.ours.gigabytes)
    seconds, gigabytes = slowest.ours.seconds, largest.ours.gigabytes
    peer, alone = [each.scram_seconds for each in outcomes], [each.scram_probability_seconds for each in outcomes]
    return [
        Target("Trees solved exactly", f"all {len(outcomes)}", str(right), right == len(outcomes)),
        Target("Slowest tree", f"{MAX_SECONDS} s", f"{seconds:.1f} s ({slowest.name})", seconds <= MAX_SECONDS),
        Target(
            "Most memory", f"{MAX_GIGABYTES} GB", f"{gigabytes:.2f} GB ({largest.name})", gigabytes <= MAX_GIGABYTES
        ),
        Target(
            "All trees, whole processes", "below SCRAM", f"{ours:.1f} s; SCRAM {total(peer, cap)}", ours < sum(peer)
        ),
        Target("SCRAM, for the probabilities alone", "", total(alone, cap), None),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trees", nargs="*", help="names such as baobab1; all when left out")
    parser.add_argument("--cap", type=float, default=10.0, help="the seconds that SCRAM gets for a tree")
    arguments = parser.parse_args()
    if not shutil.which("scram") or not TREES.is_dir():
        raise SystemExit("This needs the program scram, and the trees in ../shared.")
    paths = [TREES / f"{name}.xml" for name in arguments.trees] or sorted(TREES.glob("*.xml"))
    solve(TREES / "baobab1.xml")  # the first run after an installation compiles the kernels
    outcomes = [run(path, arguments.cap) for path in paths]
    rows = [
        [
            each.name,
            f"{each.answer['probability']:.6g}",
            each.answer["minimal_cut_set_count"],
            f"{each.ours.seconds:.1f}",
            f"{each.ours.gigabytes:.2f}",
            *(
                f"{'≥ ' * (value >= arguments.cap)}{value:.2f}"
                for value in (each.scram_seconds, each.scram_probability_seconds)
            ),
        ]
        for each in outcomes
    ]
    header = ("Tree", "Probability", "Minimal cuts", "Seconds", "GB", "SCRAM, s", "SCRAM, probability alone, s")
    print(markdown_table(header, rows), target_table(targets(outcomes, arguments.cap)), sep="\n\n")


if __name__ == "__main__":
    main()
