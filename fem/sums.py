"""Adding rows up by an index: far faster than `np.add.at`."""

import numpy as np

from ..core.arrays import Floats, Integers


def sum_by(indices: Integers, rows: Floats, count: int = 0) -> Floats:
    """Row i of the result is the sum of the `rows` whose index is i. It has at least `count` rows."""
    return np.column_stack([np.bincount(indices, column, count) for column in rows.T]).astype(np.float64, copy=False)
