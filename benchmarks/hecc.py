"""NASA's HECC impeller from its blade files: time and memory, CalculiX on its deck, and its STEP file read back."""

import json
import re
import sys
import tempfile
import tomllib
from pathlib import Path

import numpy as np
from measuring import ROMASHKA, SHARED, Target, measure, target_table

import romashka
from romashka.core.cylindrical import radial_component, radii_of
from romashka.fem.tensors import von_mises
from romashka.mechanics.deformation import SEAL_BAND

CASE = SHARED / "acceptance" / "wheels" / "hecc.toml"


def deck_nodes(deck: Path) -> np.ndarray:
    block = re.split(r"(?m)^\*", re.split(r"(?m)^\*NODE\b.*\n", deck.read_text(encoding="utf-8"))[1])[0]
    return np.loadtxt(block.splitlines(), delimiter=",")[:, 1:]


def main() -> None:
    sys.path.append(str(Path(__file__).resolve().parents[1] / "tests" / "support"))
    from calculix_decks import solve_deck

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        usage = measure([*ROMASHKA, "run", CASE, "--json", "--out", folder / "run"], repeats=3)
        row = json.loads(usage.output)["results"][0]
        romashka.export(CASE, folder / "hecc.inp")
        displacement, stress = solve_deck("ccx", folder / "hecc.inp", time_limit=3600)
        points = deck_nodes(folder / "hecc.inp")
        romashka.export(CASE, folder / "hecc.step")
        case = tomllib.loads(CASE.read_text(encoding="utf-8")) | {"geometry": {"file": str(folder / "hecc.step")}}
        read = romashka.run(case).results[0]
    peak, bar = row["peak_von_mises_mpa"], row["peak_uncertainty_mpa"]
    stress_gap = von_mises(stress).max() / peak - 1
    # A free wheel's displacements differ by a rigid motion, which leaves the growth of the rim as it is.
    at_rim = radii_of(points) >= (1 - SEAL_BAND) * radii_of(points).max()
    growth_gap = radial_component(displacement, points)[at_rim].max() / row["tip_growth_mm"] - 1
    read_back = f"{read.peak_von_mises_mpa:.1f} ± {read.peak_uncertainty_mpa:.1f} MPa"
    is_within = abs(read.peak_von_mises_mpa - peak) <= bar + (read.peak_uncertainty_mpa or 0.0)
    targets = [
        Target("Peak", "converged", f"{peak:.1f} ± {bar:.1f} MPa", row["peak_status"] == "converged"),
        Target("From the files to the report", "90 s", f"{usage.seconds:.1f} s", usage.seconds < 90),
        Target("Memory", "3 GB", f"{usage.gigabytes:.2f} GB", usage.gigabytes < 3),
        Target("CalculiX's peak against ours", "1 %", f"{stress_gap:+.3%}", abs(stress_gap) < 0.01),
        Target("Its growth of the rim against ours", "1 %", f"{growth_gap:+.3%}", abs(growth_gap) < 0.01),
        Target("The STEP file's peak", "within the bars", read_back, is_within),
    ]
    print(target_table(targets))


if __name__ == "__main__":
    main()
