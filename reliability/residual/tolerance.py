"""The two-sided tolerance factor of a normal sample."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import chdtrc, chndtrix


def tolerance_factor(count: int, share: float, confidence: float) -> float:
    """The exact k for which mean ± k × deviation of `count` values holds `share` of all, with this confidence."""
    scores, weights = np.polynomial.hermite_e.hermegauss(40)
    # The squared half-width that holds the share, about a sample mean that is off by each score.
    needed = chndtrix(share, 1, scores**2 / count)

    def shortfall(factor: float) -> float:
        return weights @ chdtrc(count - 1, (count - 1) * needed / factor**2) / weights.sum() - confidence

    return float(brentq(shortfall, 1e-3, 1e6))  # pyright: ignore[reportArgumentType]
