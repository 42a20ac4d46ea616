"""Compiling hot loops with numba, also in an installation that cannot be written to."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(**options: Any) -> Callable[[Function], Function]:
    """Compile on first use, and keep the machine code beside the source or else in the user's cache folder.

    Numba does not notice a change in another file, so a compiled function calls only those of its own file.
    """

    def decorate(function: Function) -> Function:
        settings: dict[str, Any] = {"no_cfunc_wrapper": True, **options}
        try:
            return cast(Function, numba.njit(cache=True, **settings)(function))
        except RuntimeError:  # neither folder can be written
            return cast(Function, numba.njit(**settings)(function))

    return decorate
