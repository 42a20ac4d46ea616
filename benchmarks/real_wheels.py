"""Three published CAD wheels, each from its file to a refined peak, as whole processes. Needs ../shared."""

import json
import tempfile

from measuring import ROMASHKA, SHARED, Target, measure, target_table

WHEELS = {
    "closed-blower.step": (),
    "blower-assembly.step": ("--set", "geometry.solid=3"),
    "open-splitter-wheel.step": (),
}
MAX_SECONDS, MAX_GIGABYTES = 180, 6


def solve(name: str) -> Target:
    case = [SHARED / "acceptance" / "blower.toml", "--set", f"geometry.file=../data/wheels/{name}", *WHEELS[name]]
    with tempfile.TemporaryDirectory() as folder:
        usage = measure([*ROMASHKA, "run", *case, "--json", "--out", folder])
    (row,) = json.loads(usage.output)["results"]
    bar = row["peak_uncertainty_mpa"] / row["peak_von_mises_mpa"]
    outcome = f"{row['unknowns']:,} unknowns, {row['mass_kg']:.5g} kg, {row['peak_status']}, ± {100 * bar:.1f} %"
    met = usage.seconds <= MAX_SECONDS and usage.gigabytes <= MAX_GIGABYTES
    return Target(name, "3 min, 6 GB", f"{usage.seconds:.0f} s, {usage.gigabytes:.2f} GB; {outcome}", met)


if __name__ == "__main__":
    print(target_table(map(solve, WHEELS)))
