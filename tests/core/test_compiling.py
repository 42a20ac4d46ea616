"""The kernels' cache, in fresh processes."""

import os
import subprocess
import sys

import pytest

KERNEL = """
import numpy as np
from romashka.fem.compiling import kernel

@kernel
def double(values):
    for index in range(len(values)):
        values[index] *= 2

values = np.ones(3)
double(values)
print(values.sum(), "loaded" if double.stats.cache_hits else "compiled")
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "doubling.py").write_text(KERNEL)

    def start(home):
        variables = {**os.environ, "NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(home), "HOME": str(home)}
        command = [sys.executable, str(tmp_path / "doubling.py")]
        return subprocess.run(command, env=variables, capture_output=True, text=True, check=True).stdout.strip()

    return start


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="the user's cache folder is not set by the environment")
def test_installation_that_cannot_be_written_to(run, tmp_path):
    (tmp_path / "__pycache__").write_text("a file in the folder's place, which stops even the administrator")
    assert [run(tmp_path / "home"), run(tmp_path / "home")] == ["6.0 compiled", "6.0 loaded"]
    for index in (tmp_path / "home").rglob("*.nbi"):
        index.write_bytes(index.read_bytes()[:40])
    assert [run(tmp_path / "home"), run(tmp_path / "home")] == ["6.0 compiled", "6.0 loaded"]
    assert run(tmp_path / "doubling.py" / "no home") == "6.0 compiled"
