"""The command as a real process: other terminals, and interruptions."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

CASES = Path(__file__).resolve().parents[2] / "cases"
COMMAND = [sys.executable, "-P", "-m", "romashka"]


def test_a_terminal_without_cyrillic_gets_it_spelt_out():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "materials"], capture_output=True, text=True, env=environment, check=True)
    assert "30KhN2MFA" in done.stdout


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_an_interrupted_run_leaves_the_old_result_and_no_process(cli, tmp_path, name):
    assert cli("size", CASES / "thesis.toml", "--out", "out", "--no-report").status == 0
    call = [*COMMAND, "run", CASES / "thesis.toml", "--out", tmp_path / "out"]
    with subprocess.Popen(call, stderr=subprocess.PIPE, text=True, preexec_fn=_hear_interrupts) as process:
        assert any("mesh 1" in line for line in process.stderr)
        children = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(getattr(signal, name))
        assert "Traceback" not in process.stderr.read()
    assert process.returncode in (130, -signal.SIGKILL)
    assert children
    assert [child for child in psutil.wait_procs(children, timeout=5)[1] if child.status() != "zombie"] == []
    assert json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))["command"] == "size"


def _hear_interrupts():
    """A job started in the background of a shell script inherits a deaf ear."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
