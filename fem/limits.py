"""How large a solve may be."""

import psutil

from ..inputs.errors import RomashkaError

MOST_UNKNOWNS = 12_000_000
BYTES_PER_UNKNOWN = 1_600


def memory_needed(unknowns: int) -> int:
    """Bytes that a static solve takes at its peak, on top of the mesh and the libraries."""
    return BYTES_PER_UNKNOWN * unknowns


def memory_available() -> int:
    return psutil.virtual_memory().available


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
