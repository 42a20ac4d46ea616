"""CalculiX's answer for the thesis's steel wheel on ever finer meshes, to which a test pins our peak.

Only the meshes are ours: CalculiX assembles, solves and recovers the stress itself. It takes about five minutes.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from measuring import markdown_table

import romashka
from romashka.fem.tensors import von_mises

ROOT = Path(__file__).resolve().parents[1]
MESHES = ((1.0, 0.01), (0.7, 0.005), (0.5, 0.003))  # mesh.scale and mesh.tolerance


def main() -> None:
    sys.path.append(str(ROOT / "tests" / "support"))
    from calculix_decks import solve_deck

    rows = []
    for scale, tolerance in MESHES:
        with tempfile.TemporaryDirectory() as folder:
            deck, settings = Path(folder, "wheel.inp"), {"mesh.scale": scale, "mesh.tolerance": tolerance}
            nodes = romashka.export(ROOT / "cases" / "thesis.toml", deck, overrides=settings).nodes or 0
            displacement, stress = solve_deck("ccx", deck, time_limit=3600)
        largest = np.linalg.norm(displacement, axis=1).max()
        rows.append((f"{3 * nodes:,}", f"{von_mises(stress).max():.1f}", f"{largest:.4f}"))
    print(markdown_table(("Unknowns", "Peak von Mises stress, MPa", "Largest displacement, mm"), rows))


if __name__ == "__main__":
    main()
