"""Does the error bar hold? Seeded random wheels are run as a user would, and compared with a far better answer.

For a turned part that is a plane solve in scikit-fem. For a bladed wheel it is a run that starts from elements of half
the size, refines to a third of the tolerance, and makes each mesh anew, so that it owes nothing to the splitting.
"""

import argparse
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice
from math import isnan, nan, pi
from pathlib import Path
from random import Random
from typing import Any
from unittest.mock import patch

from duty_sample import random_case
from measuring import Target, markdown_table, target_table
from peers.axisymmetric import peak_von_mises
from turned_parts import random_part, section_in_gmsh, write_step
from twisted_sample import random_twisted_case

import romashka
from romashka.mechanics.adaptive import refinement

SEED = 31
COUNTS = {"sized": 20, "imported": 4, "drilled": 4, "turned": 12, "twisted": 8}
MUCH_FINER = {"mesh.scale": 0.5, "mesh.tolerance": "0.66 %", "mesh.max_time": "1 h", "mesh.max_unknowns": 2_000_000}
STEEL, SPEED_RPM = "30ХН2МФА", 6000


@dataclass(frozen=True)
class Trial:
    row: Any
    true: float  # MPa; NaN if the finer run did not converge, which counts as outside the bar

    @property
    def error(self) -> float:
        return self.row.peak_von_mises_mpa / self.true - 1

    def holds(self, step: Any) -> bool:
        return abs(step.peak_von_mises_mpa - self.true) <= (step.peak_uncertainty_mpa or 0.0)


def random_wheel(index: int, seed: int) -> dict[str, Any]:
    """A random duty; every third is free, which moves the peak, and most have a smaller fillet than the default."""
    case, draw = random_case(index, seed), Random(f"fillet/{seed}/{index}")
    if index % 3 == 2:
        case["support"] = {"kind": "free"}
    if index % 4:
        diameter_mm = romashka.size(case).sizing.outer_diameter_mm
        case.setdefault("geometry", {})["fillet_radius"] = f"{diameter_mm * draw.uniform(0.003, 0.009):.1f} mm"
    return case


def make_case(kind: str, index: int, seed: int, path: Path) -> dict[str, Any]:
    """An imported wheel is a sized one read back from its STEP file. Every fourth drilled part has a keyway too."""
    if kind == "sized":
        return random_wheel(index, seed)
    if kind == "twisted":
        return random_twisted_case(100 * seed + index)
    case = {"materials": [STEEL], "geometry": {"file": str(path)}, "load": {"speed": f"{SPEED_RPM} rpm"}}
    if kind == "imported":
        romashka.export(random_wheel(index, seed + 1), path)
        return case | {"support": {"kind": "free" if index % 2 else "fixed"}}
    write_step(random_part(index, seed, kind == "drilled", kind == "drilled" and index % 4 == 3), path)
    return case | {"support": {"kind": "free"}}


def true_peak(kind: str, index: int, seed: int, case: dict[str, Any]) -> tuple[float, str]:
    if kind == "turned":
        steel = romashka.find_material(STEEL)
        with section_in_gmsh(random_part(index, seed)):
            peak = peak_von_mises(steel.density, steel.poisson_ratio, SPEED_RPM * pi / 30) / 1e6
        return peak, f"{peak:.1f}"
    keys = MUCH_FINER | {"support.kind": case.get("support", {}).get("kind", "fixed")}
    if kind in (
        "drilled",
        "twisted",
    ):  # new meshes of a ring fillet, or of a long root, would pass two million unknowns
        fine = romashka.run(case, overrides=keys | {"mesh.scale": 0.7, "mesh.tolerance": "1 %"}).results[0]
        return fine.peak_von_mises_mpa, with_bar(fine)
    # On far smaller elements the tip of a feather edge can pass for a singular point, and would then be left out.
    with patch.object(romashka.Wheel, "can_subdivide", False), patch.object(refinement, "MIN_ELEMENT_SIZE", 0.0):
        fine = romashka.run(case, overrides=keys).results[0]
    return nan if fine.peak_status == "not-converged" else fine.peak_von_mises_mpa, with_bar(fine)


def trials(kind: str, seed: int) -> Iterator[Trial]:
    for index in count():
        with tempfile.TemporaryDirectory() as folder:
            try:
                case = make_case(kind, index, seed, Path(folder, "wheel.step"))
                row = romashka.run(case).results[0]
            except romashka.RomashkaError as error:
                print(f"| {kind} {index} | refused: {error} |", flush=True)
                continue
            true, text = true_peak(kind, index, seed, case)
        trial = Trial(row, true)
        cells = (row.peak_place, row.peak_status, len(row.history), row.unknowns, with_bar(row), text)
        print(f"| {kind} {index} |", " | ".join(map(str, cells)), f"| {trial.error:+.2%} |", flush=True)
        yield trial


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kinds", nargs="+", choices=COUNTS, default=list(COUNTS))
    parser.add_argument("--count", type=int, help="of each kind")
    parser.add_argument("--seed", type=int, default=SEED)
    options = parser.parse_args()
    print(markdown_table(("Wheel", "Place", "Status", "Meshes", "Unknowns", "Peak, MPa", "True, MPa", "Error"), []))
    done = [one for kind in options.kinds for one in islice(trials(kind, options.seed), options.count or COUNTS[kind])]
    errors = [trial.error for trial in done if not isnan(trial.error)]
    inside = sum(trial.holds(trial.row) for trial in done)
    first = [trial.holds(step) for trial in done if (step := trial.row.history[0]).peak_uncertainty_mpa]
    targets = [
        Target("The true peak lies within the bar", "19 of 20", f"{inside} of {len(done)}", inside >= 0.95 * len(done)),
        Target("Lowest peak against the true one", "-3 % or above", f"{min(errors):+.2%}", min(errors) >= -0.03),
        Target("Highest peak against the true one", "", f"{max(errors):+.2%}", None),
        Target("Within the wide bar of the first mesh", "", f"{sum(first)} of {len(first)}", None),
    ]
    print("\n" + target_table(targets))


def with_bar(row: Any) -> str:
    return f"{row.peak_von_mises_mpa:.1f} ± {row.peak_uncertainty_mpa:.1f}"


if __name__ == "__main__":
    main()
