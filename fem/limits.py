"""How large a solve may be."""

import sys
from contextlib import suppress
from pathlib import Path

import psutil

from ..inputs.errors import RomashkaError

MOST_UNKNOWNS = 12_000_000
BYTES_PER_UNKNOWN = 1_600
CONTAINER = Path("/sys/fs/cgroup")


def memory_needed(unknowns: int) -> int:
    """Bytes that a static solve takes at its peak, on top of the mesh and the libraries."""
    return BYTES_PER_UNKNOWN * unknowns


def memory_available() -> int:
    """The machine's free memory, or less under a container's limit or `ulimit -v`."""
    room = [psutil.virtual_memory().available]
    with suppress(OSError, ValueError, KeyError):
        used = dict(line.split() for line in (CONTAINER / "memory.stat").read_text().splitlines())
        room.append(int((CONTAINER / "memory.max").read_text()) - int(used["anon"]))
    if sys.platform == "linux":
        process = psutil.Process()
        cap = process.rlimit(psutil.RLIMIT_AS)[0]
        if cap != psutil.RLIM_INFINITY:
            room.append(cap - process.memory_info().vms)
    return max(0, min(room))


def fits_factor(unknowns: int) -> bool:
    """A Cholesky factor of a solid grows as the 4/3 power of its unknowns."""
    return 250 * unknowns ** (4 / 3) < memory_available()


def check_size(unknowns: int) -> None:
    """Refuse a solve before it takes any memory."""
    cure = "Use a coarser mesh, or one sector of a cyclic wheel."
    if unknowns > MOST_UNKNOWNS:
        raise RomashkaError(f"The mesh has {unknowns:,} unknowns, and the limit is {MOST_UNKNOWNS:,}. {cure}")
    needed, available = memory_needed(unknowns), memory_available()
    if needed > available:
        raise RomashkaError(
            f"Solving {unknowns:,} unknowns needs about {needed / 1e9:.1f} GB of memory, "
            f"and {available / 1e9:.1f} GB is free. {cure}",
            bad_input=False,
        )
