"""Seeded random duties, each run to a result: at least 38 of 40 must, and the rest must be refused with the cause.

python benchmarks/random_duties.py [--count 40] [--quick]
"""

import argparse
import time

from duty_sample import COUNT, random_cases
from measuring import Target, markdown_table, target_table

import romashka

NEEDED_SHARE = 38 / 40


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=COUNT, help="how many duties, from the first")
    parser.add_argument("--quick", action="store_true", help="solve the first mesh only, without refining the peak")
    options = parser.parse_args()
    rows, solved = [], 0
    for index, case in enumerate(random_cases(options.count)):
        start = time.perf_counter()
        try:
            result = romashka.run(case | {"mesh": {"refine": not options.quick}})
        except romashka.RomashkaError as refusal:  # anything else is a fault, and ends the benchmark
            diameter, outcome = "", f"refused: {refusal}"
        else:
            row, solved = result.results[0], solved + 1
            diameter = f"{float(result.inputs['geometry']['outer_diameter'].split()[0]):.0f}"
            outcome = f"{row.peak_von_mises_mpa:.0f} ± {row.peak_uncertainty_mpa:.0f} MPa, {row.unknowns:,} unknowns"
        daisy = ", ".join(case.get("geometry", {}).get("daisy", {}).values())
        rows.append((index, diameter, case["duty"]["tip_speed"], daisy, outcome, f"{time.perf_counter() - start:.1f}"))
    print(markdown_table(("Duty", "D2, mm", "Tip speed", "Daisy", "Peak stress", "Seconds"), rows), end="\n\n")
    met = solved >= NEEDED_SHARE * options.count
    print(target_table([Target("Random duties that run to a result", "38 of 40", f"{solved} of {options.count}", met)]))


if __name__ == "__main__":
    main()
