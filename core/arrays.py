"""Names for the array types that every layer passes around."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


def read_only(array: NDArray) -> NDArray:
    """A view for users' scripts: later results are worked out from the same numbers, so they must not change."""
    view = array.view()
    view.flags.writeable = False
    return view
