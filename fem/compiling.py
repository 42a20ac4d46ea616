"""How the hot loops are compiled, and kept between runs."""

import pickle
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

import numba
from numba.core.caching import FunctionCache

from ..inputs.compiling import Function, compiled

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc", "nsz", "arcp"},  # NaN and infinity keep their meaning
    "_nrt": False,  # no reference counting, so a kernel cannot allocate
}
_LOADS_WITHOUT_COMPILER = numba.__version__.startswith("0.68.")  # the releases that this was tried on
# Numba watches only a kernel's own file for changes, and these two are compiled into kernels as well.
_SHARED_SOURCES = zlib.crc32(Path(__file__).read_bytes() + Path(__file__).with_name("lanes.py").read_bytes())


class _KernelCache(FunctionCache):
    """A cache that is damaged or cannot be written costs a compilation, never the solve."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            if _LOADS_WITHOUT_COMPILER:  # Numba would first import all of its compiler, for a third of a second
                return self._load_overload(sig, target_context)
            return super().load_overload(sig, target_context)
        with suppress(OSError):
            self.flush()
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            super().save_overload(sig, data)

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        return (*super()._index_key(sig, codegen), _SHARED_SOURCES)


def kernel(function: Function) -> Function:
    """A kernel fills arrays that its caller made, and calls nothing from another file but `lanes`."""
    dispatcher: Any = compiled(**_OPTIONS)(function)
    if isinstance(dispatcher._cache, FunctionCache):
        dispatcher._cache = _KernelCache(function)
    return cast(Function, dispatcher)
