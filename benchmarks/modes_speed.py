"""The speed of `modes` against CalculiX on one mesh of wheel A, and of ten speeds against one.

Run: python benchmarks/modes_speed.py [--small]
"""

import argparse
import json
import re
import tempfile
import time
from pathlib import Path

import numpy as np
from measuring import ROMASHKA, SHARED, Target, measure, target_table

from romashka.fem.load_case import LoadCase, Spin
from romashka.fem.modal.operators import Prestress
from romashka.fem.modal.spectrum import HarmonicSolver
from romashka.fem.modal.system import ModalSystem
from romashka.fem.model import Isotropic, MaterialField, Mesh, Supports
from romashka.fem.static import solve_static
from romashka.geometry.imported.options import WheelFile
from romashka.geometry.imported.reader import import_wheel
from romashka.geometry.solid_mesh import Region, SolidMesh

CASE = SHARED / "acceptance" / "wheel-a.toml"
SCALE, SMALL_SCALE = 0.63, 3.0  # the first gives about 129,000 unknowns
DIAMETERS, ALL_DIAMETERS, COUNT = 2, 7, 3
SPEED = 6750 * np.pi / 30


def against_calculix(deck: Path) -> list[Target]:
    """CalculiX solves one nodal diameter, and its static step is taken off. Ours is the whole command for all."""
    folder, text = deck.parent, deck.read_text()
    (folder / "static.inp").write_text(text.split("*STEP, PERTURBATION")[0])
    (folder / "peer.inp").write_text(re.sub(r"NMIN=\d+, NMAX=\d+", f"NMIN={DIAMETERS}, NMAX={DIAMETERS}", text))
    static, peer = (measure(["ccx", name], folder=folder) for name in ("static", "peer"))
    rows = re.findall(r"(?m)^ +\d+ +\d+ +\S+E\S+ +\S+E\S+ +(\S+E\S+) +\S+E\S+ *$", (folder / "peer.dat").read_text())
    settings = ["--set", f"geometry.file={deck.as_posix()}", "--set", "geometry.unit=mm"]
    ours = measure([*ROMASHKA, "modes", CASE, *settings, "--json", "--no-report"], folder=folder)
    result = json.loads(ours.output)
    found = result["modes"][DIAMETERS]["frequencies_hz"]
    difference = np.abs(np.divide(found, np.array(rows[::2], float)) - 1).max()
    each, theirs = ours.seconds / ALL_DIAMETERS, peer.seconds - static.seconds
    return [
        Target(
            f"One nodal diameter against CalculiX, {result['results'][0]['unknowns']:,} unknowns",
            "10 times faster",
            f"{each:.1f} s against {theirs:.1f} s: {theirs / each:.1f} times",
            theirs >= 10 * each,
        ),
        Target("Whole process: all seven against its one", "", f"{ours.seconds:.1f} s, {peer.seconds:.1f} s", None),
        Target("Peak memory, ours and its", "", f"{ours.gigabytes:.2f} GB, {peer.gigabytes:.2f} GB", None),
        Target("Largest difference in frequency", "1 %", f"{100 * difference:.3f} %", bool(difference <= 0.01)),
    ]


def ten_speeds(deck: Path) -> list[Target]:
    """The command always follows its modes over some twenty speeds, so this calls the solver itself."""
    wheel = import_wheel(deck, WheelFile(sectors=13, unit="mm")).shape
    assert isinstance(wheel, SolidMesh)
    supports = Supports(np.unique(wheel.faces[wheel.face_regions == Region.BORE]), (), wheel.sectors, wheel.ties)
    model = Mesh(wheel.points, wheel.cells), MaterialField(Isotropic(216e9, 0.3), 7850.0), supports
    (unit,) = solve_static(*model, [LoadCase(Spin(1.0))])

    def seconds(speeds: np.ndarray) -> tuple[float, float]:
        start = time.perf_counter()
        system = ModalSystem(*model, Prestress(speeds, unit.stress[None], speeds[:, None] ** 2))
        ready = time.perf_counter()
        HarmonicSolver(system, DIAMETERS).spectrum(COUNT)
        return time.perf_counter() - start, time.perf_counter() - ready

    one, ten = seconds(np.array([SPEED])), seconds(np.linspace(0, SPEED, 10))
    return [
        Target(name, "2 times", f"{many:.1f} s against {single:.1f} s: {many / single:.2f} times", many <= 2 * single)
        for name, single, many in zip(("Ten speeds against one", "The same, without the set-up"), one, ten, strict=True)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", action="store_true", help="a coarse mesh, to try the script")
    scale = SMALL_SCALE if parser.parse_args().small else SCALE
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder, "wheel.inp")
        settings = ["--set", f"mesh.scale={scale}", "--set", "mesh.refine=false"]
        measure([*ROMASHKA, "export", CASE, deck, "--modes", COUNT, *settings], folder=deck.parent)
        speeds = ten_speeds(deck)  # first, so that the kernels are compiled before the command is timed
        print(target_table([*against_calculix(deck), *speeds]))


if __name__ == "__main__":
    main()
