"""Stands in for the solver process. It solves for real, but hangs or crashes at the Poisson ratios named here.

If the variable SWEEP_GATE names a file, a group of the ratio GATED notes there that it has begun, and waits until
the file is gone.
"""

import os
import time
from pathlib import Path

HANGS, CRASHES, CRASHES_GMSH, GATED = 0.11, 0.12, 0.13, 0.14
PROGRAM = (__file__,)


def _misbehave(ratio):
    from romashka.geometry.kernel.calls import in_gmsh

    if ratio == HANGS:
        time.sleep(3600)
    if ratio == CRASHES:
        os._exit(1)
    if ratio == CRASHES_GMSH:
        in_gmsh(os._exit, 1)
    gate = Path(os.environ.get("SWEEP_GATE", "no gate"))
    if ratio == GATED and gate.exists():
        gate.write_text(str(os.getppid()))
        while gate.exists():
            time.sleep(0.05)


def main():
    from romashka.studies.sweep.running import solver_child, solving

    solve = solving._solve

    def solve_badly(group, wheel):
        _misbehave(group[0].materials[0].poisson_ratio)
        return solve(group, wheel)

    solving._solve = solve_badly
    solver_child.main()


if __name__ == "__main__":
    main()
