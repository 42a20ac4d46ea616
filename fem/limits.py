"""How large a solve may be."""

from ..core.errors import RomashkaError
from ..core.memory import memory_available, require_memory

MAX_UNKNOWNS = 12_000_000
BYTES_PER_UNKNOWN = 1_600


def memory_needed(unknowns: int) -> int:
    """Bytes that a static solve takes at its peak, on top of the mesh and the libraries."""
    return BYTES_PER_UNKNOWN * unknowns


def factor_bytes(unknowns: int) -> float:
    """A Cholesky factor of a solid grows as the 4/3 power of its unknowns."""
    return 250 * unknowns ** (4 / 3)


def fits_factor(unknowns: int) -> bool:
    return factor_bytes(unknowns) < memory_available()


def check_size(unknowns: int) -> None:
    """Refuse a solve before it takes any memory."""
    cure = "Use a coarser mesh, or one sector of a cyclic wheel."
    if unknowns > MAX_UNKNOWNS:
        raise RomashkaError(f"The mesh has {unknowns:,} unknowns, and the limit is {MAX_UNKNOWNS:,}. {cure}")
    require_memory(memory_needed(unknowns), f"Solving {unknowns:,} unknowns", cure)
