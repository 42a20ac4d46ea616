"""Several sensors as one health index: 0 when new and 1 at failure, on average."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Floats
from ...core.errors import RomashkaError
from .paths import UnitPath

YOUNG_SHARE = 0.2  # of a failed unit's readings
WORN_SHARE = 0.1
RIDGE = 1e-3  # keeps twin sensors from getting huge weights of opposite sign


@dataclass(frozen=True, eq=False)
class HealthIndex:
    weights: Floats
    offset: float
    shares: Floats  # of the index's rise, by sensor

    def of(self, path: UnitPath) -> UnitPath:
        return replace(path, values=path.values @ self.weights + self.offset)


def learn_health_index(failed: Sequence[UnitPath]) -> HealthIndex:
    """Fisher's discriminant between the first and the last readings of units that failed. Constant sensors get 0."""
    young = np.concatenate([path.values[: _count(path, YOUNG_SHARE)] for path in failed])
    worn = np.concatenate([path.values[-_count(path, WORN_SHARE) :] for path in failed])
    both = np.concatenate([young, worn])
    varies = np.ptp(both, axis=0) > 0
    scales = np.where(varies, both.std(axis=0), np.inf)
    change = (worn.mean(axis=0) - young.mean(axis=0)) / scales
    scatter = np.atleast_2d(np.cov((young / scales).T, bias=True) + np.cov((worn / scales).T, bias=True))
    # With few readings for the number of sensors, their correlations are mostly chance.
    doubt = varies.sum() / (varies.sum() + len(worn))
    scatter = (1 - doubt) * scatter + np.diag(doubt * np.diag(scatter) + RIDGE)
    weights = np.linalg.solve(scatter, change) / scales
    rises = weights * (np.mean([path.values[-1] for path in failed], axis=0) - young.mean(axis=0))
    if not rises.sum() > 0:
        raise RomashkaError("no sensor changes between a unit's first readings and its failure. Check the columns.")
    weights = weights / rises.sum()
    return HealthIndex(weights, -float(young.mean(axis=0) @ weights), rises / rises.sum())


def _count(path: UnitPath, share: float) -> int:
    return max(round(share * len(path.times)), 1)
