"""What `optimise` gains on the reference wheel with 5 mm fillets, the flow passage unchanged but for the fillets.

python benchmarks/optimise_gain.py [--small]
"""

import argparse
import json
import tempfile
import tomllib
from pathlib import Path

import tomli_w
from measuring import ROMASHKA, Target, markdown_table, measure, target_table

THESIS = Path(__file__).resolve().parents[1] / "cases" / "thesis.toml"
BOUNDS = {
    "geometry.fillet_radius": ["5 mm", "12 mm"],
    "geometry.shroud_thickness": ["16 mm", "32 mm"],
    "geometry.shroud_rim_thickness": ["4 mm", "8 mm"],
    "geometry.hub_disc_thickness": ["30 mm", "50 mm"],
    "geometry.eye_ring_thickness": ["10 mm", "20 mm"],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", action="store_true", help="only prove that the script runs")
    table = {"bounds": BOUNDS} | ({"max_designs": 3} if parser.parse_args().small else {})
    duty = tomllib.loads(THESIS.read_text(encoding="utf-8"))["duty"]
    case = {"materials": ["30ХН2МФА"], "duty": duty, "geometry": {"fillet_radius": "5 mm"}, "optimise": table}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.toml").write_text(tomli_w.dumps(case), encoding="utf-8")
        usage = measure([*ROMASHKA, "optimise", "case.toml", "--json"], folder=Path(folder))
    result = json.loads(usage.output)
    start, best = result["start"], result["best"]
    cut, minutes = 1 - best["goal_value"] / start["goal_value"], usage.seconds / 60
    peaks = " to ".join(f"{one['goal_value']:.0f} ± {one['goal_uncertainty']:.0f}" for one in (start, best))
    is_converged = all(one["row"]["peak_status"] == "converged" for one in (start, best))
    targets = [
        Target("Cut in the converged peak", "≥ 20 %", f"{100 * cut:.1f} % ({peaks} MPa)", cut >= 0.2 and is_converged),
        Target("Time on two cores", "≤ 15 min", f"{minutes:.1f} min, {len(result['designs'])} designs", minutes <= 15),
    ]
    rows = [(key, " to ".join(ends), start["values"][key], best["values"][key]) for key, ends in BOUNDS.items()]
    print(target_table(targets), markdown_table(("Key", "Bounds", "Start", "Best"), rows), sep="\n\n")


if __name__ == "__main__":
    main()
