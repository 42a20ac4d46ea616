"""How the solver's hot loops are compiled."""

from ..core.compiling import compiled

# A kernel releases the interpreter's lock, and fills arrays that its caller made.
kernel = compiled(
    nogil=True,
    error_model="numpy",
    fastmath={"contract", "reassoc", "nsz", "arcp"},  # NaN and infinity keep their meaning
    _nrt=False,  # no reference counting, so a kernel cannot allocate
)
