"""Solving an exported deck with CalculiX."""

import os
import re
import subprocess

import numpy as np


def solve_deck(program, deck):
    """The first step's nodal displacements (mm) and stresses (MPa, as xx yy zz xy yz zx)."""
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    done = subprocess.run(
        [program, deck.stem], cwd=deck.parent, env=environment, capture_output=True, timeout=300, check=False
    )
    log = done.stdout.decode(errors="replace")
    assert "Job finished" in log and "*ERROR" not in log, log[-1500:]
    text = deck.with_suffix(".frd").read_text(errors="replace")
    return _block(text, "DISP", 3), _block(text, "STRESS", 6)


def frequencies(deck):
    """Of a solved sector: by nodal diameter, each double mode once, in hertz."""
    rows = re.findall(
        r"(?m)^ +(\d+) +\d+ +\S+E\S+ +\S+E\S+ +(\S+E\S+) +\S+E\S+ *$", deck.with_suffix(".dat").read_text()
    )
    found = {}
    for diameters, hertz in rows:
        found.setdefault(int(diameters), []).append(float(hertz))
    return {diameters: values[::2] for diameters, values in found.items()}


def _block(text, name, width):
    lines = text.split(f" -4  {name}", 1)[1].split("\n -3", 1)[0].splitlines()
    rows = [line for line in lines if line.startswith(" -1")]
    return np.array([[float(row[13 + 12 * column : 25 + 12 * column]) for column in range(width)] for row in rows])
