"""Whether a recording resembles any that the net was trained on. A net answers confidently either way."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from ...core.arrays import Floats
from .features import Features, as_matrix
from .network import Example, spread_of

# Unlike means twice as far from its nearest neighbour as nine in ten training recordings are from theirs.
TYPICAL_SHARE = 0.9
MARGIN = 2.0
MIN_LIMIT = 0.5


@dataclass(frozen=True)
class Experience:
    """The mean features of each training recording."""

    names: tuple[str, ...]
    recordings: Floats

    @classmethod
    def of(cls, examples: Sequence[Example], names: Sequence[str]) -> "Experience":
        return cls(tuple(names), np.array([as_matrix(example.features, names).mean(axis=0) for example in examples]))

    def strangest(self, features: Features, inputs: Sequence[str]) -> str | None:
        """The feature that sets a recording apart, among the net's inputs or else among all; None if none does."""
        return self._outlying(features, inputs) or self._outlying(features, [n for n in self.names if n in features])

    def _outlying(self, features: Features, names: Sequence[str]) -> str | None:
        known = self.recordings[:, [self.names.index(name) for name in names]]
        spread = spread_of(known)
        # The largest difference in any one feature, which many quiet features cannot dilute.
        apart = cdist(known / spread, known / spread, "chebyshev")
        np.fill_diagonal(apart, np.inf)
        limit = max(MIN_LIMIT, MARGIN * float(np.quantile(apart.min(axis=1), TYPICAL_SHARE)))
        differences = np.abs(known - as_matrix(features, names).mean(axis=0)) / spread
        nearest = differences[differences.max(axis=1).argmin()]
        return names[int(nearest.argmax())] if nearest.max() > limit else None
