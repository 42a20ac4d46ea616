"""`repair` on the thesis's wheel: its cost beside `run`'s, and the stress at the rim against CalculiX."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from hecc import deck_nodes
from measuring import ROMASHKA, markdown_table, measure
from scipy.interpolate import LinearNDInterpolator

import romashka
from romashka.fem.tensors import von_mises
from romashka.geometry.sectors import sector_copies

ROOT = Path(__file__).resolve().parents[1]
CASE, DAMAGE = ROOT / "cases" / "thesis.toml", "27 mm"  # with the margin, a cut of 30 mm
FINE = {"mesh.scale": 0.5, "mesh.refine": False}


def calculix(result: romashka.RepairResult, folder: Path) -> tuple[float, float]:
    """On even meshes of half the size: the uncut wheel's stress at our place, and the peak on the cut."""
    from calculix_decks import solve_deck

    assert result.rim_stress
    found = []
    for variant in ("base", "daisy"):
        deck = folder / f"{variant}.inp"
        sectors = romashka.export(CASE, deck, overrides=FINE, variant=variant).sectors or 1
        points = sector_copies(1e-3 * deck_nodes(deck), sectors).reshape(-1, 3)
        stress = np.tile(von_mises(solve_deck("ccx", deck, time_limit=3600)[1]), sectors)
        found.append((points, stress))
    (points, stress), place = found[0], result.rim_stress.point
    near = np.argsort(np.linalg.norm(points - place, axis=1))[:60]
    inward = place + 0.02 * (points[near].mean(axis=0) - place)  # the place itself lies on the surface
    before = float(LinearNDInterpolator(points[near], stress[near])(inward)[0])
    points, stress = found[1]
    return before, float(stress[np.abs(result.rim_stress.cut.inside(points[:, :2])) < 1e-5].max())


def main() -> None:
    sys.path.append(str(ROOT / "tests" / "support"))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run = measure([*ROMASHKA, "run", CASE, "--out", folder / "run"])
        repair = measure(
            [*ROMASHKA, "repair", CASE, "--set", f"damage.depth={DAMAGE}", "--json", "--out", folder / "cut"]
        )
        size = (folder / "run" / "report.html").stat().st_size
        before, after = calculix(romashka.repair(CASE, overrides={"damage.depth": DAMAGE}), folder)
    rim = json.loads(repair.output)["rim"]
    cost = (
        f"{repair.seconds:.0f} s and {repair.gigabytes:.2f} GB: {repair.seconds / run.seconds:.1f} times `run`'s time"
    )
    rows = [
        ("`repair`, with its report", cost),
        ("`run`, with its report", f"{run.seconds:.1f} s and {run.gigabytes:.2f} GB; {size / 1e6:.1f} MB of HTML"),
        ("On the cut's edge", f"{rim['after_mpa']:.1f} ± {rim['uncertainty_mpa']:.1f} MPa; CalculiX {after:.1f}"),
        ("There before the cut", f"{rim['before_mpa']:.1f} MPa; CalculiX {before:.1f}"),
    ]
    print(markdown_table(("Measure", "Measured"), rows))


if __name__ == "__main__":
    main()
