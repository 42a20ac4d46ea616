"""Running time in several regimes as time in one."""

import numpy as np

from ...core.arrays import Floats


def equivalent_times(times: Floats, severities: Floats) -> Floats:
    """By λ1 t1 = λ2 t2. A severity is λ over the reference regime's, and holds from the reading before to its own."""
    return np.cumsum(np.diff(times, prepend=0) * severities)
