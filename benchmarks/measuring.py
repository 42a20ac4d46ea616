"""What the benchmarks share: whole-process time and memory, medians, and the table of targets."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import psutil

SHARED = Path(__file__).resolve().parents[2] / "shared"
ROMASHKA = (sys.executable, "-m", "romashka")
SAMPLE_SECONDS = 0.25  # each sample costs a few milliseconds of the cores being measured


@dataclass(frozen=True)
class Usage:
    """What one process cost, with its children."""

    seconds: float
    gigabytes: float
    output: str


@dataclass(frozen=True)
class Target:
    measure: str
    target: str
    measured: str
    met: bool | None  # None for a figure that is only stated


def measure(
    command: Sequence[object],
    *,
    repeats: int = 1,
    threads: int = 2,
    folder: Path | None = None,
    environment: Mapping[str, str] | None = None,
) -> Usage:
    """The median wall time and peak memory of a command, which must succeed, and what it last printed."""
    names = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "ROMASHKA_THREADS")
    variables = {**os.environ, **dict.fromkeys(names, str(threads)), **(environment or {})}
    variables.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    runs = [_run([str(word) for word in command], folder, variables) for _ in range(repeats)]
    return Usage(median(run.seconds for run in runs), median(run.gigabytes for run in runs), runs[-1].output)


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(str(cell) for cell in line) + " |" for line in lines)


def target_table(targets: Iterable[Target]) -> str:
    verdicts = {True: "met", False: "**missed**", None: ""}
    rows = [(row.measure, row.target, row.measured, verdicts[row.met]) for row in targets]
    return markdown_table(("Measure", "Target", "Measured", "Verdict"), rows)


def _run(command: list[str], folder: Path | None, variables: dict[str, str]) -> Usage:
    samples, ended = [0], threading.Event()
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, env=variables, stdout=output, stderr=errors)
        threading.Thread(target=_sample, args=(process.pid, samples, ended), daemon=True).start()
        try:
            samples.append(_wait(process))
            seconds = time.perf_counter() - start
        finally:
            ended.set()
            process.kill()
        output.seek(0)
        errors.seek(0)
        printed, complaints = (stream.read().decode(errors="replace") for stream in (output, errors))
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} failed with status {process.returncode}:\n{complaints or printed}")
    return Usage(seconds, max(samples) / 1e9, printed)


def _wait(process: subprocess.Popen) -> int:
    """On Linux, gives the kernel's record of the largest single process: a peak that sampling could miss."""
    if sys.platform != "linux":
        process.wait()
        return 0
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    is_its_own = 1024 * usage.ru_maxrss > _own_peak()  # a child starts with its parent's record
    return 1024 * usage.ru_maxrss if is_its_own else 0


def _own_peak() -> int:
    import resource

    return 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _sample(pid: int, samples: list[int], ended: threading.Event) -> None:
    """Note the resident bytes of a process and its children, summed, until it ends."""
    while not ended.wait(SAMPLE_SECONDS):
        with suppress(psutil.Error):
            parent = psutil.Process(pid)
            samples.append(sum(each.memory_info().rss for each in (parent, *parent.children(recursive=True))))
