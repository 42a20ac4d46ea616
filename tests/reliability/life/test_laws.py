"""The life laws against SciPy's distributions and closed forms."""

import math

import numpy as np
import pytest
from scipy import stats

from romashka.core.errors import RomashkaError
from romashka.reliability.life.laws import Erlang, Exponential, Gamma, Lognormal, Normal, Weibull

PAIRS = [
    (Exponential(0.02), stats.expon(scale=50)),
    (Weibull(0.7, 50), stats.weibull_min(0.7, scale=50)),
    (Weibull(2.5, 50), stats.weibull_min(2.5, scale=50)),
    (Gamma(2.5, 20), stats.gamma(2.5, scale=20)),
    (Erlang(3, 20), stats.erlang(3, scale=20)),
    (Normal(50, 12), stats.norm(50, 12)),
    (Lognormal(50, 0.6), stats.lognorm(0.6, scale=50)),
]


@pytest.mark.parametrize(("law", "peer"), PAIRS)
def test_law_equals_scipy_in_both_tails(law, peer):
    times = np.array([1e-6, 0.5, 30, 80, 400])
    shares = np.array([1e-12, 0.1, 0.9])
    np.testing.assert_allclose(law.survival(times), peer.sf(times), rtol=1e-11)
    np.testing.assert_allclose(law.failure_probability(times), peer.cdf(times), rtol=1e-11)
    np.testing.assert_allclose(law.density(times), peer.pdf(times), rtol=1e-11)
    np.testing.assert_allclose(law.hazard(times), peer.pdf(times) / peer.sf(times), rtol=1e-11)
    np.testing.assert_allclose(law.quantile(shares), peer.ppf(shares), rtol=1e-11)
    assert law.mean_life == pytest.approx(peer.mean())
    assert float(law.scaled(3600).survival(30 * 3600)) == pytest.approx(peer.sf(30))
    assert float(law.failure_probability(0)) == pytest.approx(peer.cdf(0))
    assert float(law.survival(math.inf)) == 0


def test_gamma_hazard_outlives_underflow():
    # Two stages: P = (1 + t) exp(-t), so the hazard is t / (1 + t).
    assert float(Erlang(2, 1).hazard(2000)) == pytest.approx(2000 / 2001, rel=1e-11)


@pytest.mark.parametrize("make", [lambda: Weibull(0, 1), lambda: Exponential(math.nan), lambda: Erlang(1.5, 1)])
def test_impossible_parameters_are_refused(make):
    with pytest.raises(RomashkaError):
        make()
