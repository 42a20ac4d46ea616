"""Seeded random wheels with twisted blades: 38 of 40 must reach a converged peak, and the rest be refused by cause.

python benchmarks/random_twisted.py [--first 0] [--count 40]
"""

import argparse
import time

from measuring import Target, markdown_table, target_table
from twisted_sample import random_twisted_case

import romashka

NEEDED_SHARE = 38 / 40


def outcome(seed: int) -> tuple[str, str]:
    try:
        row = romashka.run(random_twisted_case(seed)).results[0]
    except romashka.RomashkaError as refusal:  # anything else is a fault, and ends the benchmark
        return "refused", refusal.message
    peak = f"{row.peak_von_mises_mpa:.0f} ± {row.peak_uncertainty_mpa or 0:.0f} MPa"
    return row.peak_status, f"{peak}, {row.unknowns:,} unknowns; {row.peak_place}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=40)
    options, converged = parser.parse_args(), 0
    print(markdown_table(("Wheel", "Status", "Peak", "Seconds"), []))
    for seed in range(options.first, options.first + options.count):
        start = time.perf_counter()
        status, words = outcome(seed)
        converged += status == "converged"
        print(f"| {seed} | {status} | {words} | {time.perf_counter() - start:.1f} |", flush=True)
    met = converged >= NEEDED_SHARE * options.count
    print("\n" + target_table([Target("Wheels that converge", "38 of 40", f"{converged} of {options.count}", met)]))


if __name__ == "__main__":
    main()
